#include "parallel/domain.h"

#include "parallel/cuts.h"
#include "scheme/boundary.h"

#include <petscdmda.h>

_Static_assert(sizeof(PetscScalar) == sizeof(double), "PETSc must be built for real doubles");

struct GhostExchange {
  MPI_Comm comm; /* of the ranks that own cells */
  DM ends;
  Vec records; /* of `ends`: HALO ghosts, HALO own cells from each end, HALO ghosts */
};

static ptrdiff_t record_length(const Domain *domain) {
  return SAVED_FIELDS + problem_rows(domain->problem);
}

/* Collective over the ranks that own cells. */
static bool create_ends(Domain *domain, Status *status) {
  GhostExchange *ghosts = domain->ghosts;
  const bool periodic = problem_has_boundary(domain->problem, BOUNDARY_PERIODIC);
  /* Each value is a point of its own. With several values to a point, PETSc takes an MPI datatype
   * apart in every exchange, which costs more than the message. */
  const PetscInt layer = HALO * (PetscInt)record_length(domain);
  CHECKED(DMDACreate1d(ghosts->comm, periodic ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_GHOSTED,
                       2 * layer * domain->ranks, 1, layer, NULL, &ghosts->ends));
  CHECKED(DMSetUp(ghosts->ends));
  CHECKED(DMCreateLocalVector(ghosts->ends, &ghosts->records));
  return true;
}

static bool create_ghost_exchange(Domain *domain, Status *status) {
  const Communicator *comm = domain->comm;
  GhostExchange *ghosts = calloc(1, sizeof *ghosts);
  domain->ghosts = ghosts;
  if (ghosts)
    ghosts->comm = MPI_COMM_NULL;
  else
    (void)out_of_memory(status);
  if (!comm_all_ok(comm, status) || !ghosts) return false;
  const bool owns_cells = partition_cells(domain->partition, comm->rank) > 0;
  CHECKED(MPI_Comm_split(comm->mpi, owns_cells ? 0 : MPI_UNDEFINED, comm->rank, &ghosts->comm));
  return owns_cells ? create_ends(domain, status) : true;
}

static bool partition_evenly(Domain *domain, Status *status) {
  int *cuts = calloc((size_t)domain->ranks + 1, sizeof *cuts);
  if (!cuts) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status)) {
    cuts_even(domain->problem->mesh.cells, domain->ranks, cuts);
    partition_new(domain->comm, domain->ranks, cuts, &domain->partition, status);
  }
  free(cuts);
  return status_ok(status);
}

bool domain_new_slab(const Domain *domain, const Partition *partition, Slab **slab,
                     Status *status) {
  CellRange own;
  *slab = NULL;
  if (!partition_own_range(partition, &own, status)) return false;
  if (own.cells == 0) return true;
  *slab = scheme_new_slab(domain->scheme, domain->problem, own.first, own.cells);
  if (!*slab) return out_of_memory(status);
  return true;
}

bool domain_new(const Communicator *comm, const Problem *problem, const Scheme *scheme,
                Domain *domain, Status *status) {
  *domain = (Domain){comm, problem, scheme, cuts_usable_ranks(problem->mesh.cells, comm->size)};
  for (Side side = LEFT; side < SIDES; side++) domain->exterior[side].side = side;
  if (!partition_evenly(domain, status)) return false;
  if (!create_ghost_exchange(domain, status)) return false;
  domain_new_slab(domain, domain->partition, &domain->slab, status);
  return comm_all_ok(comm, status);
}

bool domain_release(Domain *domain, Status *status) {
  GhostExchange *ghosts = domain->ghosts;
  if (ghosts) {
    CHECKED(VecDestroy(&ghosts->records));
    CHECKED(DMDestroy(&ghosts->ends));

    if (ghosts->comm != MPI_COMM_NULL) CHECKED(MPI_Comm_free(&ghosts->comm));
  }
  free(ghosts);
  domain->ghosts = NULL;
  if (!partition_release(&domain->partition, status)) return false;
  slab_release(domain->slab);
  for (Side side = LEFT; side < SIDES; side++) exterior_release(&domain->exterior[side]);
  *domain = (Domain){0};
  return true;
}

static bool gather(const Domain *domain, const double own[], double all[], int counts[],
                   int starts[], Status *status) {
  const Communicator *comm = domain->comm;
  for (int r = 0; r < comm->size; r++) counts[r] = partition_cells(domain->partition, r);
  partition_cuts(domain->partition, comm->size, starts);
  CHECKED(MPI_Allgatherv(own, counts[comm->rank], MPI_DOUBLE, all, counts, starts, MPI_DOUBLE,
                         comm->mpi));
  return true;
}

bool domain_gather(const Domain *domain, const double own[], double all[], Status *status) {
  const int size = domain->comm->size;
  int *counts = calloc(2 * (size_t)size + 1, sizeof *counts);
  if (!counts) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status) && counts)
    gather(domain, own, all, counts, counts + size, status);
  free(counts);
  return status_ok(status);
}

static bool exchanges(const Domain *domain) { return domain->slab && domain->ranks > 1; }

static bool has_neighbour(const Domain *domain, Side side) {
  return !slab_touches(domain->slab, side) ||
         problem_has_boundary(domain->problem, BOUNDARY_PERIODIC);
}

bool domain_exchange_begin(Domain *domain, Status *status) {
  if (!exchanges(domain)) return true;
  const GhostExchange *ghosts = domain->ghosts;
  PetscScalar *records;
  CHECKED(VecGetArray(ghosts->records, &records));
  for (Side side = LEFT; side < SIDES; side++)
    for (int k = 0; k < HALO && has_neighbour(domain, side); k++) {
      double *record = records + (side == LEFT ? HALO + k : 2 * HALO + k) * record_length(domain);
      slab_pack(domain->slab, side == LEFT ? HALO + k : domain->slab->cells + k, record,
                record + SAVED_FIELDS);
    }
  CHECKED(VecRestoreArray(ghosts->records, &records));
  CHECKED(DMLocalToLocalBegin(ghosts->ends, ghosts->records, INSERT_VALUES, ghosts->records));
  return true;
}

static bool receive_ghosts(Domain *domain, Status *status) {
  const GhostExchange *ghosts = domain->ghosts;
  Slab *slab = domain->slab;
  const PetscScalar *records;
  CHECKED(DMLocalToLocalEnd(ghosts->ends, ghosts->records, INSERT_VALUES, ghosts->records));
  CHECKED(VecGetArrayRead(ghosts->records, &records));
  for (Side side = LEFT; side < SIDES; side++) {
    if (!has_neighbour(domain, side)) continue;
    for (int k = 0; k < HALO; k++) {
      const double *record = records + (side == LEFT ? k : 3 * HALO + k) * record_length(domain);
      slab_unpack(slab, side == LEFT ? k : slab_end(slab) + k, record, record + SAVED_FIELDS);
    }
  }
  CHECKED(VecRestoreArrayRead(ghosts->records, &records));
  return true;
}

bool domain_exchange_end(Domain *domain, Status *status) {
  if (exchanges(domain) && !receive_ghosts(domain, status)) return false;
  if (domain->slab) boundary_fill_ghosts(domain->slab);
  for (Side side = LEFT; side < SIDES; side++)
    if (domain_has_exterior(domain, side)) exterior_exchange(&domain->exterior[side], domain->slab);
  return true;
}

void domain_start_exteriors(Domain *domain) {
  for (Side side = LEFT; side < SIDES; side++)
    if (domain_has_exterior(domain, side)) exterior_start(&domain->exterior[side], domain->slab);
}
