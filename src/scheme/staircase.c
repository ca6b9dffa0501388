#include "scheme/staircase.h"

#include "scheme/extremes.h"

/* Stairs of width s leave a mean error of s / 4 times the jump, over the length of the domain.
 * These are widths as a share of that length: one that the grid is chosen for, and one that is
 * warned of. */
static const double STAIR_AIMED_AT = 0.002, STAIR_WARNED = 0.02;

/* The gas that enters at an end, where the initial gas is `inside`. */
static Primitive entering_gas(const Boundary *boundary, Primitive inside, Primitive opposite) {
  Primitive gas = boundary_state_beyond(boundary, inside, opposite);
  if (!boundary_is_thermal_wall(boundary)) return gas;
  gas.theta = boundary->state.theta;
  gas.tangential_velocity = boundary->state.tangential_velocity;
  return gas;
}

double initial_variation(const Problem *problem, const Primitive *states, int count) {
  const Primitive first = states[0], last = states[count - 1];
  double variation = 0;
  for (int k = 0; k < extremes_count(problem); k++) {
    const Problem held = extremes_problem(problem, k);
    const Primitive left = entering_gas(&held.boundary[LEFT], first, last);
    const Primitive right = entering_gas(&held.boundary[RIGHT], last, first);
    variation = fmax(variation,
                     fmax(primitive_difference(first, left), primitive_difference(first, right)));
  }
  for (int k = 1; k < count; k++)
    variation = fmax(variation, primitive_difference(first, states[k]));
  return variation > 1e-12 ? variation : 0;
}

/* Of the initial gas, between the gas that enters on the `left` and on the `right`. A jump counts
 * as one cell wide. */
static double steepest_slope(const Problem *problem, const double *x, const Primitive *states,
                             int count, bool stepwise, Primitive left, Primitive right) {
  const double dx = mesh_step(&problem->mesh);
  double steepest = fmax(primitive_difference(states[0], left) / dx,
                         primitive_difference(right, states[count - 1]) / dx);
  for (int k = 1; k < count; k++) {
    const double distance = !stepwise && x[k] > x[k - 1] ? x[k] - x[k - 1] : dx;
    steepest = fmax(steepest, primitive_difference(states[k], states[k - 1]) / distance);
  }
  return steepest;
}

static FreeFlight flight_with_constant_ends(const Problem *problem, const double *x,
                                            const Primitive *states, int count, bool stepwise) {
  const Gas *gas = &problem->gas;
  const Primitive first = states[0], last = states[count - 1];
  const Primitive left = entering_gas(&problem->boundary[LEFT], first, last);
  const Primitive right = entering_gas(&problem->boundary[RIGHT], last, first);
  double collision_time = fmax(gas_collision_time(gas, left.density, left.theta),
                               gas_collision_time(gas, right.density, right.theta));
  double coldest = fmin(left.theta, right.theta);
  for (int k = 0; k < count; k++) {
    collision_time =
        fmax(collision_time, gas_collision_time(gas, states[k].density, states[k].theta));
    coldest = fmin(coldest, states[k].theta);
  }
  double narrowest = HUGE_VAL;
  if (stepwise)
    for (int k = 1; k < count - 1; k++) narrowest = fmin(narrowest, x[k] - x[k - 1]);
  const double steepest = steepest_slope(problem, x, states, count, stepwise, left, right);
  const double variation = initial_variation(problem, states, count);
  /* A pulse has harmonics down to about a sixth of the width that its steepest slope gives.
   * The slowest mode of any collision model relaxes at Pr / tau. */
  return (FreeFlight){variation > 0 ? variation / steepest / 6 : HUGE_VAL,
                      collision_time / fmin(gas->prandtl, 1), sqrt(coldest), narrowest};
}

/* An end that changes counts as if it jumped to each of its extremes. */
FreeFlight free_flight_of(const Problem *problem, const double *x, const Primitive *states,
                          int count, bool stepwise) {
  FreeFlight worst = {HUGE_VAL, 0, HUGE_VAL, HUGE_VAL};
  for (int k = 0; k < extremes_count(problem); k++) {
    const Problem held = extremes_problem(problem, k);
    const FreeFlight flight = flight_with_constant_ends(&held, x, states, count, stepwise);
    worst = (FreeFlight){fmin(worst.feature_width, flight.feature_width),
                         fmax(worst.collision_time, flight.collision_time),
                         fmin(worst.thermal_speed, flight.thermal_speed), flight.narrowest_region};
  }
  return worst;
}

/* The spacing that leaves stairs of the width `share` at this time, or stairs that do not show. */
static double spacing_at(const Problem *problem, FreeFlight flight, double time, double share) {
  const double length = mesh_length(&problem->mesh), dx = mesh_step(&problem->mesh);
  /* A region under a tenth of the domain spreads thin, and its stairs count for that much more. */
  const double dilution = fmax(fmin(flight.narrowest_region / (0.1 * length), 1), 0.1);
  const double allowed = dilution * share * exp(time / flight.collision_time);
  /* The fifth-order flux damps a wave at the rate |v| (k dx)^6 / (60 dx), which smooths stairs. */
  const double smoothed = dx * fmax(2.5, 4 * pow(flight.thermal_speed * time / (60 * dx), 1.0 / 6));
  const double hidden_width = fmax(fmax(dilution * smoothed, 0.5 * dx), flight.feature_width);
  const double spacing = fmax(hidden_width, allowed * length) / time;
  const bool recirculates = boundary_returns_molecules(&problem->boundary[LEFT]) &&
                            boundary_returns_molecules(&problem->boundary[RIGHT]);
  if (recirculates) return spacing;
  /* Otherwise the error is at most that of one node: a tenth of spacing / thermal speed. With
   * diffuse walls the nodes of the slow molecules, which are the ones left, lie closer. */
  const double closeness = problem_needs_half_range(problem) ? 8 : 1;
  return fmax(spacing, 2 * closeness * allowed * flight.thermal_speed);
}

double staircase_free_spacing(const Problem *problem, FreeFlight flight, double duration) {
  double spacing = HUGE_VAL;
  if (flight.collision_time == 0 || duration == 0) return spacing;
  /* Stairs widen for about a collision time, and then fade. */
  for (int tenths = 5; tenths <= 100; tenths++) {
    const double time = fmin(0.1 * tenths * flight.collision_time, duration);
    spacing = fmin(spacing, spacing_at(problem, flight, time, STAIR_AIMED_AT));
  }
  return spacing;
}

bool staircase_shows(const Problem *problem, FreeFlight flight, double time) {
  if (problem->model == MODEL_FLUID || flight.collision_time == 0 || time == 0) return false;
  /* The factor keeps a grid that was chosen for the mesh's smoothing clear of the warning. */
  return problem->grid.spacing > 1.5 * spacing_at(problem, flight, time, STAIR_WARNED / 1.5);
}
