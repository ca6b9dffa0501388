#include "scheme/steady/outflow.h"

#include "physics/riemann.h"

/* Weak evaporation takes a relative fall in pressure of 2.13 u / sqrt(2 theta) when solved with
 * BGK, and of sqrt(pi) times the same in Schrage's approximation. This is their ratio. */
static const double LAYER_RESISTANCE = 1.2;

/* Turns the gas into the frame in which the source is on the left, or back. */
static Primitive seen_from_source(const Ends *ends, Primitive gas) {
  return ends_outflow_side(ends) == RIGHT ? gas : primitive_mirrored(gas);
}

static Primitive far_gas(const Ends *ends) {
  return seen_from_source(ends, ends->end[ends_outflow_side(ends)].state);
}

Primitive outflow_equilibrium(const Gas *gas, const Ends *ends, Primitive inside) {
  return seen_from_source(
      ends, riemann_state_at_origin(gas, seen_from_source(ends, inside), far_gas(ends)));
}

/* The mass flux of the molecules of an equilibrium that fly to the right. */
static double one_way_flux(Primitive s) {
  const double speed = sqrt(s.theta), mach = s.velocity / speed;
  return s.density * speed *
         (exp(-0.5 * mach * mach) / sqrt(2 * M_PI) + 0.5 * mach * erfc(-mach * M_SQRT1_2));
}

/* The gas at the source's temperature that has the pressure and the Mach number of `s`, or else is
 * sonic: no Knudsen layer speeds gas up beyond that. */
static Primitive at_source_temperature(const Gas *gas, Primitive source, Primitive s) {
  const double mach = fmin(s.velocity / sound_speed(gas, s), 1);
  return (Primitive){s.density * s.theta / source.theta, mach * sound_speed(gas, source),
                     source.theta, source.tangential_velocity};
}

/* The gas beside the source. In Schrage's approximation the equilibrium carries as much mass away
 * from the source as that sends in. Its pressure is that behind the wave that runs into the gas far
 * away, and follows by bisection of its logarithm. */
static Primitive beside_source(const Gas *gas, const End *end, Primitive source, Primitive far) {
  const double emitted = end->supplied * one_way_flux(source);
  double low = 1e-30 * far.density * far.theta, high = 1e30 * far.density * far.theta;
  Primitive behind = far, beside = far;
  for (int halving = 0; halving < 60; halving++) {
    const double pressure = sqrt(low) * sqrt(high);
    behind = riemann_behind_wave(gas, far, pressure, 1);
    /* Gas that evaporates is on the source's side of the contact. */
    if (behind.velocity > 0)
      behind = (Primitive){pressure / source.theta, behind.velocity, source.theta};
    beside = at_source_temperature(gas, source, behind);
    Primitive faster = beside;
    faster.velocity = source.velocity + LAYER_RESISTANCE * (beside.velocity - source.velocity);
    const double returned = end->diffused * one_way_flux(primitive_mirrored(faster));
    if (one_way_flux(faster) < emitted + returned)
      low = pressure;
    else
      high = pressure;
  }
  return behind.velocity > 0 ? beside : behind;
}

/* A supersonic inflow is slowed by a shock, as in Euler's equations. */
Primitive outflow_estimate(const Gas *gas, const Ends *ends) {
  const End *end = &ends->end[side_opposite(ends_outflow_side(ends))];
  const Primitive source = seen_from_source(ends, end->state), far = far_gas(ends);
  const bool is_supersonic = source.velocity > sound_speed(gas, source);
  const Primitive beside = is_supersonic ? source : beside_source(gas, end, source, far);
  return seen_from_source(ends, riemann_state_at_origin(gas, beside, far));
}

/* The point at which the stress and the heat flux are least. */
static int nearest_to_equilibrium(const SteadyState *state) {
  int nearest = 0;
  double least = HUGE_VAL;
  for (int p = 0; p < inner_points(state); p++) {
    const Point *point = &state->point[p], units = point_units(point);
    const double departure =
        hypot(point->of[STRESS] / units.of[STRESS], point->of[HEAT_FLUX] / units.of[HEAT_FLUX]);
    if (departure < least) {
      least = departure;
      nearest = p;
    }
  }
  return nearest;
}

static double mach_from_source(const Gas *gas, const Ends *ends, const Point *point) {
  const Primitive s = seen_from_source(ends, point_gas(point));
  return s.velocity / sound_speed(gas, s);
}

/* Gas is sonic if its Mach number is 1 to within this. */
static const double SONIC = 1e-4;

/* The estimate's Mach number is over this wherever the true one is 1. */
static const double NEARLY_SONIC = 0.85;

bool outflow_may_choke(const Gas *gas, const Ends *ends) {
  const Point source = point_of_gas(ends->end[side_opposite(ends_outflow_side(ends))].state);
  const Point estimate = point_of_gas(outflow_estimate(gas, ends));
  return mach_from_source(gas, ends, &source) <= 1 &&
         mach_from_source(gas, ends, &estimate) > NEARLY_SONIC;
}

bool outflow_is_choked(const Gas *gas, const Ends *ends, const SteadyState *state) {
  const Side side = ends_outflow_side(ends);
  const Point *beyond = &state->point[end_point(state, side)];
  const Primitive inside = point_gas(&state->point[point_beside_end(state, side)]);
  return mach_from_source(gas, ends, beyond) > 1 - SONIC &&
         primitive_difference(outflow_equilibrium(gas, ends, inside), point_gas(beyond)) < SONIC;
}

/* Lax's condition: across a shock at rest, u - c or u + c falls through zero. */
bool outflow_holds_shock(const Gas *gas, const Ends *ends, const SteadyState *state) {
  const double inner = mach_from_source(gas, ends, &state->point[nearest_to_equilibrium(state)]);
  const double outer =
      mach_from_source(gas, ends, &state->point[end_point(state, ends_outflow_side(ends))]);
  return (inner > 1 && outer < 1 - SONIC) || (inner > -1 && outer < -1 - SONIC);
}

void outflow_clear(const Gas *gas, const Ends *ends, SteadyState *state) {
  const Side side = ends_outflow_side(ends);
  const int first = nearest_to_equilibrium(state), step = side == RIGHT ? 1 : -1;
  const Point beyond =
      point_of_gas(outflow_equilibrium(gas, ends, point_gas(&state->point[first])));
  for (int p = first; p >= 0 && p < inner_points(state); p += step) state->point[p] = beyond;
  state->point[end_point(state, side)] = beyond;
}
