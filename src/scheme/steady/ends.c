#include "scheme/steady/ends.h"

#include "physics/riemann.h"

/* States that differ by less are the same but for round-off. */
static const double SAME_GAS = 1e-12;

/* Two reservoirs hold a shock if they meet its jump conditions to the digits that a user types. */
static const double SAME_FLUX = 1e-4;

#define NO_STEADY_STATE "the case has no steady state: "
#define NOT_SOLVED "-steady does not solve "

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
    return NO_STEADY_STATE
        "no wall holds back the gas that is driven along the channel; make one diffuse";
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
    return NOT_SOLVED "a shock that the ends hold if the initial state has no place for it; start "
                      "from their two states";
  ends->kind = STEADY_SHOCK;
  ends->anchor = downstream;
  ends->shock_place = problem->mesh.left + share_on_left * mesh_length(&problem->mesh);
  for (Side side = LEFT; side < SIDES; side++)
    ends->end[side] = (End){.supplied = 1, .state = ends->end[side].state};
  return NULL;
}

/* Without a wall or a reservoir, the gas that stays is that of the Riemann problem between the
 * gases far away. A contact at rest does not run off: it spreads by diffusion. */
static const char *let_waves_run_off(const Gas *gas, Primitive left, Primitive right, Ends *ends) {
  /* Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, section 4.6. */
  const double left_front = left.velocity + gas_dof(gas) * sound_speed(gas, left);
  const double right_front = right.velocity - gas_dof(gas) * sound_speed(gas, right);
  if (left_front <= 0 && right_front >= 0)
    return NO_STEADY_STATE
        "all the gas leaves through the outflow; make an end an inflow or evaporating";
  Primitive star[2];
  riemann_star_states(gas, left, right, star);
  const double contact = primitive_difference(star[0], star[1]);
  const double speed = fabs(star[0].velocity) / sqrt(fmax(star[0].theta, star[1].theta));
  if (left_front > right_front && contact > SAME_GAS && speed < SAME_FLUX * fmin(contact, 1))
    return NOT_SOLVED "a contact at rest between two outflows, which spreads for ever; make one an "
                      "inflow or a wall, or march in time";
  return make_uniform(riemann_state_at_origin(gas, left, right), ends);
}

static const char *face_outflow(const Problem *problem, Ends *ends) {
  const Side side = ends_outflow_side(ends);
  const End *other = &ends->end[side_opposite(side)];
  if (forcing_acts(&problem->forcing))
    return NOT_SOLVED "a force with an outflow, beyond which it drives the gas for ever; make that "
                      "end a wall, or march in time";
  if (end_is_vacuum(other))
    return NOT_SOLVED "an outflow opposite a vacuum; make the outflow an inflow, or march in time";
  if (other->supplied == 0 && other->diffused > 0)
    return NOT_SOLVED "an outflow opposite a diffuse wall, whose heat and friction spread for "
                      "ever; make the outflow an inflow or a wall, or march in time";
  Primitive gas[SIDES] = {ends->end[LEFT].state, ends->end[RIGHT].state};
  if (other->mirrored == 1) gas[side_opposite(side)] = primitive_mirrored(gas[side]);
  if (other->mirrored == 1 || other->is_outflow)
    return let_waves_run_off(&problem->gas, gas[LEFT], gas[RIGHT], ends);
  /* A supersonic inflow that sweeps all waves out has no Knudsen layer. */
  const Primitive staying = riemann_state_at_origin(&problem->gas, gas[LEFT], gas[RIGHT]);
  const double outward_velocity = side == RIGHT ? staying.velocity : -staying.velocity;
  if (outward_velocity > sound_speed(&problem->gas, staying) &&
      primitive_difference(staying, other->state) == 0)
    return make_uniform(staying, ends);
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
    if (meet_in_shock(&problem->gas, primitive_mirrored(right->state),
                      primitive_mirrored(left->state)))
      return hold_shock(problem, LEFT, ends);
  }
  return ends_have_outflow(ends) ? face_outflow(problem, ends) : NULL;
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
    return NO_STEADY_STATE
        "all the gas leaves into the vacuum; make the other end an inflow or evaporating";
  if (end_keeps_mass(left) && is_in_equilibrium(problem, left, right))
    return make_uniform(right->state, ends);
  if (end_keeps_mass(right) && is_in_equilibrium(problem, right, left))
    return make_uniform(left->state, ends);
  return open_both(problem, ends);
}
