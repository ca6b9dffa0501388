#include "scheme/steady/velocities.h"

/* In thermal speeds. A Maxwellian has 1e-7 of its heat flux beyond this. */
static const double REACH = 6.5;

/* The trapezoidal rule sums a Gaussian to 1e-13 with steps of this many thermal speeds. The hot
 * gas of a shock needs the finer ones, for its f is no Gaussian. */
static const double COARSEST_STEP = 0.8, SHOCK_STEP = 0.35;

/* In ln v, the rule's error for a Gaussian at rest is about exp(-pi^2 / (2 step)). */
static const double LOG_STEP = 0.4;

/* The knee lies this many of the highest thermal speeds from zero. */
static const double KNEE = 1.6;

/* Molecules slower than delta thermal speeds collide before they cross the gap, and those slower
 * than SLOWEST shape the foot of a Knudsen layer. Without forcing, their share of any result falls
 * with their speed, and NEGLIGIBLE ends the grading. */
static const double SLOWEST = 0.1, NEGLIGIBLE = 1e-4;

typedef struct {
  double low, high;        /* the velocities that the gas reaches */
  double coldest, hottest; /* thermal speeds */
  double coldest_beam;     /* of gas too fast for steps that grow with v */
} Extent;

static Extent extent_of(const SteadyState *state, int first) {
  Extent extent = {HUGE_VAL, -HUGE_VAL, HUGE_VAL, 0, HUGE_VAL};
  for (int p = first; p < all_points(state); p++) {
    const Primitive gas = point_gas(&state->point[p]);
    const double speed = sqrt(gas.theta);
    extent.low = fmin(extent.low, gas.velocity - REACH * speed);
    extent.high = fmax(extent.high, gas.velocity + REACH * speed);
    extent.coldest = fmin(extent.coldest, speed);
    extent.hottest = fmax(extent.hottest, speed);
    if (fabs(gas.velocity) > 0.5 * speed) extent.coldest_beam = fmin(extent.coldest_beam, speed);
  }
  return extent;
}

static GridPlan uniform_plan(const SteadyState *state, GridPlan asked) {
  const Extent ends = extent_of(state, end_point(state, LEFT));
  const bool has_range = asked.low < asked.high;
  return grid_plan_with_spacing(GRID_UNIFORM, has_range ? asked.low : ends.low,
                                has_range ? asked.high : ends.high,
                                fmin(COARSEST_STEP * ends.coldest, SHOCK_STEP * ends.hottest));
}

static GridPlan graded_plan(const Problem *problem, const SteadyState *state, GridPlan asked) {
  const Extent extent = extent_of(state, 0);
  const double high = asked.low < asked.high ? asked.high : fmax(-extent.low, extent.high);
  const double knee = fmin(KNEE * extent.hottest, COARSEST_STEP / LOG_STEP * extent.coldest_beam);
  const double delta = steady_state_rarefaction(&problem->gas, state);
  const double least = forcing_acts(&problem->forcing) ? 1e-100 : NEGLIGIBLE;
  return grid_plan_graded(high, knee, extent.coldest * fmax(least, fmin(SLOWEST, delta)), LOG_STEP);
}

GridPlan velocities_for(const Problem *problem, const Ends *ends, const SteadyState *state,
                        GridPlan asked) {
  GridPlan plan = velocities_are_uniform(ends) ? uniform_plan(state, asked)
                                               : graded_plan(problem, state, asked);
  if (asked.nodes) plan.nodes = asked.nodes;
  return plan;
}

bool velocities_still_serve(GridPlan present, GridPlan wanted) {
  if (present.kind == GRID_UNIFORM) return true; /* it depends on the ends alone */
  const bool is_wide_enough = present.high > 0.92 * wanted.high;
  const bool is_fine_enough =
      present.knee < 1.2 * wanted.knee && present.slowest < 2 * wanted.slowest;
  const bool is_as_cheap = present.high < 1.5 * wanted.high && present.nodes < 1.5 * wanted.nodes;
  return is_wide_enough && is_fine_enough && is_as_cheap;
}

static double quadrature_error(const VelocityGrid *grid, Primitive gas) {
  const double scale = 1 / sqrt(gas.theta);
  double mass = 0, fourth = 0;
  for (int j = 0; j < grid->nodes; j++) {
    const double xi = (grid->v[j] - gas.velocity) * scale;
    const double share = grid->weight[j] * scale * exp(-0.5 * xi * xi) / sqrt(2 * M_PI);
    mass += share;
    fourth += share * xi * xi * xi * xi;
  }
  return fmax(fabs(mass - 1), fabs(fourth / 3 - 1));
}

double velocities_error(const VelocityGrid *grid, const SteadyState *state) {
  double error = 0;
  for (int p = MIDDLE_POINT; p < inner_points(state); p += POINTS)
    error = fmax(error, quadrature_error(grid, point_gas(&state->point[p])));
  for (Side side = LEFT; side < SIDES; side++)
    error = fmax(error, quadrature_error(grid, point_gas(&state->point[end_point(state, side)])));
  return error;
}
