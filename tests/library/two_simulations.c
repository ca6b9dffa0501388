/* Two simulations at once, each on half of the ranks: a density wave that a uniform stream carries
 * once around a periodic tube, to the right in one and to the left in the other. */
#include <mmpar/mmpar.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CELLS = 200 };

static MmparState wave(double x, void *context) {
  const double density = 1 + 0.2 * sin(2 * acos(-1) * x);
  return (MmparState){density, *(const double *)context, 300 / density, 0};
}

/* Returns the largest error in the density after a quarter of a period, or -1. */
static double carry_wave(MPI_Comm comm, double speed) {
  const char *const words[] = {"-mesh_range",    "0,1",      "-mesh_cells",     "200",
                               "-left_boundary", "periodic", "-right_boundary", "periodic"};
  double x[CELLS], density[CELLS], error = -1;
  Mmpar *simulation;
  if (mmpar_create(comm, 8, words, &simulation) == MMPAR_OK && mmpar_cells(simulation) == CELLS &&
      mmpar_set_initial_state(simulation, wave, &speed) == MMPAR_OK &&
      mmpar_advance(simulation, 0.25 / fabs(speed)) == MMPAR_OK &&
      mmpar_advance(simulation, 0) == MMPAR_BAD_INPUT && /* an error that leaves it usable */
      mmpar_read_field(simulation, "x", x) == MMPAR_OK &&
      mmpar_read_field(simulation, "density", density) == MMPAR_OK) {
    for (int i = 0; i < CELLS; i++)
      error = fmax(error,
                   fabs(density[i] - wave(x[i] - speed * mmpar_time(simulation), &speed).density));
  } else {
    fprintf(stderr, "%s\n", mmpar_message(simulation));
  }
  mmpar_destroy(simulation);
  return error;
}

static int reports_bad_input(void) {
  Mmpar *simulation;
  const MmparCode code =
      mmpar_create(MPI_COMM_WORLD, 2, (const char *const[]){"-mesh_cels", "9"}, &simulation);
  const int reports = code == MMPAR_BAD_INPUT &&
                      strstr(mmpar_message(simulation), "did you mean -mesh_cells") &&
                      mmpar_advance(simulation, 1) == MMPAR_BAD_INPUT;
  mmpar_destroy(simulation);
  return reports;
}

int main(void) {
  int rank;
  MPI_Comm half;
  if (MPI_Init(NULL, NULL) || MPI_Comm_rank(MPI_COMM_WORLD, &rank) ||
      MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half))
    return 1;
  const double error = carry_wave(half, rank % 2 ? -100 : 200);
  const int good = reports_bad_input() && error >= 0 && error < 1e-4;
  printf("rank %d: error %.2g, %s\n", rank, error, good ? "good" : "bad");
  return MPI_Comm_free(&half) || MPI_Finalize() || !good;
}
