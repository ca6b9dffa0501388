/* The face fluxes of the default scheme. */
#ifndef MMPAR_SCHEME_KERNELS_EULER_H
#define MMPAR_SCHEME_KERNELS_EULER_H

#include "scheme/kernels/cells.h"

#define blend_fluxes SIMD_NAME(blend_fluxes)

/* Turns the kinetic fluxes in FIELD_FLUX into weight * kinetic + (1 - weight) * fluid. The fluid
 * flux is MUSCL-Hancock with HLLC. Needs the primitives. */
void blend_fluxes(Slab *slab, Step step);

/* At the faces i, i + 1, ...: the mean of h on the two sides, or 0 if either is. */
static inline vec kinetic_weight(const Slab *slab, int i) {
  const vec left = load(slab->field[FIELD_H] + i), right = load(slab->field[FIELD_H] + i + 1);
  return choose(above(vmin(left, right), 0), 0.5 * (left + right), 0);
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
