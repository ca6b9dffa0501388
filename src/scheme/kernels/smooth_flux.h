/* The gas at a face half a step ahead, where the flow is smooth on the mesh.
 *
 * It is the one-step flux of crossing.h, applied to each wave of Euler's equations. With the
 * differences d1 to d5 of the six cells around a face, and the matrix A = (dt/dx) dF/dW of the
 * primitive variables W at that face,
 *   W = mean - A d1 / 2 - (1 - A^2) / 6 * (d2 - A d3 / 4 - (d4 - sign(A) d5 / 2) / 5).
 * That is of fifth order in space and fourth in time for weak waves, and of second for strong ones.
 * It needs no Riemann solver, and does not damp a contact at rest. */
#ifndef MMPAR_SCHEME_KERNELS_SMOOTH_FLUX_H
#define MMPAR_SCHEME_KERNELS_SMOOTH_FLUX_H

#include "scheme/kernels/euler.h"
#include "scheme/kernels/smoothness.h"

/* Central differences at a face; the even ones are means over its two cells. */
typedef struct {
  vec mean, d1, d2, d3, d4, d5;
  vec variation; /* the sum of the sizes of the five first differences */
} Stencil;

SIMD_INLINE Stencil stencil_at(const double *values, int i) {
  const vec left = load(values + i), right = load(values + i + 1), d1 = right - left;
  const vec behind = left - load(values + i - 1), ahead = load(values + i + 2) - right;
  const vec far_behind = load(values + i - 1) - load(values + i - 2);
  const vec far_ahead = load(values + i + 3) - load(values + i + 2);
  const vec d2 = 0.5 * (ahead - behind), d3 = mul_add(-2, d1, ahead + behind);
  return (Stencil){mul_add(0.5, d1, left),
                   d1,
                   d2,
                   d3,
                   mul_add(0.5, far_ahead - far_behind, -2 * d2),
                   mul_add(-4, d3, mul_add(-2, d1, far_ahead + far_behind)),
                   vabs(d1) + (vabs(ahead) + vabs(behind)) + (vabs(far_ahead) + vabs(far_behind))};
}

typedef struct {
  Stencil density, velocity, pressure, tangential_velocity;
} Stencils;

#define DIFFERENCES(stencils, order)                                                               \
  ((FaceState){(stencils).density.order, (stencils).velocity.order, (stencils).pressure.order,     \
               (stencils).tangential_velocity.order})

/* The gas at which Euler's equations are linearised. */
typedef struct {
  vec density, volume, velocity, gamma_pressure;
  vec sound_speed, impedance, admittance; /* c, rho c and its reciprocal */
  vec ratio;                              /* dt / dx */
} Waves;

/* dF/dW times d */
SIMD_INLINE FaceState rate_of(Waves a, FaceState d) {
  const vec u = a.velocity;
  return (FaceState){
      mul_add(u, d.density, a.density * d.velocity), mul_add(u, d.velocity, a.volume * d.pressure),
      mul_add(u, d.pressure, a.gamma_pressure * d.velocity), u * d.tangential_velocity};
}

/* The sign of a wave's speed, which passes through zero over a hundredth of a cell in a step.
 * A sharp one would let round-off choose the side in gas at rest. */
SIMD_INLINE vec direction(Waves a, vec speed) { return clamp(100 * a.ratio * speed, -1, 1); }

/* sign(A) d, from the waves u - c, u and u + c: Toro, Riemann Solvers, section 3.1.2. */
SIMD_INLINE FaceState upwinded(Waves a, FaceState d) {
  const vec c = a.sound_speed, per_c = a.density * a.admittance;
  const vec slow = direction(a, a.velocity - c), fast = direction(a, a.velocity + c);
  const vec middle = direction(a, a.velocity), even = 0.5 * (fast + slow),
            odd = 0.5 * (fast - slow);
  const vec pressure = mul_add(even, d.pressure, odd * a.impedance * d.velocity);
  return (FaceState){mul_add(middle, d.density, (pressure - middle * d.pressure) * per_c * per_c),
                     mul_add(even, d.velocity, odd * a.admittance * d.pressure), pressure,
                     middle * d.tangential_velocity};
}

SIMD_INLINE LargestDifferences with_stencil(LargestDifferences most, Stencil s, vec scale) {
  const vec third = vmax(vabs(s.d3), vabs(mul_add(0.5, s.d5, s.d3)) + vabs(s.d4));
  return (LargestDifferences){vmax(most.first, scale * s.variation),
                              vmax(most.third, scale * third)};
}

/* As smoothness_around, from the differences at hand. */
SIMD_INLINE vec smoothness_of_stencils(Waves a, const Stencils *s, bool tangential) {
  const vec per_c = a.density * a.admittance;
  LargestDifferences most = {splat(LIMITER_TOLERANCE), splat(0)};
  most = with_stencil(most, s->density, a.volume);
  most = with_stencil(most, s->velocity, per_c);
  most = with_stencil(most, s->pressure, per_c * a.admittance);
  if (tangential) most = with_stencil(most, s->tangential_velocity, per_c);
  return smoothness_of(most);
}

/* The formula at the top, as W = mean - bend / 6 - A (d1 - A bend / 3) / 2, with
 *   bend = d2 - d4 / 5 + sign(A) d5 / 10 - A d3 / 4. */
SIMD_INLINE FaceState smooth_face_state(Waves a, const Stencils *s) {
  FaceState bend = state_plus(DIFFERENCES(*s, d2), splat(-0.2), DIFFERENCES(*s, d4));
  bend = state_plus(bend, splat(0.1), upwinded(a, DIFFERENCES(*s, d5)));
  bend = state_plus(bend, -0.25 * a.ratio, rate_of(a, DIFFERENCES(*s, d3)));
  const FaceState slope = state_plus(DIFFERENCES(*s, d1), a.ratio * (-1.0 / 3), rate_of(a, bend));
  const FaceState now = state_plus(DIFFERENCES(*s, mean), splat(-1.0 / 6), bend);
  return state_plus(now, -0.5 * a.ratio, rate_of(a, slope));
}

#endif
