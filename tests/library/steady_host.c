/* Reads a steady flow through the library, from a state that a function gives, and then runs it. */
#include <mmpar/mmpar.h>

#include <stdio.h>

enum { MOST_CELLS = 1000 };

/* Its mean density is 2. */
static MmparState slope(double x, void *context) {
  (void)context;
  return (MmparState){1 + 2 * x, 0, 1, 0};
}

static int read_and_run(Mmpar *simulation) {
  double width[MOST_CELLS], density[MOST_CELLS], mass = 0;
  if (mmpar_cells(simulation) > MOST_CELLS || mmpar_set_initial_state(simulation, slope, NULL))
    return 1;
  if (mmpar_advance(simulation, 1) != MMPAR_BAD_INPUT) return 1;
  printf("%s\n", mmpar_message(simulation));
  if (mmpar_read_field(simulation, "cell_width", width) ||
      mmpar_read_field(simulation, "density", density))
    return 1;
  for (int i = 0; i < mmpar_cells(simulation); i++) mass += width[i] * density[i];
  printf("mass %.10f, first density %.17g\n", mass, density[0]);
  return mmpar_run(simulation) != MMPAR_OK;
}

int main(int argc, char **argv) {
  if (MPI_Init(&argc, &argv) != MPI_SUCCESS) return 1;
  Mmpar *simulation;
  const int failed =
      mmpar_create(MPI_COMM_WORLD, argc - 1, (const char *const *)argv + 1, &simulation) ||
      read_and_run(simulation);
  if (failed) fprintf(stderr, "%s\n", mmpar_message(simulation));
  mmpar_destroy(simulation);
  return MPI_Finalize() != MPI_SUCCESS || failed;
}
