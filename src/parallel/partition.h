/* Which rank owns which cells of the mesh. A partition is a DMDA over all ranks, and every answer
 * is read from that DMDA. It never changes: to repartition is to make a new one. */
#ifndef MMPAR_PARALLEL_PARTITION_H
#define MMPAR_PARALLEL_PARTITION_H

#include "parallel/communicator.h"

typedef struct Partition Partition;

typedef struct {
  int first, cells;
} CellRange;

/* Collective. Rank r < `ranks` gets the cells from cuts[r] to before cuts[r + 1], and later ranks
 * get none. *partition needs partition_release even after a failure. */
bool partition_new(const Communicator *comm, int ranks, const int cuts[], Partition **partition,
                   Status *status);

/* Collective. Takes NULL too, and sets *partition to that. */
bool partition_release(Partition **partition, Status *status);

/* The functions below do not communicate. */

/* The cells of this rank. */
bool partition_own_range(const Partition *partition, CellRange *range, Status *status);

/* How many cells any rank of the communicator owns. The ranks follow each other along the mesh. */
int partition_cells(const Partition *partition, int rank);

/* Fills the first `ranks` + 1 cuts. */
void partition_cuts(const Partition *partition, int ranks, int cuts[]);

#endif
