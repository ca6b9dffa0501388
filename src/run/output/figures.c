#include "run/output/figures.h"

#include "io/fields.h"
#include "parallel/totals.h"
#include "run/setup/memory.h"

#include <stdlib.h>

static double ratio_or(double a, double b, double otherwise) { return b > 0 ? a / b : otherwise; }

double figure_kinetic_share(const Problem *problem, const Progress *progress) {
  return ratio_or(progress->kinetic_weight, progress->ticks * problem->mesh.cells,
                  problem->model == MODEL_KINETIC);
}

double figure_balance(const Progress *progress) {
  return ratio_or(progress->mean_compute_seconds, progress->most_compute_seconds, 1);
}

double figure_work_balance(const Progress *progress) {
  return ratio_or(progress->mean_work, progress->most_work, 1);
}

bool flow_is_steady(const Settings *settings, const Progress *progress) {
  const Setting *tolerance = &settings->steady_tolerance;
  return tolerance->given && progress->step > 0 &&
         progress->in_effect.residual <= tolerance->number;
}

bool flow_has_settled(const Settings *settings, const Progress *progress) {
  if (!settings->steady_tolerance.given) return false;
  return flow_is_steady(settings, progress) || progress->in_effect.stall != STALL_NONE;
}

ShockShape figure_shock(const Setup *setup, double mass, double slope) {
  const Profile *initial = &setup->profile;
  const Primitive upstream = initial->state[0], downstream = initial->state[initial->count - 1];
  const Mesh *mesh = &setup->problem.mesh;
  const double jump = downstream.density - upstream.density;
  const double excess_mass = mass - upstream.density * mesh_length(mesh);
  return (ShockShape){jump / slope, mesh->right - excess_mass / jump,
                      gas_mean_free_path(&setup->problem.gas, upstream.density, upstream.theta)};
}

static bool measure_heat_flow(const Domain *domain, double *flow, Status *status) {
  const ptrdiff_t cells = domain_cells(domain);
  double *fields = fields_compute(domain, domain->slab);
  if (!fields) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status))
    comm_reproducible_sum(domain->comm, fields + OUTPUT_TANGENTIAL_HEAT_FLUX * cells, (int)cells,
                          flow, status);
  *flow *= mesh_step(&domain->problem->mesh);
  free(fields);
  return status_ok(status);
}

bool figures_measure(const Setup *setup, const Domain *domain, Measurements *measured,
                     Status *status) {
  *measured = (Measurements){.memory_bytes = memory_peak_bytes()};
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &measured->memory_bytes, 1, MPI_DOUBLE, MPI_SUM,
                        domain->comm->mpi));
  if (!totals_of_domain(domain, &measured->totals, status)) return false;
  if (is_present(domain->problem, WITH_TANGENTIAL_HEAT_FLUX) &&
      !measure_heat_flow(domain, &measured->tangential_heat_flow, status))
    return false;
  if (!setup->settings.shock_mach.given) return true;
  double slope;
  if (!steepest_density_slope(domain, &slope, status)) return false;
  measured->shock = figure_shock(setup, measured->totals.of[MASS], slope);
  return true;
}
