/* scheme/steady/kernels/collisions.h for the models of physics/collision.h. */
#include "scheme/steady/kernels/collisions.h"

#include "physics/collision.h"
#include "physics/forcing.h"
#include "physics/moments.h"

static bool target_reads(const Problem *problem, Unknown unknown) {
  const bool is_shakhov = problem->collision == COLLISION_SHAKHOV;
  const bool is_ellipsoidal = problem->collision == COLLISION_ES_BGK;
  const bool has_all = problem_distributions(problem).count == DISTRIBUTIONS;
  const bool reads[UNKNOWNS] = {[LOG_DENSITY] = true,
                                [MASS_FLUX] = true,
                                [LOG_THETA] = true,
                                [TANGENTIAL_VELOCITY] = problem->tangential,
                                [STRESS] = is_ellipsoidal,
                                [SHEAR_STRESS] = is_ellipsoidal && problem->tangential,
                                [HEAT_FLUX] = is_shakhov,
                                [TANGENTIAL_HEAT_FLUX] = is_shakhov && has_all,
                                [TANGENTIAL_STRESS] = is_ellipsoidal && has_all};
  return reads[unknown];
}

/* Each branch passes the count as a constant, which unrolls the loops over the distributions. */
static void fit_distributions(const Sweep *sweep, const MomentFit *fit, const vec *gaussian,
                              const Target *target, vec *out) {
  const VelocityGrid *grid = &sweep->problem->grid;
  const vec one = splat(1), zero = splat(0);
  const int count = sweep->distributions.count;
  memset(out, 0, (size_t)sweep->rows * sizeof *out);
  if (count == DISTRIBUTIONS)
    moment_fit_combine(grid, DISTRIBUTIONS, fit, gaussian, one, target, zero, out, out);
  else if (count == DISTRIBUTION_P)
    moment_fit_combine(grid, DISTRIBUTION_P, fit, gaussian, one, target, zero, out, out);
  else
    moment_fit_combine(grid, DISTRIBUTION_H, fit, gaussian, one, target, zero, out, out);
}

/* The grid follows the gas, so the Gaussian need not be widened to cover its nodes. */
static void fit_target(const Sweep *sweep, const Points *points, vec *out, vec *source) {
  const Problem *problem = sweep->problem;
  const Gas *gas = &problem->gas;
  const Flow s = points->flow;
  Target target = collision_target(problem->collision, gas, s, points->deviation);
  if (sweep->distributions.count == DISTRIBUTIONS)
    complete_target(problem->collision, gas, s, points->deviation, points->tangential_stress,
                    &target);
  VelocityGrid grid = problem->grid;
  if (grid.plan.kind != GRID_UNIFORM) grid.spacing = 0;
  vec *gaussian = (vec *)sweep->scratch + sweep->rows;
  MomentFit fit;
  moment_fit_prepare(&grid, s.velocity, target.of[DISTRIBUTION_F][2] / s.density, gaussian, &fit);
  fit_distributions(sweep, &fit, gaussian, &target, out);
  if (!source) return;
  target = gradient_source_moments(gas, s, problem->forcing.pressure_gradient,
                                   problem->forcing.theta_gradient);
  fit_distributions(sweep, &fit, gaussian, &target, source);
}

static void sample_equilibrium(Sweep *sweep, Primitive gas, double *rows) {
  vec *set = (vec *)sweep->scratch;
  fit_target(sweep, &(Points){flow_everywhere(gas)}, set, NULL);
  for (int r = 0; r < sweep->rows; r++) rows[r] = set[r][0];
}

static void sample_target(Sweep *sweep, int block, int k, const Points *points) {
  fit_target(sweep, points, set_at(sweep, sweep->f, block, k),
             sweep->source ? set_at(sweep, sweep->source, block, k) : NULL);
}

static vec relaxation_rate(const Problem *problem, Flow flow) {
  return collision_rate(problem->collision, &problem->gas) *
         collision_frequency(&problem->gas, flow);
}

static CentralMoments target_moments(const Problem *problem, const Points *points) {
  Flow at_rest = points->flow;
  at_rest.tangential_velocity = splat(0);
  const Target target =
      collision_target(problem->collision, &problem->gas, at_rest, points->deviation);
  const vec *f = target.of[DISTRIBUTION_F], *g = target.of[DISTRIBUTION_G];
  const vec *h = target.of[DISTRIBUTION_H];
  return (CentralMoments){{f[0], f[1], f[2], f[3]}, {g[0], g[1]}, {h[0], h[1]}};
}

static int sweep_order(const Sweep *sweep, int turn) {
  static const int order[DISTRIBUTIONS] = {DISTRIBUTION_F, DISTRIBUTION_H, DISTRIBUTION_G,
                                           DISTRIBUTION_P, DISTRIBUTION_Q};
  return sweep->distributions.count == DISTRIBUTIONS ? order[turn] : turn;
}

static void add_acceleration(Sweep *sweep, int d) {
  const Problem *problem = sweep->problem;
  for (int from = 0; from < DISTRIBUTIONS; from++) {
    double unit[DISTRIBUTIONS] = {0}, fed[DISTRIBUTIONS];
    unit[from] = 1;
    acceleration_source(problem->forcing.acceleration, unit, fed);
    add_to_source(sweep, fed[d], from, d);
  }
}

static void measure_tangential(const Sweep *sweep, const vec *f, Points *points) {
  if (sweep->distributions.count < DISTRIBUTIONS) return;
  const VelocityGrid *grid = &sweep->problem->grid;
  const Flow s = points->flow;
  points->deviation.tangential_heat_flux = tangential_heat_flux_of(grid, s, f);
  vec stress = -s.density * (s.theta + s.tangential_velocity * s.tangential_velocity);
  for (int j = 0; j < grid->nodes; j++) stress += f[DISTRIBUTION_P * grid->nodes + j];
  points->tangential_stress = stress;
}

const SteadyCollisions bgk_steady_collisions = {.target_reads = target_reads,
                                                .equilibrium = sample_equilibrium,
                                                .sample_target = sample_target,
                                                .rate = relaxation_rate,
                                                .target_moments = target_moments,
                                                .sweep_order = sweep_order,
                                                .add_acceleration = add_acceleration,
                                                .measure_tangential = measure_tangential};
