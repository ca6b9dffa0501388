/* The macroscopic state of a vector of cells, and Euler's equations for it. */
#ifndef MMPAR_PHYSICS_FLOW_H
#define MMPAR_PHYSICS_FLOW_H

#include "physics/state.h"
#include "simd/simd.h"

typedef struct {
  vec density, velocity, theta, tangential_velocity;
} Flow;

/* Mass, momentum and energy: their densities or their fluxes. */
typedef struct {
  vec of[QUANTITIES];
} Moments;

/* What a distribution has beyond its Maxwellian: P_xx - p, P_xy, q_x and q_y. The last is no flux
 * along x, and is zero unless it is taken from distributions that carry it. */
typedef struct {
  vec stress, shear_stress, heat_flux, tangential_heat_flux;
} Deviation;

static inline Flow flow_of(const Gas *gas, Moments q) {
  const vec volume = 1 / q.of[MASS];
  const vec u = q.of[MOMENTUM] * volume, w = q.of[TANGENTIAL] * volume;
  const vec theta = (2 * q.of[ENERGY] * volume - u * u - w * w) * (1 / gas_dof(gas));
  return (Flow){q.of[MASS], u, theta, w};
}

static inline Flow flow_everywhere(Primitive s) {
  return (Flow){splat(s.density), splat(s.velocity), splat(s.theta), splat(s.tangential_velocity)};
}

/* Positive density and temperature; false for NaN and infinity. */
static inline mask is_physical(Moments q) {
  const vec twice_internal = 2 * q.of[MASS] * q.of[ENERGY] - q.of[MOMENTUM] * q.of[MOMENTUM] -
                             q.of[TANGENTIAL] * q.of[TANGENTIAL];
  return above(q.of[MASS], 0) & above(twice_internal, 0) & above(HUGE_VAL, twice_internal);
}

/* a + factor b */
static inline Moments moments_plus(Moments a, vec factor, Moments b) {
  for (int k = 0; k < QUANTITIES; k++) a.of[k] = mul_add(factor, b.of[k], a.of[k]);
  return a;
}

static inline Moments moments_times(Moments a, vec factor) {
  for (int k = 0; k < QUANTITIES; k++) a.of[k] *= factor;
  return a;
}

static inline Moments moments_minus(Moments a, Moments b) {
  for (int k = 0; k < QUANTITIES; k++) a.of[k] -= b.of[k];
  return a;
}

static inline Moments moments_choose(mask condition, Moments a, Moments b) {
  for (int k = 0; k < QUANTITIES; k++) a.of[k] = choose(condition, a.of[k], b.of[k]);
  return a;
}

static inline Moments euler_flux(Moments q, vec velocity, vec pressure) {
  return (Moments){{q.of[MOMENTUM], mul_add(q.of[MOMENTUM], velocity, pressure),
                    (q.of[ENERGY] + pressure) * velocity, q.of[TANGENTIAL] * velocity}};
}

static inline vec viscosity(const Gas *gas, vec theta) {
  const vec ratio = theta * (1 / (gas->constant * gas->reference_temperature));
  return gas->viscosity * vexp(gas->viscosity_exponent * vlog(ratio));
}

/* 1 / tau = p / mu */
static inline vec collision_frequency(const Gas *gas, Flow s) {
  return s.density * s.theta / viscosity(gas, s.theta);
}

/* The fluxes <v m g> of a perturbation without mass, momentum or energy, and back. */
static inline Moments flux_of_deviation(Flow s, Deviation d) {
  const vec work = s.velocity * d.stress + s.tangential_velocity * d.shear_stress;
  return (Moments){{splat(0), d.stress, d.heat_flux + work, d.shear_stress}};
}

static inline Deviation deviation_of_flux(Flow s, Moments flux) {
  const vec work = s.velocity * flux.of[MOMENTUM] + s.tangential_velocity * flux.of[TANGENTIAL];
  return (Deviation){flux.of[MOMENTUM], flux.of[TANGENTIAL], flux.of[ENERGY] - work};
}

/* The laws of Navier-Stokes and Fourier, for these differences over a distance dx. */
static inline Deviation navier_stokes_deviation(const Gas *gas, vec mu_by_dx, vec du, vec dw,
                                                vec dtheta) {
  return (Deviation){-gas_normal_stress_factor(gas) * du * mu_by_dx, -dw * mu_by_dx,
                     -gas_conductivity_factor(gas) * dtheta * mu_by_dx};
}

static inline Deviation deviation_times(Deviation d, vec factor) {
  return (Deviation){d.stress * factor, d.shear_stress * factor, d.heat_flux * factor,
                     d.tangential_heat_flux * factor};
}

/* max(|stress| / p, |shear stress| / p, |q| / (p sqrt(theta))). It is the same for any observer. */
static inline vec relative_deviation(Flow s, vec thermal_speed, Deviation d) {
  const vec stress = vmax(vabs(d.stress), vabs(d.shear_stress));
  return vmax(stress * thermal_speed, vabs(d.heat_flux)) / (s.density * s.theta * thermal_speed);
}

#endif
