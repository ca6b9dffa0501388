#include "scheme/steady/ends.h"

#include "physics/riemann.h"

/* States that differ by less are the same but for round-off. */
static const double SAME_GAS = 1e-12;

/* Two reservoirs hold a shock if they meet its jump conditions to the digits that a user types. */
static const double SAME_FLUX = 1e-4;

static End end_of_boundary(const Boundary *boundary, Primitive gas_there) {
  const double share = boundary->accommodation;
  End end = {.state = boundary->state, .has_layer = true};
  switch (boundary->kind) {
  case BOUNDARY_OUTFLOW:
    return (End){.supplied = 1, .state = gas_there, .is_outflow = true, .has_layer = true};
  case BOUNDARY_INFLOW:
    end.supplied = 1;
    return end;
  case BOUNDARY_EVAPORATING:
    end.supplied = share;
    end.diffused = 1 - share;
    return end;
  case BOUNDARY_DIFFUSE:
    end.mirrored = 1 - share;
    end.diffused = share;
    end.has_layer = share > 0;
    return end;
  case BOUNDARY_VACUUM:
    return end;
  default:
    return (End){.mirrored = 1, .state = gas_there};
  }
}

static const char *make_uniform(Primitive gas, Ends *ends) {
  ends->kind = STEADY_UNIFORM;
  for (Side side = LEFT; side < SIDES; side++) ends->end[side] = (End){.supplied = 1, .state = gas};
  return NULL;
}

/* Gas between mirrors or periodic ends keeps its energy, and all momentum that no wall turns. */
static const char *close_without_friction(const Problem *problem, Conserved mean, Ends *ends) {
  if (forcing_acts(&problem->forcing))
    return "no wall holds back the gas that is driven along the channel; make one diffuse";
  if (problem->boundary[LEFT].kind != BOUNDARY_PERIODIC) mean.of[MOMENTUM] = 0;
  return make_uniform(primitive_of(&problem->gas, mean), ends);
}

/* The equilibrium of a wall that keeps mass, at this density. */
static Primitive wall_gas(const End *end, double density) {
  return (Primitive){density, 0, end->state.theta, end->state.tangential_velocity};
}

static const char *close_gap(const Problem *problem, Ends *ends) {
  const End *left = &ends->end[LEFT], *right = &ends->end[RIGHT];
  const Primitive one = wall_gas(left->diffused > 0 ? left : right, ends->mean_density);
  const Primitive other = wall_gas(right->diffused > 0 ? right : left, ends->mean_density);
  if (primitive_difference(one, other) == 0 && !forcing_acts(&problem->forcing))
    return make_uniform(one, ends);
  ends->kind = STEADY_CLOSED;
  ends->anchor = ends->end[LEFT].diffused > ends->end[RIGHT].diffused ? LEFT : RIGHT;
  for (Side side = LEFT; side < SIDES; side++) ends->end[side].state.density = ends->mean_density;
  End *anchor = &ends->end[ends->anchor];
  anchor->supplied = anchor->diffused;
  anchor->diffused = 0;
  return NULL;
}

/* Whether the gas that the other end supplies is in equilibrium with the wall. */
static bool is_in_equilibrium(const Problem *problem, const End *wall, const End *other) {
  const Primitive at_wall = wall_gas(wall->diffused > 0 ? wall : other, other->state.density);
  return primitive_difference(at_wall, other->state) < SAME_GAS && !forcing_acts(&problem->forcing);
}

static Primitive mirror_image(Primitive gas) {
  gas.velocity = -gas.velocity;
  return gas;
}

/* Whether a shock at rest leads from `upstream`, on the left, to `downstream`. */
static bool meet_in_shock(const Gas *gas, Primitive upstream, Primitive downstream) {
  if (upstream.velocity <= sound_speed(gas, upstream)) return false;
  const double mismatch = primitive_difference(shock_downstream(gas, upstream), downstream);
  return mismatch < SAME_FLUX * primitive_difference(upstream, downstream);
}

static const char *hold_shock(const Problem *problem, Side downstream, Ends *ends) {
  const double left = ends->end[LEFT].state.density, right = ends->end[RIGHT].state.density;
  const double share_on_left = (ends->mean_density - right) / (left - right);
  if (!(share_on_left > 0 && share_on_left < 1))
    return "the ends hold a shock, but the initial state has no place for it; start from their "
           "two states";
  ends->kind = STEADY_SHOCK;
  ends->anchor = downstream;
  ends->shock_place =
      problem->mesh.left + share_on_left * (problem->mesh.right - problem->mesh.left);
  for (Side side = LEFT; side < SIDES; side++)
    ends->end[side] = (End){.supplied = 1, .state = ends->end[side].state};
  return NULL;
}

static const char *open_both(const Problem *problem, Ends *ends) {
  const End *left = &ends->end[LEFT], *right = &ends->end[RIGHT];
  const bool is_forced = forcing_acts(&problem->forcing);
  if (left->supplied > 0 && right->supplied > 0 && !is_forced &&
      primitive_difference(left->state, right->state) < SAME_GAS)
    return make_uniform(left->state, ends);
  if (left->supplied == 1 && right->supplied == 1 && !is_forced) {
    if (meet_in_shock(&problem->gas, left->state, right->state))
      return hold_shock(problem, RIGHT, ends);
    if (meet_in_shock(&problem->gas, mirror_image(right->state), mirror_image(left->state)))
      return hold_shock(problem, LEFT, ends);
  }
  if ((left->is_outflow || end_is_vacuum(left)) && (right->is_outflow || end_is_vacuum(right)))
    return "neither end holds the gas, so its waves spread for ever; make one an inflow or a wall";
  if ((left->is_outflow || right->is_outflow) && is_forced)
    return "the gas beyond the outflow is driven along the channel for ever; make that end a wall";
  return NULL;
}

const char *ends_of_problem(const Problem *problem, const InitialGas *initial, Ends *ends) {
  *ends = (Ends){STEADY_OPEN, .mean_density = initial->mean.of[MASS]};
  for (Side side = LEFT; side < SIDES; side++)
    ends->end[side] = end_of_boundary(&problem->boundary[side], initial->end[side]);
  const End *left = &ends->end[LEFT], *right = &ends->end[RIGHT];
  if (left->mirrored == 1 && right->mirrored == 1)
    return close_without_friction(problem, initial->mean, ends);
  if (end_keeps_mass(left) && end_keeps_mass(right)) return close_gap(problem, ends);
  if (left->supplied == 0 && right->supplied == 0)
    return "all the gas leaves into the vacuum; make the other end an inflow or evaporating";
  if (end_keeps_mass(left) && is_in_equilibrium(problem, left, right))
    return make_uniform(right->state, ends);
  if (end_keeps_mass(right) && is_in_equilibrium(problem, right, left))
    return make_uniform(left->state, ends);
  if ((end_keeps_mass(left) && right->is_outflow) || (end_keeps_mass(right) && left->is_outflow))
    return "what the wall does to the gas spreads for ever through the outflow; make that end an "
           "inflow or a wall";
  return open_both(problem, ends);
}

/* The gas at x = 0 when the contact moves to the right, so that only the left wave, from `ahead` to
 * `behind`, may lie there. Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, 4.5. */
static Primitive sample_left_wave(const Gas *gas, Primitive ahead, Primitive behind) {
  const double gamma = gas_gamma(gas), c = sound_speed(gas, ahead);
  const double ratio = behind.density * behind.theta / (ahead.density * ahead.theta);
  const double mach = sqrt(((gamma + 1) * fmax(ratio, 1) + gamma - 1) / (2 * gamma));
  if (ahead.velocity >= mach * c) return ahead;
  if (ratio > 1 || behind.velocity <= sound_speed(gas, behind)) return behind;
  const double sonic = (2 * c + (gamma - 1) * ahead.velocity) / (gamma + 1);
  return (Primitive){ahead.density * pow(sonic / c, gas_dof(gas)), sonic, sonic * sonic / gamma,
                     ahead.tangential_velocity};
}

Primitive ends_beyond_outflow(const Gas *gas, const Ends *ends, Side side, Primitive inside) {
  const Primitive far = ends->end[side].state;
  const Primitive left = side == LEFT ? far : inside, right = side == LEFT ? inside : far;
  Primitive star[2];
  riemann_star_states(gas, left, right, star);
  if (star[0].velocity >= 0) return sample_left_wave(gas, left, star[0]);
  return mirror_image(sample_left_wave(gas, mirror_image(right), mirror_image(star[1])));
}
