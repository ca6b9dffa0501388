/* What drives the gas along the walls, in the direction y, as sources in
 *   df/dt + v df/dx = C(f) + source.
 * None has any mass, or momentum along x. Together they give the gas the tangential momentum
 * rho a - dp/dy, and w times as much energy. The words are those of physics/collision.h. */
#ifndef MMPAR_PHYSICS_FORCING_H
#define MMPAR_PHYSICS_FORCING_H

#include "physics/collision.h"

#include <stddef.h>

/* The source -a df/dv_y of an acceleration, at one node. By parts, its moment of any phi is a times
 * that of dphi/dv_y, and de/dv_y = v_y. So it closes, and each distribution is fed by earlier ones
 * in the order F, H, G, P, Q. */
static inline void acceleration_source(double a, const double f[DISTRIBUTIONS],
                                       double source[DISTRIBUTIONS]) {
  source[DISTRIBUTION_F] = 0;
  source[DISTRIBUTION_H] = a * f[DISTRIBUTION_F];
  source[DISTRIBUTION_G] = a * f[DISTRIBUTION_H];
  source[DISTRIBUTION_P] = 2 * a * f[DISTRIBUTION_H];
  source[DISTRIBUTION_Q] = a * (f[DISTRIBUTION_G] + f[DISTRIBUTION_P]);
}

/* The exact solution of df/dt = that source: every molecule gains the tangential velocity `gain`.
 * `f` points at one node of F, and the other four distributions follow `next` apart. */
static inline void accelerate_node(double gain, vec *f, ptrdiff_t next) {
  const vec mass = f[DISTRIBUTION_F * next], momentum = f[DISTRIBUTION_H * next];
  const vec energy = gain * (momentum + 0.5 * gain * mass);
  f[DISTRIBUTION_Q * next] += gain * (f[DISTRIBUTION_G * next] + f[DISTRIBUTION_P * next] +
                                      gain * (1.5 * momentum + 0.5 * gain * mass));
  f[DISTRIBUTION_P * next] += 2 * energy;
  f[DISTRIBUTION_G * next] += energy;
  f[DISTRIBUTION_H * next] += gain * mass;
}

/* Weak gradients along a long channel: the term -v_y df/dy, with the local equilibrium E for f, as
 * an observer who slides with the gas sees it. For D degrees of freedom it is
 *   -eta E (X_p + X_T ((c^2/2 + epsilon) / theta - (D + 2)/2)),
 * with X_p = d(ln p)/dy and X_T = d(ln theta)/dy. Over the other velocities that leaves
 *   <eta>         = -theta M (X_p + X_T (c^2/theta - 1)/2),
 *   <eta epsilon> = -(K + 2)/2 theta^2 M (X_p + X_T (c^2/theta + 1)/2).
 * This gives the five distributions' sources at one node, where F's equilibrium is `maxwellian`. */
static inline void gradient_source(const Gas *gas, Primitive s, double pressure_gradient,
                                   double theta_gradient, double v, double maxwellian,
                                   double source[DISTRIBUTIONS]) {
  const double c = v - s.velocity, w = s.tangential_velocity;
  const double common = pressure_gradient / s.density + 0.5 * theta_gradient * c * c / s.theta;
  const double eta = -maxwellian * (common - 0.5 * theta_gradient);
  const double eta_epsilon =
      -0.5 * (gas_dof(gas) + 1) * s.theta * maxwellian * (common + 0.5 * theta_gradient);
  source[DISTRIBUTION_F] = 0;
  source[DISTRIBUTION_H] = eta;
  source[DISTRIBUTION_G] = w * eta;
  source[DISTRIBUTION_P] = 2 * w * eta;
  source[DISTRIBUTION_Q] = eta_epsilon + 1.5 * w * w * eta;
}

/* The same as moments in c, from which physics/moment_fit.h makes a source that is conservative on
 * any grid. */
static inline Target gradient_source_moments(const Gas *gas, Flow s, double pressure_gradient,
                                             double theta_gradient) {
  const vec w = s.tangential_velocity, zero = splat(0);
  const vec thermal = s.density * theta_gradient; /* p X_T */
  const vec enthalpy = 0.5 * (gas_dof(gas) + 1) * s.theta;
  const vec eta[4] = {splat(-pressure_gradient), zero, -s.theta * (pressure_gradient + thermal),
                      zero};
  const vec eta_epsilon[4] = {-enthalpy * (pressure_gradient + thermal), zero,
                              -enthalpy * s.theta * (pressure_gradient + 2 * thermal), zero};
  Target source = {s.velocity};
  for (int n = 0; n < 4; n++) {
    source.of[DISTRIBUTION_H][n] = eta[n];
    source.of[DISTRIBUTION_G][n] = w * eta[n];
  }
  set_p_and_q(w, eta, (vec[4]){0}, eta_epsilon, &source);
  return source;
}

/* Fourier's law: the heat flux at which collisions balance the temperature gradient's source. */
static inline vec fourier_q_y(const Gas *gas, vec mu, double theta_gradient) {
  return -gas_conductivity_factor(gas) * theta_gradient * mu;
}

#endif
