/* A sweep as a list of stages, and the table of the steady solver's kernels. */
#include "scheme/steady/kernels.h"
#include "scheme/steady/kernels/boltzmann_steady.h"
#include "scheme/steady/kernels/collisions.h"
#include "scheme/steady/kernels/synthetic_solve.h"
#include "scheme/steady/kernels/transport.h"

/* Far from the solution, f may have no positive density or temperature. It is then taken to have
 * this share of the state's. */
static const double LEAST_SHARE = 0.05;

static void set_targets(Sweep *sweep, const SteadyState *state, int block) {
  const SteadyCollisions *collisions = steady_collisions(sweep->problem);
  for (int lane = 0; lane < LANES; lane++)
    sweep->width[block * LANES + lane] = cell_width(state, cell_of_lane(sweep, block, lane));
  for (int k = 0; k < POINTS; k++) {
    const Points points = points_load(sweep, state, block, k);
    ((vec *)sweep->rate)[block * POINTS + k] = collisions->rate(sweep->problem, points.flow);
    collisions->sample_target(sweep, block, k, &points);
  }
}

static CentralMoments central_moments(const Sweep *sweep, const vec *g, Flow frame) {
  const VelocityGrid *grid = &sweep->problem->grid;
  CentralMoments sum = {0};
  for (int j = 0; j < grid->nodes; j++) {
    const NodeContent node = node_content(sweep, g + j, frame.tangential_velocity);
    const vec c = grid->v[j] - frame.velocity, second = c * c * node.mass;
    sum.mass[0] += node.mass;
    sum.mass[1] = mul_add(c, node.mass, sum.mass[1]);
    sum.mass[2] += second;
    sum.mass[3] = mul_add(c, second, sum.mass[3]);
    sum.epsilon[0] += node.epsilon;
    sum.epsilon[1] = mul_add(c, node.epsilon, sum.epsilon[1]);
    sum.eta[0] += node.eta;
    sum.eta[1] = mul_add(c, node.eta, sum.eta[1]);
  }
  return sum;
}

static CentralMoments central_sum(CentralMoments a, const CentralMoments *b) {
  for (int n = 0; n < 4; n++) a.mass[n] += b->mass[n];
  for (int n = 0; n < 2; n++) {
    a.epsilon[n] += b->epsilon[n];
    a.eta[n] += b->eta[n];
  }
  return a;
}

/* The gas whose moments, for an observer who moves with `frame`, are `f`. */
static Points points_of_moments(const Gas *gas, const CentralMoments *f, Flow frame) {
  const vec density = vmax(LEAST_SHARE * frame.density, f->mass[0]);
  const vec du = f->mass[1] / density, dw = f->eta[0] / density;
  const RawMoments own = raw_moments(f, -du, -dw);
  const vec theta = vmax(LEAST_SHARE * frame.theta, 2 * own.of[ENERGY] / (gas_dof(gas) * density));
  return (Points){
      {density, frame.velocity + du, theta, frame.tangential_velocity + dw},
      {own.of[MOMENTUM_FLUX] - density * theta, own.of[TANGENTIAL_FLUX], own.of[ENERGY_FLUX]}};
}

static void store_points(Sweep *sweep, int block, int k, const Points *points,
                         const RawMoments *residual) {
  const Flow s = points->flow;
  const Deviation d = points->deviation;
  const vec of[UNKNOWNS] = {vlog(s.density),
                            s.density * s.velocity,
                            vlog(s.theta),
                            s.tangential_velocity,
                            d.stress,
                            d.shear_stress,
                            d.heat_flux,
                            d.tangential_heat_flux,
                            points->tangential_stress};
  for (int lane = 0; lane < LANES && block * LANES + lane < sweep->cells; lane++) {
    const int p = POINTS * (block * LANES + lane) + k;
    for (int n = 0; n < UNKNOWNS; n++) sweep->found.point[p].of[n] = of[n][lane];
    for (int m = 0; m < MOMENTS; m++) sweep->residual[p].of[m] = residual->of[m][lane];
  }
}

/* With primes for what belongs to f's own moments, the residual is nu (f - S) - nu' (f - S'). The
 * last term has no conserved moments. */
static void measure(Sweep *sweep, const SteadyState *state, int block, int k) {
  const Problem *problem = sweep->problem;
  const SteadyCollisions *collisions = steady_collisions(problem);
  const Points given = points_load(sweep, state, block, k);
  const vec u = given.flow.velocity, w = given.flow.tangential_velocity;
  const CentralMoments g = central_moments(sweep, set_at(sweep, sweep->g, block, k), given.flow);
  const CentralMoments f = central_sum(collisions->target_moments(problem, &given), &g);
  Points found = points_of_moments(&problem->gas, &f, given.flow);
  collisions->measure_tangential(sweep, set_at(sweep, sweep->f, block, k), &found);

  const CentralMoments own = collisions->target_moments(problem, &found);
  const RawMoments raw_own = raw_moments(&own, found.flow.velocity, found.flow.tangential_velocity);
  const RawMoments raw_f = raw_moments(&f, u, w);
  const vec own_rate = collisions->rate(problem, found.flow);
  RawMoments residual = raw_moments(&g, u, w);
  for (int m = 0; m < MOMENTS; m++) {
    residual.of[m] *= ((vec *)sweep->rate)[block * POINTS + k];
    if (m >= QUANTITIES) residual.of[m] -= own_rate * (raw_f.of[m] - raw_own.of[m]);
  }
  store_points(sweep, block, k, &found, &residual);
}

static void sweep_state(Sweep *sweep, const SteadyState *state) {
  const SteadyCollisions *collisions = steady_collisions(sweep->problem);
  steady_state_copy(state, &sweep->found);
  for (Side side = LEFT; side < SIDES; side++) {
    const Primitive gas = point_gas(&state->point[end_point(state, side)]);
    collisions->equilibrium(sweep, gas, sweep->emitted[side]);
  }
  for (int block = 0; block < sweep->blocks; block++) set_targets(sweep, state, block);
  transport(sweep);
  for (int block = 0; block < sweep->blocks; block++)
    for (int k = 0; k < POINTS; k++) measure(sweep, state, block, k);
}

SteadyKernels SIMD_NAME(steady_kernels)(const Problem *problem) {
  const SteadyCollisions *collisions = steady_collisions(problem);
  return (SteadyKernels){.lanes = LANES,
                         .target_reads = collisions->target_reads,
                         .equilibrium = collisions->equilibrium,
                         .sweep = sweep_state,
                         .factorise = synthetic_factorise,
                         .find_error = synthetic_find_error,
                         .update_correction = boltzmann_steady_update};
}
