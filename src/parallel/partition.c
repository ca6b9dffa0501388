#include "parallel/partition.h"

#include <petscdmda.h>

struct Partition {
  DM dmda;
  const PetscInt *widths; /* the DMDA's own array, valid as long as it lives */
};

/* This DMDA has no stencil, for only then does PETSc allow ranks without points. */
static bool create_dmda(const Communicator *comm, int cells, const PetscInt widths[],
                        Partition *partition, Status *status) {
  CHECKED(DMDACreate1d(comm->mpi, DM_BOUNDARY_NONE, cells, 1, 0, widths, &partition->dmda));
  CHECKED(DMSetUp(partition->dmda));
  CHECKED(DMDAGetOwnershipRanges(partition->dmda, &partition->widths, NULL, NULL));
  return true;
}

bool partition_new(const Communicator *comm, int ranks, const int cuts[], Partition **partition,
                   Status *status) {
  *partition = calloc(1, sizeof **partition);
  PetscInt *widths = calloc((size_t)comm->size, sizeof *widths);
  if (!*partition || !widths) (void)out_of_memory(status);
  if (comm_all_ok(comm, status) && *partition && widths) {
    for (int r = 0; r < ranks; r++) widths[r] = cuts[r + 1] - cuts[r];
    create_dmda(comm, cuts[ranks], widths, *partition, status);
  }
  free(widths);
  return status_ok(status);
}

bool partition_release(Partition **partition, Status *status) {
  if (*partition) CHECKED(DMDestroy(&(*partition)->dmda));
  free(*partition);
  *partition = NULL;
  return true;
}

bool partition_own_range(const Partition *partition, CellRange *range, Status *status) {
  PetscInt first, cells;
  CHECKED(DMDAGetCorners(partition->dmda, &first, NULL, NULL, &cells, NULL, NULL));
  *range = (CellRange){(int)first, (int)cells};
  return true;
}

int partition_cells(const Partition *partition, int rank) { return (int)partition->widths[rank]; }

void partition_cuts(const Partition *partition, int ranks, int cuts[]) {
  cuts[0] = 0;
  for (int r = 0; r < ranks; r++) cuts[r + 1] = cuts[r] + partition_cells(partition, r);
}
