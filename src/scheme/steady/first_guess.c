#include "scheme/steady/first_guess.h"

#include "scheme/steady/grading.h"
#include "scheme/steady/outflow.h"

/* The guess and its mesh depend on each other, and a thin shock takes a few rounds to find. */
enum { MOST_ROUNDS = 8 };

/* Another round follows if a cell has more than this many times its share. */
static const double UNEVEN = 1.1;

static bool emits(const End *end) { return end->supplied + end->diffused > 0; }

/* An end that emits nothing is given the other's equilibrium, which asks for no more velocities. */
static Primitive end_state(const Ends *ends, Side side) {
  return ends->end[emits(&ends->end[side]) ? side : side_opposite(side)].state;
}

/* Navier-Stokes flow between the walls has uniform pressure and shear stress, and its temperature
 * is a parabola in the velocity (Illingworth, Proc. Camb. Phil. Soc. 46 (1950) 469). Here t goes
 * from 0 to 1 with the velocity, and x with the integral of the viscosity over t. */
static Primitive couette_gas(const Gas *gas, Primitive left, Primitive right, double t) {
  const double slide = right.tangential_velocity - left.tangential_velocity;
  const double friction = gas->prandtl * slide * slide / (gas_dof(gas) + 2);
  const double theta = left.theta + t * (right.theta - left.theta) + friction * t * (1 - t);
  return (Primitive){1 / theta, 0, theta, left.tangential_velocity + t * slide};
}

enum { COUETTE_STEPS = 64 };

/* Steps that are short at the walls. */
static double couette_step(int k) { return 0.5 - 0.5 * cos(M_PI * k / COUETTE_STEPS); }

/* That flow at unit pressure, with the walls moved back by their slip lengths: a mean free path
 * times (2 - alpha) / alpha, for the accommodation alpha. Returns its mass. */
static double set_couette_points(const Gas *gas, const Ends *ends, SteadyState *state) {
  const Primitive left = end_state(ends, LEFT), right = end_state(ends, RIGHT);
  const double start = state->face[0], length = state->face[state->cells] - start;
  double integral[COUETTE_STEPS + 1] = {0}, slip[SIDES], mass = 0;
  for (int k = 0; k < COUETTE_STEPS; k++) {
    const double t = couette_step(k), dt = couette_step(k + 1) - t;
    integral[k + 1] =
        integral[k] + dt * gas_viscosity(gas, couette_gas(gas, left, right, t + 0.5 * dt).theta);
  }
  const double path =
      gas_mean_free_path(gas, ends->mean_density, couette_gas(gas, left, right, 0.5).theta);
  for (Side side = LEFT; side < SIDES; side++)
    slip[side] = fmin(path, 10 * length) * (2 / fmax(1 - ends->end[side].mirrored, 1e-6) - 1);
  for (int p = 0, k = 0; p < inner_points(state); p++) {
    const double share =
        (point_place(state, p) - start + slip[LEFT]) / (length + slip[LEFT] + slip[RIGHT]);
    const double wanted = share * integral[COUETTE_STEPS];
    while (k + 1 < COUETTE_STEPS && integral[k + 1] < wanted) k++;
    const double part = (wanted - integral[k]) / (integral[k + 1] - integral[k]);
    const Primitive here =
        couette_gas(gas, left, right, (1 - part) * couette_step(k) + part * couette_step(k + 1));
    state->point[p] = point_of_gas(here);
    mass += point_length(state, p) * here.density;
  }
  return mass;
}

/* Its pressure gives the gap its mass, or is that of a reservoir. */
static void guess_between_walls(const Gas *gas, const Ends *ends, SteadyState *state) {
  const double length = state->face[state->cells] - state->face[0];
  const double mass = set_couette_points(gas, ends, state);
  double pressure = ends->mean_density * length / mass;
  for (Side side = LEFT; side < SIDES; side++)
    if (ends->kind == STEADY_OPEN && ends->end[side].supplied > 0)
      pressure = ends->end[side].state.density * ends->end[side].state.theta;
  for (int p = 0; p < inner_points(state); p++) state->point[p].of[LOG_DENSITY] += log(pressure);
  for (Side side = LEFT; side < SIDES; side++) {
    Point *wall = &state->point[end_point(state, side)];
    const double beside = state->point[point_beside_end(state, side)].of[LOG_THETA];
    if (ends->kind == STEADY_CLOSED || ends->end[side].supplied == 0)
      wall->of[LOG_DENSITY] = log(pressure) - 0.5 * (beside + wall->of[LOG_THETA]);
  }
}

/* What the molecules of an equilibrium hold that fly away from that end. */
static Conserved half_maxwellian(const Gas *gas, Primitive s, Side side) {
  const double inward = side == LEFT ? 1 : -1, speed = sqrt(s.theta), mach = s.velocity / speed;
  const double share = 0.5 * erfc(-inward * mach * M_SQRT1_2);
  const double edge = inward * s.density * speed * exp(-0.5 * mach * mach) / sqrt(2 * M_PI);
  Conserved half = conserved_of(gas, s);
  for (int k = 0; k < QUANTITIES; k++) half.of[k] *= share;
  half.of[MOMENTUM] += edge;
  half.of[ENERGY] += 0.5 * s.velocity * edge;
  return half;
}

/* The flow without collisions, in which the two ends' molecules pass through each other. */
static void guess_free_flow(const Gas *gas, const Ends *ends, SteadyState *state) {
  Conserved sum = {0};
  for (Side side = LEFT; side < SIDES; side++) {
    const End *end = &ends->end[side];
    const Conserved half = half_maxwellian(gas, end->state, side);
    for (int k = 0; k < QUANTITIES; k++) sum.of[k] += end->supplied * half.of[k];
  }
  const Point mixture = point_of_gas(primitive_of(gas, sum));
  for (int p = 0; p < inner_points(state); p++) state->point[p] = mixture;
}

/* The gas `s`, with the stress and the heat flux that give it the fluxes of `equilibrium`. */
static Point point_with_fluxes(const Gas *gas, Primitive s, Primitive equilibrium) {
  const double mass_flux = equilibrium.density * equilibrium.velocity;
  const double gain = equilibrium.velocity - s.velocity, heat = equilibrium.theta - s.theta;
  Point point = point_of_gas(s);
  point.of[STRESS] =
      mass_flux * gain + equilibrium.density * equilibrium.theta - s.density * s.theta;
  point.of[HEAT_FLUX] =
      0.5 * mass_flux * ((gas_dof(gas) + 2) * heat + gain * (equilibrium.velocity + s.velocity)) -
      s.velocity * point.of[STRESS];
  return point;
}

/* The mixture of the two ends' equilibria of Mott-Smith, Phys. Rev. 82 (1951) 885. Its thickness is
 * that of Taylor's weak shock, with the viscosity and the speed of the gas behind it. */
static void guess_shock(const Gas *gas, const Ends *ends, SteadyState *state) {
  const Primitive left = ends->end[LEFT].state, right = ends->end[RIGHT].state;
  const Primitive hot = ends->end[ends->anchor].state;
  const double gamma = gas_gamma(gas), viscosity = gas_viscosity(gas, hot.theta);
  const double diffusion = viscosity * (2 - 2 / gas_dof(gas) + (gamma - 1) / gas->prandtl);
  const double jump =
      fabs(left.velocity - right.velocity) / fmax(fabs(left.velocity), fabs(right.velocity));
  const double thickness = 8 * diffusion / ((gamma + 1) * fabs(hot.density * hot.velocity) * jump);
  const Conserved a = conserved_of(gas, left), b = conserved_of(gas, right);
  for (int p = 0; p < inner_points(state); p++) {
    const double share =
        0.5 + 0.5 * tanh(2 * (point_place(state, p) - ends->shock_place) / thickness);
    Conserved mixture;
    for (int k = 0; k < QUANTITIES; k++) mixture.of[k] = a.of[k] + share * (b.of[k] - a.of[k]);
    state->point[p] = point_with_fluxes(gas, primitive_of(gas, mixture), left);
  }
}

/* The gas that the waves leave behind. Any other would start a shock that may not find its way out.
 */
static void guess_before_outflow(const Gas *gas, const Ends *ends, SteadyState *state) {
  const Point staying = point_of_gas(outflow_estimate(gas, ends));
  for (int p = 0; p < inner_points(state); p++) state->point[p] = staying;
  state->point[end_point(state, ends_outflow_side(ends))] = staying;
}

static void guess_points(const Gas *gas, const Ends *ends, SteadyState *state) {
  const End *end = ends->end;
  for (Side side = LEFT; side < SIDES; side++)
    state->point[end_point(state, side)] = point_of_gas(end_state(ends, side));
  if (ends->kind == STEADY_SHOCK)
    guess_shock(gas, ends, state);
  else if (ends->kind == STEADY_CLOSED || end_keeps_mass(&end[LEFT]) || end_keeps_mass(&end[RIGHT]))
    guess_between_walls(gas, ends, state);
  else if (ends_have_outflow(ends))
    guess_before_outflow(gas, ends, state);
  else
    guess_free_flow(gas, ends, state);
}

bool first_guess(const Gas *gas, const Ends *ends, SteadyState *state) {
  if (ends->kind == STEADY_UNIFORM) {
    for (int p = 0; p < all_points(state); p++)
      state->point[p] = point_of_gas(ends->end[LEFT].state);
    return true;
  }
  guess_points(gas, ends, state);
  for (int round = 0; round < MOST_ROUNDS; round++) {
    bool moved;
    if (!grade_mesh(gas, ends, UNEVEN, state, &moved)) return false;
    if (!moved) break;
    guess_points(gas, ends, state);
  }
  return true;
}
