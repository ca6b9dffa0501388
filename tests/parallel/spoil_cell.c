/* Runs like mmpar, but first spoils cells of rank 1.
 *   spoil_cell nan|cold|nan_in_g|fast|several [mmpar options]
 * The first three spoil the middle cell. `fast` sets gas left of it moving too fast for the time
 * step, which takes a few steps to fail. `several` adds NaN in the middle and last cells. */
#include "run/handle.h"

#include <string.h>

static void spoil(Slab *slab, const char *how) {
  const int i = HALO + slab->cells / 2;
  if (strcmp(how, "nan") == 0) slab->field[FIELD_STATE + MASS][i] = NAN;
  if (strcmp(how, "cold") == 0) slab->field[FIELD_STATE + ENERGY][i] *= -1;
  if (strcmp(how, "nan_in_g") == 0) *slab_g(slab, i) = NAN;
  if (strcmp(how, "several") == 0)
    slab->field[FIELD_STATE + MASS][i] = slab->field[FIELD_STATE + MASS][slab_end(slab) - 1] = NAN;
  if (strcmp(how, "several") != 0 && strcmp(how, "fast") != 0) return;
  for (int k = i / 2; k < i / 2 + 40; k++) {
    Primitive s = slab_primitive(slab, k);
    s.velocity = slab->problem->grid.v[slab->problem->grid.nodes - 1];
    scheme_set_cell(slab, k, conserved_of(&slab->problem->gas, s));
  }
}

int main(int argc, char **argv) {
  Mmpar *m;
  if (MPI_Init(NULL, NULL) != MPI_SUCCESS) return 1;
  if (mmpar_create(MPI_COMM_WORLD, argc - 2, (const char *const *)argv + 2, &m) != MMPAR_OK)
    return 1;
  /* The first steps of a run go one by one, and the later ones in bursts. */
  const bool in_burst = strcmp(argv[1], "fast") == 0 || strcmp(argv[1], "several") == 0;
  const double lead = in_burst ? 1.5 * scheme_grid_time_step(&m->setup.problem) : 0;
  if (mmpar_advance(m, mmpar_time(m) + lead) != MMPAR_OK) return 1;
  if (m->comm.rank == 1) spoil(m->solution.domain.slab, argv[1]);
  const MmparCode code = mmpar_run(m);
  if (m->comm.rank == 0) fprintf(stderr, "mmpar: error: %s\n", mmpar_message(m));
  mmpar_destroy(m);
  return MPI_Finalize() == MPI_SUCCESS ? (int)code : 1;
}
