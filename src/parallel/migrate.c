#include "parallel/migrate.h"

#include <stdlib.h>

/* How many items go to and come from each rank, and where they start. */
typedef struct {
  int *sent, *sent_at, *received, *received_at;
} MessageSizes;

typedef struct {
  MessageSizes cells, kinetic_cells;
  Batch outgoing, incoming;
  Slab *slab;
  int *storage;
} Move;

/* The number of cells that rank a has under one set of cuts, and rank b under another. */
static int overlap(const Domain *domain, const int cuts_a[], int a, const int cuts_b[], int b) {
  if (a >= domain->ranks || b >= domain->ranks) return 0;
  const int begin = cuts_a[a] > cuts_b[b] ? cuts_a[a] : cuts_b[b];
  const int end = cuts_a[a + 1] < cuts_b[b + 1] ? cuts_a[a + 1] : cuts_b[b + 1];
  return end > begin ? end - begin : 0;
}

/* Fills starts[0] to starts[size], the last being the total. */
static void lay_end_to_end(const int counts[], int size, int starts[]) {
  starts[0] = 0;
  for (int r = 0; r < size; r++) starts[r + 1] = starts[r] + counts[r];
}

static bool find_routes(const Domain *domain, const int cuts[], Move *move, Status *status) {
  const Communicator *comm = domain->comm;
  const ptrdiff_t length = comm->size + 1;
  int *s = move->storage = calloc(8 * (size_t)length, sizeof(int));
  if (!s) (void)out_of_memory(status);
  if (!comm_all_ok(comm, status) || !s) return false;
  const MessageSizes cells = move->cells =
      (MessageSizes){s, s + length, s + 2 * length, s + 3 * length};
  s += 4 * length;
  const MessageSizes kinetic = move->kinetic_cells =
      (MessageSizes){s, s + length, s + 2 * length, s + 3 * length};

  for (int r = 0, i = HALO; r < comm->size; i += cells.sent[r++]) {
    cells.sent[r] = overlap(domain, domain->cuts, comm->rank, cuts, r);
    cells.received[r] = overlap(domain, cuts, comm->rank, domain->cuts, r);
    if (domain->slab) kinetic.sent[r] = slab_count_kinetic(domain->slab, i, i + cells.sent[r]);
  }
  CHECKED(MPI_Alltoall(kinetic.sent, 1, MPI_INT, kinetic.received, 1, MPI_INT, comm->mpi));
  lay_end_to_end(cells.sent, comm->size, cells.sent_at);
  lay_end_to_end(cells.received, comm->size, cells.received_at);
  lay_end_to_end(kinetic.sent, comm->size, kinetic.sent_at);
  lay_end_to_end(kinetic.received, comm->size, kinetic.received_at);
  return true;
}

static bool make_room(const Domain *domain, const int cuts[], Move *move, Status *status) {
  const int size = domain->comm->size, rows = problem_rows(domain->problem);
  const int cells = move->cells.received_at[size];
  if (domain->slab)
    move->slab = scheme_new_slab(domain->scheme, domain->problem, cuts[domain->comm->rank], cells);
  if ((domain->slab && !move->slab) ||
      !batch_new(&move->outgoing, move->cells.sent_at[size], move->kinetic_cells.sent_at[size],
                 rows) ||
      !batch_new(&move->incoming, cells, move->kinetic_cells.received_at[size], rows))
    (void)out_of_memory(status);
  return comm_all_ok(domain->comm, status);
}

/* Sends items of `length` values. Counting in items keeps the counts within 32 bits. */
static bool deliver(const Communicator *comm, MessageSizes routes, int length, const double *from,
                    double *to, Status *status) {
  if (length == 0) return true;
  MPI_Datatype item;
  CHECKED(MPI_Type_contiguous(length, MPI_DOUBLE, &item));
  CHECKED(MPI_Type_commit(&item));
  CHECKED(MPI_Alltoallv(from, routes.sent, routes.sent_at, item, to, routes.received,
                        routes.received_at, item, comm->mpi));
  CHECKED(MPI_Type_free(&item));
  return true;
}

static bool carry_out(Domain *domain, const int cuts[], Move *move, Status *status) {
  if (domain->slab) batch_pack(move->outgoing, domain->slab);
  if (!deliver(domain->comm, move->cells, FIELDS, move->outgoing.fields, move->incoming.fields,
               status) ||
      !deliver(domain->comm, move->kinetic_cells, problem_rows(domain->problem),
               move->outgoing.rows, move->incoming.rows, status))
    return false;
  Slab *slab = move->slab;
  move->slab = NULL;
  if (slab) slab->fault = domain->slab->fault;
  if (!domain_replace_slab(domain, cuts, slab, status)) return false;
  if (slab) batch_unpack(move->incoming, slab);
  return domain_exchange(domain, status);
}

bool domain_migrate(Domain *domain, const int cuts[], Status *status) {
  Move move = {0};
  const bool moved = find_routes(domain, cuts, &move, status) &&
                     make_room(domain, cuts, &move, status) &&
                     carry_out(domain, cuts, &move, status);
  slab_release(move.slab);
  batch_release(&move.outgoing);
  batch_release(&move.incoming);
  free(move.storage);
  return moved;
}
