/* Runs like mmpar, but first spoils one cell in the middle of rank 1.
 *   spoil_cell nan|cold|nan_in_g [mmpar options] */
#include "run/setup.h"

#include <string.h>

static void spoil(Slab *slab, const char *how) {
  const int i = HALO + slab->cells / 2;
  if (strcmp(how, "nan") == 0) slab->field[FIELD_STATE + MASS][i] = NAN;
  if (strcmp(how, "cold") == 0) slab->field[FIELD_STATE + ENERGY][i] *= -1;
  if (strcmp(how, "nan_in_g") == 0) *slab_g(slab, i) = NAN;
}

int main(int argc, char **argv) {
  Mmpar *m;
  if (MPI_Init(NULL, NULL) != MPI_SUCCESS ||
      mmpar_create(MPI_COMM_WORLD, argc - 2, (const char *const *)argv + 2, &m) != MMPAR_OK ||
      !setup_start(m))
    return 1;
  if (m->team.rank == 1) spoil(m->domain.slab, argv[1]);
  const MmparCode code = mmpar_run(m);
  if (m->team.rank == 0) fprintf(stderr, "mmpar: error: %s\n", mmpar_message(m));
  mmpar_destroy(m);
  return MPI_Finalize() == MPI_SUCCESS ? (int)code : 1;
}
