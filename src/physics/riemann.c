/* The wave curves of Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, sections 3.1
 * and 4.2: the Rankine-Hugoniot relations across a shock, and the isentrope across a rarefaction.
 */
#include "physics/riemann.h"

#include <stdbool.h>

/* The velocity that `s` loses along its wave when its pressure is multiplied by `ratio`. */
static double velocity_change(const Gas *gas, Primitive s, double ratio) {
  const double gamma = gas_gamma(gas);
  if (ratio > 1) return (ratio - 1) * sqrt(2 * s.theta / ((gamma + 1) * ratio + gamma - 1));
  return 2 * sound_speed(gas, s) / (gamma - 1) * (pow(ratio, (gamma - 1) / (2 * gamma)) - 1);
}

Primitive riemann_behind_wave(const Gas *gas, Primitive s, double pressure, int direction) {
  const double gamma = gas_gamma(gas), ratio = pressure / (s.density * s.theta);
  const double k = (gamma - 1) / (gamma + 1);
  const double compression = ratio > 1 ? (ratio + k) / (k * ratio + 1) : pow(ratio, 1 / gamma);
  return (Primitive){s.density * compression,
                     s.velocity + direction * velocity_change(gas, s, ratio),
                     s.theta * ratio / compression, s.tangential_velocity};
}

/* Whether the two gases still run into each other once their waves have left this pressure. */
static bool still_approach(const Gas *gas, Primitive left, Primitive right, double pressure) {
  return riemann_behind_wave(gas, left, pressure, -1).velocity >
         riemann_behind_wave(gas, right, pressure, 1).velocity;
}

void riemann_star_states(const Gas *gas, Primitive left, Primitive right, Primitive star[2]) {
  const double p_left = left.density * left.theta, p_right = right.density * right.theta;
  const double approach = left.velocity - right.velocity;
  /* The lower bound stands for a vacuum. The upper one suits strong shocks, where the pressure
   * rises with the square of the approach. In weak ones it rises linearly, and may lie higher. */
  double low = 1e-12 * fmin(p_left, p_right);
  double high = fmax(p_left, p_right) + 2 * fmax(left.density, right.density) * approach * approach;
  while (still_approach(gas, left, right, high)) high *= 2;

  /* Bisection in log p; 60 halvings reach round-off. */
  double pressure = high;
  for (int halving = 0; halving < 60; halving++) {
    pressure = sqrt(low) * sqrt(high);
    if (still_approach(gas, left, right, pressure))
      low = pressure;
    else
      high = pressure;
  }
  star[0] = riemann_behind_wave(gas, left, pressure, -1);
  star[1] = riemann_behind_wave(gas, right, pressure, 1);
}

/* The gas at x = 0 when the contact moves to the right, so that only the left wave, from `ahead` to
 * `behind`, may lie there. Toro, section 4.5. */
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

Primitive riemann_state_at_origin(const Gas *gas, Primitive left, Primitive right) {
  Primitive star[2];
  riemann_star_states(gas, left, right, star);
  if (star[0].velocity >= 0) return sample_left_wave(gas, left, star[0]);
  return primitive_mirrored(
      sample_left_wave(gas, primitive_mirrored(right), primitive_mirrored(star[1])));
}

Primitive shock_downstream(const Gas *gas, Primitive upstream) {
  const double gamma = gas_gamma(gas), mach = upstream.velocity / sound_speed(gas, upstream);
  const double ratio = (2 * gamma * mach * mach - (gamma - 1)) / (gamma + 1);
  return riemann_behind_wave(gas, upstream, ratio * upstream.density * upstream.theta, -1);
}
