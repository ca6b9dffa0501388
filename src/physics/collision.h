/* Collision models. Each relaxes f towards a target S:  df/dt = rate (p / mu) (S - f).
 * In all of them stress decays at p / mu, and heat flux at Pr p / mu.
 * Below, c = v - u, M is the Maxwellian along x, and K counts the other degrees of freedom. */
#ifndef MMPAR_PHYSICS_COLLISION_H
#define MMPAR_PHYSICS_COLLISION_H

#include "physics/flow.h"
#include "physics/moment_fit.h"

/* F is a Gaussian of this variance, H = w F, and G holds the rest of the energy. P and Q are left
 * to complete_target. */
static inline Target gaussian_target(const Gas *gas, Flow s, vec variance) {
  const vec w = s.tangential_velocity, second = s.density * variance;
  const vec rest = 0.5 * (gas_dof(gas) * s.theta - variance + w * w);
  return (Target){s.velocity,
                  {[DISTRIBUTION_F] = {s.density, splat(0), second, splat(0)},
                   [DISTRIBUTION_G] = {rest * s.density, splat(0), rest * second, splat(0)},
                   [DISTRIBUTION_H] = {w * s.density, splat(0), w * second, splat(0)}}};
}

/* The target of Bhatnagar, Gross and Krook, Phys. Rev. 94 (1954) 511. */
static inline Target equilibrium_target(const Gas *gas, Flow s) {
  return gaussian_target(gas, s, s.theta);
}

/* Shakhov, Fluid Dynamics 3 (5) (1968) 95:
 * F = M (1 + A c (c^2/theta - 3)),   thermal part of G = (K/2) theta M (1 + A c (c^2/theta - 1)),
 * A = (1 - Pr) q / ((K + 3) p theta). */
static inline Target shakhov_target(const Gas *gas, Flow s, Deviation d) {
  const double k = gas_dof(gas) - 1;
  const vec share = (1 - gas->prandtl) / (k + 3) * d.heat_flux, w = s.tangential_velocity;
  Target target = equilibrium_target(gas, s);
  target.of[DISTRIBUTION_F][3] = 6 * share;
  target.of[DISTRIBUTION_G][1] = k * share;
  target.of[DISTRIBUTION_G][3] = (6 * k * s.theta + 3 * w * w) * share;
  target.of[DISTRIBUTION_H][3] = 6 * w * share;
  return target;
}

/* In the gas's frame a molecule has the tangential velocity eta = v_y - w, and the thermal energy
 * epsilon beside c^2/2. Sets P and Q of a target from its F and G, and from the moments in c of
 * <eta>, <eta^2> and <eta epsilon>. */
SIMD_INLINE void set_p_and_q(vec w, const vec eta[4], const vec eta2[4], const vec eta_epsilon[4],
                             Target *target) {
  for (int n = 0; n < 4; n++) {
    target->of[DISTRIBUTION_P][n] =
        eta2[n] + 2 * w * eta[n] + w * w * target->of[DISTRIBUTION_F][n];
    target->of[DISTRIBUTION_Q][n] =
        w * target->of[DISTRIBUTION_G][n] + eta_epsilon[n] + w * eta2[n] + 0.5 * w * w * eta[n];
  }
}

/* Adds the moments in c of <eta> and <eta epsilon> that carry the heat flux q_y = (K + 3) b_y and
 * nothing else. */
SIMD_INLINE void add_q_y_moments(const Gas *gas, vec theta, vec b_y, vec eta[4],
                                 vec eta_epsilon[4]) {
  const double k = gas_dof(gas) - 1;
  eta[2] += 2 * b_y;
  eta_epsilon[0] += (k + 2) * b_y;
  eta_epsilon[2] += 2 * (k + 2) * theta * b_y;
}

/* Completes Shakhov's target for the heat fluxes q_x and q_y, or with both zero the equilibrium, by
 * its terms in q_y and by P and Q. Below, b = (1 - Pr) q / (K + 3). */
SIMD_INLINE void add_tangential_heat_flux(const Gas *gas, Flow s, vec q_x, vec q_y,
                                          Target *target) {
  const double k = gas_dof(gas) - 1, share = (1 - gas->prandtl) / (k + 3);
  const vec b_x = share * q_x;
  const vec w = s.tangential_velocity, pressure = s.density * s.theta;
  const vec eta2[4] = {pressure, 2 * b_x, pressure * s.theta, 12 * s.theta * b_x};
  vec eta[4] = {0}, eta_epsilon[4] = {0};
  add_q_y_moments(gas, s.theta, share * q_y, eta, eta_epsilon);
  for (int n = 0; n < 4; n++) {
    target->of[DISTRIBUTION_H][n] += eta[n];
    target->of[DISTRIBUTION_G][n] += w * eta[n];
  }
  set_p_and_q(w, eta, eta2, eta_epsilon, target);
}

/* ES-BGK: Holway, Phys. Fluids 9 (1966) 1658; for polyatomic gases, Andries, Le Tallec, Perlat and
 * Perthame, Eur. J. Mech. B 19 (2000) 813.
 * A Gaussian with the covariance theta I + (1 - 1/Pr) (P - p I) / rho. Given c, the mean of v_y is
 * w + c t_xy / t_xx. The floor on t_xx acts only in a polyatomic gas with nearly all of its
 * energy along x. */
static inline Target ellipsoidal_target(const Gas *gas, Flow s, Deviation d) {
  const vec anisotropy = (1 - 1 / gas->prandtl) / s.density, w = s.tangential_velocity;
  const vec t_xx = vmax(s.theta + anisotropy * d.stress, 0.05 * s.theta);
  const vec t_xy = anisotropy * d.shear_stress, p_xy = s.density * t_xy;
  Target target = gaussian_target(gas, s, t_xx);
  target.of[DISTRIBUTION_H][1] = p_xy;
  target.of[DISTRIBUTION_H][3] = 3 * p_xy * t_xx;
  target.of[DISTRIBUTION_G][1] = w * p_xy;
  target.of[DISTRIBUTION_G][2] += p_xy * t_xy;
  target.of[DISTRIBUTION_G][3] = 3 * w * p_xy * t_xx;
  return target;
}

/* Completes ES-BGK's target by P and Q, which also need `stress_yy`, that is P_yy - p. The moments
 * of a Gaussian in c and eta follow from its covariance t, by Isserlis' theorem. The energy `rest`
 * of the other degrees of freedom is independent of both. */
SIMD_INLINE void complete_ellipsoidal_target(const Gas *gas, Flow s, vec stress_yy,
                                             Target *target) {
  const vec w = s.tangential_velocity, zero = splat(0), p_xy = target->of[DISTRIBUTION_H][1];
  const vec t_xx = target->of[DISTRIBUTION_F][2] / s.density, t_xy = p_xy / s.density;
  const vec t_yy = s.theta + (1 - 1 / gas->prandtl) * stress_yy / s.density;
  const vec rest = 0.5 * (gas_dof(gas) * s.theta - t_xx - t_yy);
  const vec eta[4] = {zero, p_xy, zero, 3 * p_xy * t_xx};
  const vec eta2[4] = {s.density * t_yy, zero, s.density * t_xx * t_yy + 2 * p_xy * t_xy, zero};
  const vec eta_epsilon[4] = {zero, p_xy * (rest + 1.5 * t_yy), zero,
                              3 * p_xy * (t_xx * (rest + 1.5 * t_yy) + t_xy * t_xy)};
  set_p_and_q(w, eta, eta2, eta_epsilon, target);
}

static inline Target collision_target(Collision model, const Gas *gas, Flow s, Deviation d) {
  switch (model) {
  case COLLISION_SHAKHOV:
    return shakhov_target(gas, s, d);
  case COLLISION_ES_BGK:
    return ellipsoidal_target(gas, s, d);
  default:
    return equilibrium_target(gas, s);
  }
}

/* Completes what collision_target has given, for a run with all five distributions. BGK is
 * Shakhov's model with Pr = 1. Only ES-BGK reads `stress_yy`. */
SIMD_INLINE void complete_target(Collision model, const Gas *gas, Flow s, Deviation d,
                                 vec stress_yy, Target *target) {
  if (model == COLLISION_ES_BGK)
    complete_ellipsoidal_target(gas, s, stress_yy, target);
  else
    add_tangential_heat_flux(gas, s, d.heat_flux, d.tangential_heat_flux, target);
}

static inline double collision_rate(Collision model, const Gas *gas) {
  return model == COLLISION_ES_BGK ? gas->prandtl : 1;
}

/* Whether the target's F has a variance other than theta, and so needs a Gaussian of its own. */
static inline bool collision_has_own_gaussian(Collision model) { return model == COLLISION_ES_BGK; }

#endif
