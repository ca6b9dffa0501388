#include "parallel/domain.h"

#include "parallel/cuts.h"
#include "scheme/boundary.h"

#include <petscdmda.h>

_Static_assert(sizeof(PetscScalar) == sizeof(double), "PETSc must be built for real doubles");

struct Layout {
  MPI_Comm comm; /* of the ranks that own cells */
  DM mesh, ends;
  Vec records; /* of `ends`: HALO ghosts, HALO own cells from each end, HALO ghosts */
  PetscInt widths[];
};

static ptrdiff_t record_length(const Domain *domain) {
  return FIELDS + problem_rows(domain->problem);
}

static bool new_dmda(const Domain *domain, PetscInt points, PetscInt ghosts,
                     const PetscInt widths[], DM *dm, Status *status) {
  const bool periodic = problem_has_boundary(domain->problem, BOUNDARY_PERIODIC);
  CHECKED(DMDACreate1d(domain->layout->comm, periodic ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_GHOSTED,
                       points, 1, ghosts, widths, dm));
  CHECKED(DMSetUp(*dm));
  return true;
}

static bool split_mesh(Domain *domain, Status *status) {
  Layout *layout = domain->layout;
  for (int r = 0; r < domain->ranks; r++) layout->widths[r] = domain->cuts[r + 1] - domain->cuts[r];
  CHECKED(DMDestroy(&layout->mesh));
  return new_dmda(domain, domain->problem->mesh.cells, HALO, layout->widths, &layout->mesh, status);
}

static bool lay_out(Domain *domain, Status *status) {
  Layout *layout = domain->layout;
  /* Each value is a point of its own. With several values to a point, PETSc takes an MPI datatype
   * apart in every exchange, which costs more than the message. */
  const PetscInt layer = HALO * (PetscInt)record_length(domain);
  if (!split_mesh(domain, status) ||
      !new_dmda(domain, 2 * layer * domain->ranks, layer, NULL, &layout->ends, status))
    return false;
  CHECKED(DMCreateLocalVector(layout->ends, &layout->records));
  PetscInt first, cells;
  CHECKED(DMDAGetCorners(layout->mesh, &first, NULL, NULL, &cells, NULL, NULL));
  domain->slab = scheme_new_slab(domain->scheme, domain->problem, (int)first, (int)cells);
  return domain->slab || out_of_memory(status);
}

bool domain_new(const Communicator *comm, const Problem *problem, const Scheme *scheme,
                Domain *domain, Status *status) {
  *domain = (Domain){comm, problem, scheme, cuts_usable_ranks(problem->mesh.cells, comm->size)};
  for (Side side = LEFT; side < SIDES; side++) domain->exterior[side].side = side;
  domain->cuts = calloc((size_t)domain->ranks + 1, sizeof *domain->cuts);
  domain->layout = calloc(1, sizeof(Layout) + (size_t)domain->ranks * sizeof(PetscInt));
  if (domain->layout) domain->layout->comm = MPI_COMM_NULL;
  if (!domain->cuts || !domain->layout) (void)out_of_memory(status);
  if (!comm_all_ok(comm, status) || !domain->layout) return false;

  cuts_even(problem->mesh.cells, domain->ranks, domain->cuts);
  const bool owns_cells = comm->rank < domain->ranks;
  CHECKED(
      MPI_Comm_split(comm->mpi, owns_cells ? 0 : MPI_UNDEFINED, comm->rank, &domain->layout->comm));
  if (owns_cells) lay_out(domain, status);
  return comm_all_ok(comm, status);
}

bool domain_release(Domain *domain, Status *status) {
  Layout *layout = domain->layout;
  if (layout) {
    CHECKED(VecDestroy(&layout->records));
    CHECKED(DMDestroy(&layout->ends));
    CHECKED(DMDestroy(&layout->mesh));
    if (layout->comm != MPI_COMM_NULL) CHECKED(MPI_Comm_free(&layout->comm));
  }
  free(layout);
  free(domain->cuts);
  slab_release(domain->slab);
  for (Side side = LEFT; side < SIDES; side++) exterior_release(&domain->exterior[side]);
  *domain = (Domain){0};
  return true;
}

bool domain_replace_slab(Domain *domain, const int cuts[], Slab *slab, Status *status) {
  memcpy(domain->cuts, cuts, ((size_t)domain->ranks + 1) * sizeof *cuts);
  slab_release(domain->slab);
  domain->slab = slab;
  return !slab || split_mesh(domain, status);
}

static bool exchanges(const Domain *domain) { return domain->slab && domain->ranks > 1; }

static bool has_neighbour(const Domain *domain, Side side) {
  return !slab_touches(domain->slab, side) ||
         problem_has_boundary(domain->problem, BOUNDARY_PERIODIC);
}

bool domain_exchange_begin(Domain *domain, Status *status) {
  if (!exchanges(domain)) return true;
  const Layout *layout = domain->layout;
  PetscScalar *records;
  CHECKED(VecGetArray(layout->records, &records));
  for (Side side = LEFT; side < SIDES; side++)
    for (int k = 0; k < HALO && has_neighbour(domain, side); k++) {
      double *record = records + (side == LEFT ? HALO + k : 2 * HALO + k) * record_length(domain);
      slab_pack(domain->slab, side == LEFT ? HALO + k : domain->slab->cells + k, record,
                record + FIELDS);
    }
  CHECKED(VecRestoreArray(layout->records, &records));
  CHECKED(DMLocalToLocalBegin(layout->ends, layout->records, INSERT_VALUES, layout->records));
  return true;
}

static bool receive_ghosts(Domain *domain, Status *status) {
  const Layout *layout = domain->layout;
  Slab *slab = domain->slab;
  const PetscScalar *records;
  CHECKED(DMLocalToLocalEnd(layout->ends, layout->records, INSERT_VALUES, layout->records));
  CHECKED(VecGetArrayRead(layout->records, &records));
  for (Side side = LEFT; side < SIDES; side++) {
    if (!has_neighbour(domain, side)) continue;
    for (int k = 0; k < HALO; k++) {
      const double *record = records + (side == LEFT ? k : 3 * HALO + k) * record_length(domain);
      slab_unpack(slab, side == LEFT ? k : slab_end(slab) + k, record, record + FIELDS);
    }
  }
  CHECKED(VecRestoreArrayRead(layout->records, &records));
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
