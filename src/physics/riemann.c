/* The wave curves of Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, sections 3.1
 * and 4.2: the Rankine-Hugoniot relations across a shock, and the isentrope across a rarefaction.
 */
#include "physics/riemann.h"

/* The velocity that `s` loses along its wave when its pressure is multiplied by `ratio`. */
static double velocity_change(const Gas *gas, Primitive s, double ratio) {
  const double gamma = gas_gamma(gas);
  if (ratio > 1) return (ratio - 1) * sqrt(2 * s.theta / ((gamma + 1) * ratio + gamma - 1));
  return 2 * sound_speed(gas, s) / (gamma - 1) * (pow(ratio, (gamma - 1) / (2 * gamma)) - 1);
}

/* The state behind a wave that runs in `direction` (-1 or 1) and leaves `pressure`. */
static Primitive behind_wave(const Gas *gas, Primitive s, double pressure, int direction) {
  const double gamma = gas_gamma(gas), ratio = pressure / (s.density * s.theta);
  const double k = (gamma - 1) / (gamma + 1);
  const double compression = ratio > 1 ? (ratio + k) / (k * ratio + 1) : pow(ratio, 1 / gamma);
  return (Primitive){s.density * compression,
                     s.velocity + direction * velocity_change(gas, s, ratio),
                     s.theta * ratio / compression, s.tangential_velocity};
}

void riemann_star_states(const Gas *gas, Primitive left, Primitive right, Primitive star[2]) {
  const double p_left = left.density * left.theta, p_right = right.density * right.theta;
  const double approach = left.velocity - right.velocity;
  /* Bisection in log p. The lower bound stands for a vacuum; 60 halvings reach round-off. */
  double low = 1e-12 * fmin(p_left, p_right);
  double high = fmax(p_left, p_right) + 2 * fmax(left.density, right.density) * approach * approach;
  for (int halving = 0; halving < 60; halving++) {
    const double pressure = sqrt(low) * sqrt(high);
    star[0] = behind_wave(gas, left, pressure, -1);
    star[1] = behind_wave(gas, right, pressure, 1);
    *(star[0].velocity > star[1].velocity ? &low : &high) = pressure;
  }
}

Primitive shock_downstream(const Gas *gas, Primitive upstream) {
  const double gamma = gas_gamma(gas), mach = upstream.velocity / sound_speed(gas, upstream);
  const double ratio = (2 * gamma * mach * mach - (gamma - 1)) / (gamma + 1);
  return behind_wave(gas, upstream, ratio * upstream.density * upstream.theta, -1);
}
