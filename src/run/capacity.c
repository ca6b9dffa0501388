#include "run/capacity.h"

#include "io/fields.h"
#include "run/console.h"
#include "run/memory.h"

#include <limits.h>

enum { DMDA_BYTES_PER_CELL = 24 };

double capacity_bytes(const Problem *problem, double kinetic_share) {
  const size_t fluid = slab_bytes_per_cell() + OUTPUTS * sizeof(double) + DMDA_BYTES_PER_CELL;
  const size_t kinetic =
      slab_bytes_per_kinetic_cell(problem) + (size_t)problem_rows(problem) * sizeof(double);
  return problem->mesh.cells * ((double)fluid + kinetic_share * (double)kinetic);
}

double capacity_peak_bytes(void) { return memory_peak_bytes(); }

bool capacity_check(Mmpar *m, bool grid_is_known) {
  const Settings *s = &m->settings;
  Problem problem = m->problem;
  if (!grid_is_known)
    problem.grid.nodes =
        s->velocity_nodes.given ? (int)s->velocity_nodes.number : VELOCITY_NODES_MIN;
  const double values = (double)problem.mesh.cells * problem.grid.nodes, gib = 0x1p30;
  const double needed = capacity_bytes(&problem, problem.model == MODEL_KINETIC);
  const double available = memory_available_bytes(m->comm.ranks_on_node) * m->comm.size;
  if (problem.model != MODEL_FLUID && values > INT_MAX)
    setting_refuse(
        s, &s->mesh_cells, &m->status,
        "with %d velocity nodes, cells times velocities is %.3g, past the limit of %d that "
        "32-bit indices set; lower -mesh_cells or -velocity_nodes",
        problem.grid.nodes, values, INT_MAX);
  else if (needed > available && !setting_is_on(&s->dry_run))
    setting_refuse(
        s, &s->mesh_cells, &m->status,
        "needs %.3g GiB of memory, and %.3g GiB are available; use more nodes or fewer cells",
        needed / gib, available / gib);
  else if (needed > available && grid_is_known)
    console_warn(m, WARNING_MEMORY,
                 "the case needs %.3g GiB of memory, and this machine has %.3g GiB", needed / gib,
                 available / gib);
  return comm_all_ok(&m->comm, &m->status);
}
