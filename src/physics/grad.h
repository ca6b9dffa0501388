/* The perturbation g of gas that obeys the Navier-Stokes equations. For the BGK family, the first
 * term of Chapman and Enskog is the distribution of Grad's thirteen moments (Commun. Pure Appl.
 * Math. 2 (1949) 331): the Maxwellian times a polynomial that is linear in stress and heat flux. */
#ifndef MMPAR_PHYSICS_GRAD_H
#define MMPAR_PHYSICS_GRAD_H

#include "physics/collision.h"

/* P_yy - p of that g. */
static inline vec grad_stress_yy(const Gas *gas, Deviation d) {
  return d.stress * (-1 / (gas_dof(gas) - 1));
}

/* Adds the first four moments in c = v - u of that g, for `count` distributions. In the gas's frame
 * a molecule has the tangential velocity eta, and the thermal energy epsilon beside c^2/2. Those K
 * degrees of freedom give up equal shares of the energy that a stress puts into x. */
SIMD_INLINE void add_grad_moments(const Gas *gas, Flow s, Deviation d, int count, Target *target) {
  const double k = gas_dof(gas) - 1;
  const vec theta = s.theta, w = s.tangential_velocity, zero = splat(0);
  const vec stress = d.stress, shear = d.shear_stress, b = d.heat_flux * (1 / (k + 3));
  const vec one[4] = {zero, zero, stress, 6 * b};
  const vec epsilon[4] = {-0.5 * stress, k * b, 0.5 * (k - 1) * theta * stress, 6 * k * theta * b};
  const vec eta2[4] = {grad_stress_yy(gas, d), 2 * b, (1 - 1 / k) * theta * stress, 12 * theta * b};
  vec eta[4] = {zero, shear, zero, 3 * theta * shear}, eta_epsilon[4];
  for (int n = 0; n < 4; n++) eta_epsilon[n] = 0.5 * (k + 2) * theta * eta[n];
  if (count > DISTRIBUTION_P)
    add_q_y_moments(gas, theta, d.tangential_heat_flux * (1 / (k + 3)), eta, eta_epsilon);
  Target g;
  for (int n = 0; n < 4; n++) {
    g.of[DISTRIBUTION_F][n] = one[n];
    g.of[DISTRIBUTION_G][n] =
        count > DISTRIBUTION_H ? epsilon[n] + w * (eta[n] + 0.5 * w * one[n]) : epsilon[n];
    g.of[DISTRIBUTION_H][n] = eta[n] + w * one[n];
  }
  set_p_and_q(w, eta, eta2, eta_epsilon, &g);
  for (int row = 0; row < count; row++)
    for (int n = 0; n < 4; n++) target->of[row][n] += g.of[row][n];
}

#endif
