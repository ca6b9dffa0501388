#include "run/output/whole_distributions.h"

#include <stdlib.h>
#include <string.h>

/* That of a field which the run lacks is zero. */
static double field_at(const Recording *recording, OutputField field, long long cell) {
  const MmparDataset *found = recording_find(recording, output_table[field].name);
  return found ? found->values[cell] : 0;
}

static Primitive state_at(const Problem *problem, const Recording *recording, long long cell) {
  return (Primitive){field_at(recording, OUTPUT_DENSITY, cell),
                     field_at(recording, OUTPUT_VELOCITY, cell),
                     field_at(recording, OUTPUT_TEMPERATURE, cell) * problem->gas.constant,
                     field_at(recording, OUTPUT_TANGENTIAL_VELOCITY, cell)};
}

static const char *whole_name(const Distribution *entry) { return entry->name + strlen("g_"); }

/* Adds a dataset for each distribution, whose values are yet to be set. */
static bool add_datasets(const Problem *problem, long long cells, Recording *recording,
                         Status *status) {
  const Distributions carried = problem_distributions(problem);
  const int nodes = problem->grid.nodes;
  for (const Distribution *entry = carried.entry; entry < carried.entry + carried.count; entry++) {
    const double *f = calloc((size_t)(cells * nodes), sizeof *f);
    if (!f) return out_of_memory(status);
    const MmparDataset dataset = {whole_name(entry), entry->units, {"x", "v"}, cells, nodes, f};
    if (!recording_add_dataset(recording, dataset, status)) return false;
  }
  return true;
}

/* f = E + g. As in scheme/deviation.h, g is g_K / h with Navier-Stokes, and otherwise g_K. */
static bool fill(const Scheme *scheme, Slab *slab, long long cells, const Recording *recording,
                 double *equilibrium, Status *status) {
  const Problem *problem = slab->problem;
  const long long nodes = problem->grid.nodes;
  for (long long cell = 0, kinetic_cell = 0; cell < cells; cell++) {
    if (!scheme->equilibrium(slab, state_at(problem, recording, cell), equilibrium))
      return bad_input(status,
                       "the velocity grid cannot hold the gas at x = %g; widen "
                       "-velocity_range or raise -velocity_nodes",
                       field_at(recording, OUTPUT_X, cell));
    const double h = field_at(recording, OUTPUT_H, cell);
    const double share = problem->fluid == FLUID_NAVIER_STOKES ? h : 1;
    for (int d = 0; d < slab->distributions.count; d++) {
      const Distribution *entry = &slab->distributions.entry[d];
      const double *g_k = recording_find(recording, entry->name)->values;
      double *f = (double *)recording_find(recording, whole_name(entry))->values;
      for (long long j = 0; j < nodes; j++)
        f[cell * nodes + j] = equilibrium[d * nodes + j] / problem->grid.weight[j] +
                              (h > 0 ? g_k[kinetic_cell * nodes + j] / share : 0);
    }
    kinetic_cell += h > 0;
  }
  return true;
}

bool whole_distributions_add(const Problem *problem, const Scheme *scheme, Recording *recording,
                             Status *status) {
  const long long cells = recording_find(recording, output_table[OUTPUT_X].name)->rows;
  Slab *workspace = slab_new(problem, scheme->lanes, 0, HALO);
  double *equilibrium = malloc((size_t)problem_rows(problem) * sizeof *equilibrium);
  if (!workspace || !equilibrium)
    (void)out_of_memory(status);
  else if (add_datasets(problem, cells, recording, status))
    fill(scheme, workspace, cells, recording, equilibrium, status);
  slab_release(workspace);
  free(equilibrium);
  return status_ok(status);
}
