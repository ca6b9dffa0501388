#include "scheme/steady/kernels/boltzmann_steady.h"

#include "physics/boltzmann/kernels/correction.h"
#include "physics/boltzmann/kernels/transverse.h"
#include "physics/boltzmann/kernels/widening.h"
#include "scheme/steady/kernels/collisions.h"

static const SteadyCollisions *const shakhov = &bgk_steady_collisions;

static Problem shakhov_problem(const Problem *problem) {
  Problem copy = *problem;
  copy.collision = COLLISION_SHAKHOV;
  return copy;
}

/* The same arrays as Shakhov's model sees them: with the basic distributions only. */
typedef struct {
  Problem problem;
  Sweep sweep;
} ShakhovView;

static Sweep *as_shakhov(const Sweep *sweep, ShakhovView *view) {
  *view = (ShakhovView){shakhov_problem(sweep->problem), *sweep};
  view->sweep.problem = &view->problem;
  view->sweep.distributions.count = sweep->problem->boltzmann.basic;
  return &view->sweep;
}

static bool target_reads(const Problem *problem, Unknown unknown) {
  const Problem basic = shakhov_problem(problem);
  return shakhov->target_reads(&basic, unknown);
}

static void sample_equilibrium(Sweep *sweep, Primitive gas, double *rows) {
  const Problem *problem = sweep->problem;
  ShakhovView view;
  shakhov->equilibrium(as_shakhov(sweep, &view), gas, rows);
  vec *set = (vec *)sweep->scratch;
  for (int r = 0; r < sweep->rows; r++) set[r] = splat(rows[r]);
  transverse_set_implied(&problem->boltzmann, problem->grid.nodes, flow_everywhere(gas), set);
  for (int r = 0; r < sweep->rows; r++) rows[r] = set[r][0];
}

/* The fastest molecules that run ahead of a shock meet the gas there as if both were about this
 * many times as hot as the gas behind. */
static const double TAIL_HEAT = 8;

/* Ahead of a strong shock, hot molecules collide far more often than p / mu says, and a correction
 * that had to make up for that would settle slowly. So between open ends a sweep relaxes this many
 * times faster, as if all gas were that hot. The correction takes that back. */
static vec rate_factor(const Problem *problem, Flow flow) {
  if (problem_has_thermal_wall(problem)) return splat(1);
  const double hottest =
      fmax(problem->boundary[LEFT].state.theta, problem->boundary[RIGHT].state.theta);
  return vexp(problem->boltzmann.exponent * vlog(vmax(TAIL_HEAT * hottest / flow.theta, 1)));
}

static vec relaxation_rate(const Problem *problem, Flow flow) {
  return rate_factor(problem, flow) * collision_frequency(&problem->gas, flow);
}

/* Shakhov's target for these points and the channel's source, in all distributions. */
static void sample_shakhov(const Sweep *sweep, int block, int k, const Points *points) {
  const Problem *problem = sweep->problem;
  const int nodes = problem->grid.nodes;
  ShakhovView view;
  shakhov->sample_target(as_shakhov(sweep, &view), block, k, points);
  transverse_set_implied(&problem->boltzmann, nodes, points->flow,
                         set_at(sweep, sweep->f, block, k));
  if (sweep->source && forcing_acts(&problem->forcing))
    transverse_set_implied(&problem->boltzmann, nodes, points->flow,
                           set_at(sweep, sweep->source, block, k));
}

static void sample_target(Sweep *sweep, int block, int k, const Points *points) {
  sample_shakhov(sweep, block, k, points);
  const vec rate = relaxation_rate(sweep->problem, points->flow);
  const vec *correction = set_at(sweep, sweep->correction, block, k);
  vec *source = set_at(sweep, sweep->source, block, k);
  for (int r = 0; r < sweep->rows; r++) source[r] = mul_add(rate, correction[r], source[r]);
}

static CentralMoments target_moments(const Problem *problem, const Points *points) {
  const Problem basic = shakhov_problem(problem);
  return shakhov->target_moments(&basic, points);
}

static int sweep_order(const Sweep *sweep, int turn) {
  ShakhovView view;
  if (turn >= sweep->problem->boltzmann.basic) return turn;
  return shakhov->sweep_order(as_shakhov(sweep, &view), turn);
}

static void add_acceleration(Sweep *sweep, int d) {
  const Problem *problem = sweep->problem;
  ShakhovView view;
  if (d < problem->boltzmann.basic) {
    shakhov->add_acceleration(as_shakhov(sweep, &view), d);
    return;
  }
  double fed[BOLTZMANN_DISTRIBUTIONS_MAX];
  transverse_acceleration(&problem->boltzmann, d, fed);
  for (int from = 0; from < d; from++)
    add_to_source(sweep, problem->forcing.acceleration * fed[from], from, d);
}

static void measure_tangential(const Sweep *sweep, const vec *f, Points *points) {
  ShakhovView view;
  shakhov->measure_tangential(as_shakhov(sweep, &view), f, points);
}

const SteadyCollisions boltzmann_steady_collisions = {.target_reads = target_reads,
                                                      .equilibrium = sample_equilibrium,
                                                      .sample_target = sample_target,
                                                      .rate = relaxation_rate,
                                                      .target_moments = target_moments,
                                                      .sweep_order = sweep_order,
                                                      .add_acceleration = add_acceleration,
                                                      .measure_tangential = measure_tangential};

/* Sets point k of a block, in one of the sweep's arrays, to f minus the target of `points`. */
static vec *f_minus_target(const Sweep *sweep, int block, int k, const Points *points,
                           double *array) {
  Sweep into_array = *sweep;
  into_array.f = array;
  into_array.source = NULL;
  sample_shakhov(&into_array, block, k, points);
  const vec *f = set_at(sweep, sweep->f, block, k);
  vec *out = set_at(sweep, array, block, k);
  for (int r = 0; r < sweep->rows; r++) out[r] = f[r] - out[r];
  return out;
}

/* The moments halve the velocities in several ways, as walls and shocks do. None grows faster than
 * the energy, or a thin hot tail would outweigh all else. */
static void measure_step(const Sweep *sweep, Flow flow, const vec *rows, vec *size,
                         vec moment[STEP_MOMENTS]) {
  const VelocityGrid *grid = &sweep->problem->grid;
  const vec scale = 1 / vsqrt(flow.theta), volume = 1 / flow.density;
  Sweep basic = *sweep;
  basic.distributions.count = sweep->problem->boltzmann.basic;
  for (int j = 0; j < grid->nodes; j++) {
    const NodeContent node = node_content(&basic, rows + j, flow.tangential_velocity);
    const vec mass = volume * node.mass, eta = volume * scale * node.eta;
    const vec epsilon = volume * scale * scale * node.epsilon;
    const vec xi = (grid->v[j] - flow.velocity) * scale, speed = vabs(xi), side = xi / (1 + speed);
    const vec term[STEP_MOMENTS] = {side * mass,    speed * mass, speed * xi * mass, epsilon,
                                    side * epsilon, side * eta,   side * xi * eta};
    *size += vabs(mass) + vabs(eta) + vabs(epsilon);
    for (int m = 0; m < STEP_MOMENTS; m++) moment[m] += term[m];
  }
}

/* Beside a cold wall, the widening answers to the far tail of f, which answers to the widening. An
 * iteration that followed that would not settle. So there it moves halfway in each of the first
 * sweeps, and is then kept, unless it has become too small by this factor. */
static const double WIDENING_SLACK = 2;
enum { WIDENING_SWEEPS = 10 };

static vec damped_widening(const Problem *problem, vec wanted, const CorrectionStep *first) {
  if (!problem_has_thermal_wall(problem) || first->count == 0) return wanted;
  vec last = splat(0);
  for (ptrdiff_t lane = 0; lane < LANES; lane++) last[lane] = first[POINTS * lane].widening;
  const vec kept = first->count < WIDENING_SWEEPS ? vsqrt(last * wanted) : last;
  return vmax(kept, wanted * (1 / WIDENING_SLACK));
}

/* The C that the sweep has used, in Sweep.source: factor (S - f + correction) = S - f + C. */
static vec *correction_in_use(const Sweep *sweep, int block, int k, const Points *found,
                              vec factor) {
  const vec *correction = set_at(sweep, sweep->correction, block, k);
  vec *out = set_at(sweep, sweep->source, block, k);
  if (problem_has_thermal_wall(sweep->problem)) { /* the factor is 1 */
    memcpy(out, correction, (size_t)sweep->rows * sizeof *out);
    return out;
  }
  f_minus_target(sweep, block, k, found, sweep->source);
  for (int r = 0; r < sweep->rows; r++) out[r] = factor * correction[r] - (factor - 1) * out[r];
  return out;
}

/* Take a mode that Q damps at lambda times the sweep's rate. If a sweep's correction is off by e,
 * that of its f is off by (1 - lambda) e in dense gas, and not at all in thin gas. So taking it
 * diverges for lambda > 2. Going the share 2 / (1 + lambda) of the way to it leaves
 * (lambda - 1) / (lambda + 1) of e in both. A little less than 2 leaves a margin. */
static const double STEP_SHARE = 1.5;

static void update_point(Sweep *sweep, int block, int k) {
  const Problem *problem = sweep->problem;
  const Boltzmann *boltzmann = &problem->boltzmann;
  const Points found = points_load(sweep, &sweep->found, block, k);
  CorrectionStep *own = sweep->step + (ptrdiff_t)POINTS * block * LANES + k;
  const Points equilibrium = {found.flow};
  KineticGas gas = {found.flow, splat(1), f_minus_target(sweep, block, k, &equilibrium, sweep->g)};
  const vec wanted = widening_for(boltzmann, &problem->grid, gas.flow, gas.weight, gas.g);
  gas.widening = damped_widening(problem, wanted, own);

  const vec factor = rate_factor(problem, gas.flow), share = STEP_SHARE / factor;
  vec *known = correction_in_use(sweep, block, k, &found, factor);
  vec *step = (vec *)sweep->scratch;
  boltzmann_correction(boltzmann, &problem->grid, gas, 1 / factor, known, step);
  vec *correction = set_at(sweep, sweep->correction, block, k);

  vec size = splat(0), moment[STEP_MOMENTS] = {0};
  measure_step(sweep, gas.flow, step, &size, moment);
  for (int r = 0; r < sweep->rows; r++) correction[r] = mul_add(share, step[r], correction[r]);
  for (int lane = 0; lane < LANES; lane++, own += POINTS) {
    *own = (CorrectionStep){own->count + 1, gas.widening[lane], share[lane] * size[lane]};
    for (int m = 0; m < STEP_MOMENTS; m++) own->moment[m] = share[lane] * moment[m][lane];
  }
}

void boltzmann_steady_update(Sweep *sweep, int begin, int end) {
  for (int block = begin; block < end; block++)
    for (int k = 0; k < POINTS; k++) update_point(sweep, block, k);
}
