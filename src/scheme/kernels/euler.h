/* Euler's fluxes in the default scheme, and their blend with the kinetic ones. */
#ifndef MMPAR_SCHEME_KERNELS_EULER_H
#define MMPAR_SCHEME_KERNELS_EULER_H

#include "scheme/kernels/cells.h"

#define blend_fluxes SIMD_NAME(blend_fluxes)
#define shock_capturing_flux SIMD_NAME(shock_capturing_flux)

/* Turns the kinetic fluxes in FIELD_FLUX into weight * kinetic + (1 - weight) * fluid. The fluid
 * flux is MUSCL-Hancock with HLLC. Needs the primitives. */
void blend_fluxes(Slab *slab, Step step);

/* That fluid flux at the faces i, i + 1, ... */
Moments shock_capturing_flux(const Slab *slab, Step step, int i);

/* At the faces i, i + 1, ...: the mean of h on the two sides, or 0 if either is. */
static inline vec kinetic_weight(const Slab *slab, int i) {
  const vec left = load(slab->field[FIELD_H] + i), right = load(slab->field[FIELD_H] + i + 1);
  return choose(above(vmin(left, right), 0), 0.5 * (left + right), 0);
}

SIMD_INLINE Moments blended_flux(vec weight, Moments kinetic, Moments fluid) {
  const Moments mixed = moments_plus(fluid, weight, moments_minus(kinetic, fluid));
  return moments_choose(above(weight, 0), moments_choose(equal(weight, 1), kinetic, mixed), fluid);
}

/* The gas at a face, or a difference of it. */
typedef struct {
  vec density, velocity, pressure, tangential_velocity;
} FaceState;

SIMD_INLINE FaceState state_plus(FaceState a, vec factor, FaceState b) {
  return (FaceState){mul_add(factor, b.density, a.density), mul_add(factor, b.velocity, a.velocity),
                     mul_add(factor, b.pressure, a.pressure),
                     mul_add(factor, b.tangential_velocity, a.tangential_velocity)};
}

/* Its conserved quantities, for a gas with 2 half_dof degrees of freedom. */
SIMD_INLINE Moments face_moments(FaceState s, double half_dof, bool tangential) {
  const vec u = s.velocity, w = s.tangential_velocity;
  const vec speed_squared = tangential ? mul_add(u, u, w * w) : u * u;
  const vec energy = mul_add(0.5 * s.density, speed_squared, half_dof * s.pressure);
  return (Moments){{s.density, s.density * u, energy, s.density * w}};
}

typedef struct {
  vec left, right;
} WaveSpeeds;

/* Bounds on the speeds of the waves that leave the faces i, i + 1, ... between these velocities,
 * after Davis, SIAM J. Sci. Stat. Comput. 9 (1988) 445. */
SIMD_INLINE WaveSpeeds wave_speeds(const Slab *slab, int i, double root_gamma, vec u_left,
                                   vec u_right) {
  const double *thermal_speed = slab->work[WORK_THERMAL_SPEED];
  const vec c = root_gamma * vmax(load(thermal_speed + i), load(thermal_speed + i + 1));
  return (WaveSpeeds){vmin(u_left, u_right) - c, vmax(u_left, u_right) + c};
}

#endif
