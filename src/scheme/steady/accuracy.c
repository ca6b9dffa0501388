#include "scheme/steady/accuracy.h"

#include "scheme/steady/results.h"

double accuracy_largest_jump(const Iteration *iteration) {
  const SteadyState *found = &iteration->sweep.found;
  double largest = 0;
  for (int i = 1; i < found->cells; i++) {
    const Point before = steady_state_in_cell(found, i - 1, 1);
    const Point after = steady_state_in_cell(found, i, 0);
    largest = fmax(largest, primitive_difference(point_gas(&before), point_gas(&after)));
  }
  return largest / iteration_strength(iteration);
}

/* Between the same states, parabolas through different Maxwellians still differ in shape. Where a
 * cell's rarefaction parameter times the fourth power of the change across it is below this, that
 * has cost under 1e-4 in flows up to delta = 1e7. */
static const double THICK = 1e-3;

bool accuracy_has_thick_cell(const Iteration *iteration) {
  const SteadyState *found = &iteration->sweep.found;
  for (int i = 0; i < found->cells; i++) {
    const Point *first = &found->point[(ptrdiff_t)POINTS * i];
    const double change = primitive_difference(point_gas(first), point_gas(first + LAST_POINT));
    const double delta =
        cell_width(found, i) * point_rarefaction(&iteration->problem.gas, first + MIDDLE_POINT);
    if (delta * pow(change, 4) > THICK) return true;
  }
  return false;
}

/* The fluxes are made pressures by the thermal speed at the end. The pressure itself is left out,
 * and so is the round-off of the one-way fluxes of mass and energy. */
static double flux_difference(const Iteration *one, const Iteration *other, Side side) {
  const SteadyState *found = &one->sweep.found;
  const Primitive gas = point_gas(&found->point[point_beside_end(found, side)]);
  const double speed = sqrt(gas.theta);
  const Conserved a = results_end_flux(one, side), b = results_end_flux(other, side);
  const Conserved scale = {{[MASS] = speed, [ENERGY] = 1 / speed, [TANGENTIAL] = 1}};
  const double delta = steady_state_rarefaction(&one->problem.gas, found);
  const double least = 0.01 * gas.density * gas.theta * iteration_strength(one) / (1 + delta);
  const double noise = 2 * gas.density * gas.theta * iteration_round_off(other) / (1 + delta);
  double largest = least, difference = 0;
  for (int k = 0; k < QUANTITIES; k++) {
    largest = fmax(largest, scale.of[k] * fabs(b.of[k]));
    difference =
        fmax(difference, scale.of[k] * fabs(a.of[k] - b.of[k]) - (k == TANGENTIAL ? 0 : noise));
  }
  return difference / largest;
}

/* The tangential velocity has a distribution of its own, and none of the others' round-off. */
static double difference_beyond_round_off(Primitive a, Primitive b, double round_off) {
  const double along = fabs(a.tangential_velocity - b.tangential_velocity) / sqrt(a.theta);
  return fmax(along, primitive_difference(a, b) - round_off);
}

double accuracy_mesh_error(const Iteration *coarse, const Iteration *halved) {
  const SteadyState *found = &coarse->sweep.found;
  const double round_off = iteration_round_off(halved);
  double largest = 0;
  for (int i = 0; i < found->cells; i++) {
    const Primitive whole = steady_state_mean_gas(found, i, 1);
    const Primitive halves = steady_state_mean_gas(&halved->sweep.found, 2 * i, 2);
    largest = fmax(largest, difference_beyond_round_off(whole, halves, round_off));
  }
  largest /= iteration_strength(coarse);
  for (Side side = LEFT; side < SIDES; side++)
    if (coarse->ends.end[side].has_layer)
      largest = fmax(largest, flux_difference(coarse, halved, side));
  return largest;
}

/* Whether all that drives the flow is a force along the walls. */
static bool is_channel_flow(const Iteration *iteration) {
  const End *left = &iteration->ends.end[LEFT], *right = &iteration->ends.end[RIGHT];
  return iteration->ends.kind == STEADY_CLOSED && forcing_acts(&iteration->problem.forcing) &&
         (left->mirrored == 1 || right->mirrored == 1 ||
          primitive_difference(left->state, right->state) == 0);
}

/* The round-off of the tangential velocity is in proportion to that velocity, however small. But
 * the round-off of the other unknowns ends the iteration, and its last change is then left. */
static double round_off_along_channel(const Iteration *iteration) {
  const SteadyState *state = &iteration->state;
  const double round_off = iteration_round_off(iteration);
  const double first = state->point[0].of[TANGENTIAL_VELOCITY];
  double error = 0, variation = 0;
  for (int p = 0; p < inner_points(state); p++) {
    const double w = state->point[p].of[TANGENTIAL_VELOCITY];
    error = fmax(error, round_off * fabs(w) + fabs(iteration->change[p].of[TANGENTIAL_VELOCITY]));
    variation = fmax(variation, fabs(w - first));
  }
  return error / variation;
}

double accuracy_round_off(const Iteration *iteration) {
  const double share = iteration_round_off(iteration) / iteration_strength(iteration);
  return is_channel_flow(iteration) ? fmin(share, round_off_along_channel(iteration)) : share;
}

double accuracy_mismatch_at_end(const Iteration *iteration, Side side) {
  const SteadyState *found = &iteration->sweep.found;
  const End *end = &iteration->ends.end[side];
  const Point *inside = &found->point[point_beside_end(found, side)];
  const Primitive beyond =
      end->is_outflow ? point_gas(&found->point[end_point(found, side)]) : end->state;
  const Point units = point_units(inside);
  double mismatch = primitive_difference(point_gas(inside), beyond);
  for (int n = STRESS; n <= HEAT_FLUX; n++)
    mismatch = fmax(mismatch, fabs(inside->of[n]) / units.of[n]);
  return mismatch / iteration_strength(iteration);
}
