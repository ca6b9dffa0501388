#include "run/output/figures.h"

#include "parallel/totals.h"
#include "run/setup/memory.h"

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

static bool measure_shock(const Profile *initial, const Domain *domain, double mass,
                          ShockShape *shock, Status *status) {
  const Primitive upstream = initial->state[0], downstream = initial->state[initial->count - 1];
  const Mesh *mesh = &domain->problem->mesh;
  double slope;
  if (!steepest_density_slope(domain, &slope, status)) return false;
  const double jump = downstream.density - upstream.density;
  const double excess_mass = mass - upstream.density * (mesh->right - mesh->left);
  *shock =
      (ShockShape){jump / slope, mesh->right - excess_mass / jump,
                   gas_mean_free_path(&domain->problem->gas, upstream.density, upstream.theta)};
  return true;
}

bool figures_measure(const Setup *setup, const Domain *domain, Measurements *measured,
                     Status *status) {
  *measured = (Measurements){.memory_bytes = memory_peak_bytes()};
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &measured->memory_bytes, 1, MPI_DOUBLE, MPI_SUM,
                        domain->comm->mpi));
  if (!totals_of_domain(domain, &measured->totals, status)) return false;
  if (!setup->settings.shock_mach.given) return true;
  return measure_shock(&setup->profile, domain, measured->totals.of[MASS], &measured->shock,
                       status);
}
