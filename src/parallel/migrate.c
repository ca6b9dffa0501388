#include "parallel/migrate.h"

#include <stdlib.h>

/* How many items go to and come from each rank, and where they start. */
typedef struct {
  int *sent, *sent_at, *received, *received_at;
} MessageSizes;

typedef struct {
  MessageSizes cells, kinetic_cells;
  Batch outgoing, incoming;
  Partition *partition; /* the new one until it is adopted, and then the old one */
  Slab *slab;           /* the new one, until it is adopted */
  int *storage;
} Migration;

/* Counts how many cells of `own` each rank has in `partition`. */
static void count_overlaps(CellRange own, const Partition *partition, int size, int counts[]) {
  const int own_end = own.first + own.cells;
  for (int r = 0, first = 0; r < size; r++) {
    const int end = first + partition_cells(partition, r);
    const int overlap = (end < own_end ? end : own_end) - (first > own.first ? first : own.first);
    counts[r] = overlap > 0 ? overlap : 0;
    first = end;
  }
}

/* Fills starts[0] to starts[size], the last being the total. */
static void prefix_sums(const int counts[], int size, int starts[]) {
  starts[0] = 0;
  for (int r = 0; r < size; r++) starts[r + 1] = starts[r] + counts[r];
}

/* Four arrays of `length`, one after another. */
static MessageSizes sizes_in(int *storage, ptrdiff_t length) {
  return (MessageSizes){storage, storage + length, storage + 2 * length, storage + 3 * length};
}

static bool size_messages(const Domain *domain, Migration *move, Status *status) {
  const Communicator *comm = domain->comm;
  const ptrdiff_t length = comm->size + 1;
  move->storage = calloc(8 * (size_t)length, sizeof(int));
  if (!move->storage) (void)out_of_memory(status);
  if (!comm_all_ok(comm, status) || !move->storage) return false;
  move->cells = sizes_in(move->storage, length);
  move->kinetic_cells = sizes_in(move->storage + 4 * length, length);
  const MessageSizes cells = move->cells, kinetic = move->kinetic_cells;

  CellRange before, after;
  if (!partition_own_range(domain->partition, &before, status)) return false;
  if (!partition_own_range(move->partition, &after, status)) return false;
  count_overlaps(before, move->partition, comm->size, cells.sent);
  count_overlaps(after, domain->partition, comm->size, cells.received);
  for (int r = 0, i = HALO; domain->slab && r < comm->size; r++) {
    kinetic.sent[r] = slab_count_kinetic(domain->slab, i, i + cells.sent[r]);
    i += cells.sent[r];
  }
  CHECKED(MPI_Alltoall(kinetic.sent, 1, MPI_INT, kinetic.received, 1, MPI_INT, comm->mpi));
  prefix_sums(cells.sent, comm->size, cells.sent_at);
  prefix_sums(cells.received, comm->size, cells.received_at);
  prefix_sums(kinetic.sent, comm->size, kinetic.sent_at);
  prefix_sums(kinetic.received, comm->size, kinetic.received_at);
  return true;
}

static bool allocate(const Domain *domain, Migration *move, Status *status) {
  const int size = domain->comm->size, rows = problem_rows(domain->problem);
  const MessageSizes cells = move->cells, kinetic = move->kinetic_cells;
  domain_new_slab(domain, move->partition, &move->slab, status);
  if (!batch_new(&move->outgoing, cells.sent_at[size], kinetic.sent_at[size], rows))
    (void)out_of_memory(status);
  if (!batch_new(&move->incoming, cells.received_at[size], kinetic.received_at[size], rows))
    (void)out_of_memory(status);
  return comm_all_ok(domain->comm, status);
}

/* Sends items of `length` values. Counting in items keeps the counts within 32 bits. */
static bool all_to_all(const Communicator *comm, MessageSizes sizes, int length, const double *from,
                       double *to, Status *status) {
  if (length == 0) return true;
  MPI_Datatype item;
  CHECKED(MPI_Type_contiguous(length, MPI_DOUBLE, &item));
  CHECKED(MPI_Type_commit(&item));
  CHECKED(MPI_Alltoallv(from, sizes.sent, sizes.sent_at, item, to, sizes.received,
                        sizes.received_at, item, comm->mpi));
  CHECKED(MPI_Type_free(&item));
  return true;
}

static bool send_cells(const Domain *domain, Migration *move, Status *status) {
  const Batch from = move->outgoing, to = move->incoming;
  if (domain->slab) batch_pack(from, domain->slab);
  if (!all_to_all(domain->comm, move->cells, SAVED_FIELDS, from.fields, to.fields, status))
    return false;
  return all_to_all(domain->comm, move->kinetic_cells, problem_rows(domain->problem), from.rows,
                    to.rows, status);
}

/* The old slab goes first, so that its blocks of g_K are free for the new one. */
static void adopt(Domain *domain, Migration *move) {
  Partition *old = domain->partition;
  domain->partition = move->partition;
  move->partition = old;
  if (!domain->slab) return;
  move->slab->fault = domain->slab->fault;
  slab_release(domain->slab);
  domain->slab = move->slab;
  move->slab = NULL;
  batch_unpack(move->incoming, domain->slab);
}

static bool migrate(Domain *domain, const int cuts[], Migration *move, Status *status) {
  if (!partition_new(domain->comm, domain->ranks, cuts, &move->partition, status)) return false;
  if (!size_messages(domain, move, status)) return false;
  if (!allocate(domain, move, status)) return false;
  if (!send_cells(domain, move, status)) return false;
  adopt(domain, move);
  return domain_exchange(domain, status);
}

bool domain_migrate(Domain *domain, const int cuts[], Status *status) {
  Migration move = {0};
  migrate(domain, cuts, &move, status);
  if (status->code != MMPAR_BROKEN) partition_release(&move.partition, status);
  slab_release(move.slab);
  batch_release(&move.outgoing);
  batch_release(&move.incoming);
  free(move.storage);
  return status_ok(status);
}
