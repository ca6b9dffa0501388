#include "run/setup/capacity.h"

#include "run/setup/memory.h"
#include "scheme/slab.h"
#include "scheme/steady/iteration.h"

#include <limits.h>

/* For its maps between local and global indices. */
enum { DMDA_BYTES_PER_CELL = 24 };

double capacity_bytes(const Problem *problem, double kinetic_share) {
  if (problem->steady) return iteration_bytes(problem);
  const size_t fluid = slab_bytes_per_cell() + OUTPUTS * sizeof(double) + DMDA_BYTES_PER_CELL;
  const size_t kinetic =
      slab_bytes_per_kinetic_cell(problem) + (size_t)problem_rows(problem) * sizeof(double);
  return problem->mesh.cells * ((double)fluid + kinetic_share * (double)kinetic);
}

bool capacity_check(const Communicator *comm, const Settings *settings, const Problem *problem,
                    MemoryBudget *memory, Status *status) {
  const double values = (double)problem->mesh.cells * problem->grid.nodes, gib = 0x1p30;
  const double needed = capacity_bytes(problem, problem->model == MODEL_KINETIC);
  const int sharers = problem->steady ? 1 : comm->size; /* with -steady, each rank holds it all */
  const double available = memory_available_bytes(comm->ranks_on_node) * sharers;
  if (problem->model != MODEL_FLUID && values > INT_MAX)
    setting_refuse(
        settings, &settings->mesh_cells, status,
        "with %d velocity nodes, cells times velocities is %.3g, past the limit of %d that "
        "32-bit indices set; lower -mesh_cells or -velocity_nodes",
        problem->grid.nodes, values, INT_MAX);
  else if (needed > available && !setting_is_on(&settings->dry_run))
    setting_refuse(
        settings, &settings->mesh_cells, status,
        "needs %.3g GiB of memory, and %.3g GiB are available; use more nodes or fewer cells",
        needed / gib, available / gib);
  *memory = (MemoryBudget){needed, available};
  return comm_all_ok(comm, status);
}

bool capacity_check_least(const Communicator *comm, const Settings *settings,
                          const Problem *problem, Status *status) {
  const Setting *nodes = &settings->velocity_nodes;
  Problem least = *problem;
  least.grid.nodes = nodes->given ? (int)nodes->number : VELOCITY_NODES_MIN;
  return capacity_check(comm, settings, &least, &(MemoryBudget){0}, status);
}
