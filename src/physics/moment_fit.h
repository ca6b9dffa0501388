/* The discrete distributions of the default scheme: a Gaussian times the cubic that gives it four
 * prescribed moments exactly. An equilibrium built so has the right mass, momentum and energy,
 * and also Euler's fluxes, so kinetic and fluid fluxes can be blended without disturbing it. */
#ifndef MMPAR_PHYSICS_MOMENT_FIT_H
#define MMPAR_PHYSICS_MOMENT_FIT_H

#include "physics/distributions.h"
#include "physics/gaussian.h"

/* of[d][k] = the integral of (v - velocity)^k over distribution d. */
typedef struct {
  vec velocity;
  vec of[DISTRIBUTIONS][4];
} Target;

/* A Gaussian, with the factors L D L^T of its matrix of moments sum(gaussian xi^(j + k)). */
typedef struct {
  Gaussian gaussian;
  vec l10, l20, l21, l30, l31, l32, inverse_d[4];
} MomentFit;

/* Prepares for targets near a Maxwellian of this velocity and theta. The Gaussian stays on the grid
 * and covers four nodes, so the fit exists even for gas that the grid does not resolve.
 * `value` receives the samples of the Gaussian. */
static inline void moment_fit_prepare(const VelocityGrid *grid, vec velocity, vec theta, vec *value,
                                      MomentFit *fit) {
  fit->gaussian.centre = clamp(velocity, grid->v[1], grid->v[grid->nodes - 2]);
  fit->gaussian.scale = 1 / vmax(vsqrt(theta), 0.6 * grid->spacing);
  vec m[7], *inverse = fit->inverse_d;
  gaussian_sample(grid, fit->gaussian, 6, value, m);
  inverse[0] = 1 / m[0];
  fit->l10 = m[1] * inverse[0];
  fit->l20 = m[2] * inverse[0];
  fit->l30 = m[3] * inverse[0];
  inverse[1] = 1 / (m[2] - fit->l10 * m[1]);
  const vec a21 = m[3] - fit->l20 * m[1], a31 = m[4] - fit->l30 * m[1];
  fit->l21 = a21 * inverse[1];
  fit->l31 = a31 * inverse[1];
  inverse[2] = 1 / (m[4] - fit->l20 * m[2] - fit->l21 * a21);
  const vec a32 = m[5] - fit->l30 * m[2] - fit->l31 * a21;
  fit->l32 = a32 * inverse[2];
  inverse[3] = 1 / (m[6] - fit->l30 * m[3] - fit->l31 * a31 - fit->l32 * a32);
}

/* out = weight * (the distributions with the moments of `target`) + factor * in */
SIMD_INLINE void moment_fit_combine(const VelocityGrid *grid, int count, const MomentFit *fit,
                                    const vec *value, vec weight, const Target *target, vec factor,
                                    const vec *in, vec *out) {
  const vec scale = fit->gaussian.scale, drift = target->velocity - fit->gaussian.centre;
  const vec w1 = weight * scale, w2 = w1 * scale, w3 = w2 * scale;
  Cubic cubics[DISTRIBUTIONS];
#pragma GCC unroll DISTRIBUTIONS
  for (int d = 0; d < count; d++) {
    /* The binomial theorem moves the moments to the Gaussian's centre. */
    const vec *t = target->of[d];
    const vec t1 = mul_add(drift, t[0], t[1]), half_t2 = mul_add(drift, t[1], t[2]);
    const vec t2 = mul_add(drift, t1, half_t2);
    const vec t3 = mul_add(drift, t2 + half_t2 + t[2], t[3]);
    /* Solve L y = those moments in xi, and then D L^T c = y for the cubic c. */
    const vec y0 = weight * t[0], y1 = w1 * t1 - fit->l10 * y0;
    const vec y2 = w2 * t2 - fit->l20 * y0 - fit->l21 * y1;
    const vec y3 = w3 * t3 - fit->l30 * y0 - fit->l31 * y1 - fit->l32 * y2;
    vec *c = cubics[d].of;
    c[3] = y3 * fit->inverse_d[3];
    c[2] = y2 * fit->inverse_d[2] - fit->l32 * c[3];
    c[1] = y1 * fit->inverse_d[1] - fit->l31 * c[3] - fit->l21 * c[2];
    c[0] = y0 * fit->inverse_d[0] - fit->l30 * c[3] - fit->l20 * c[2] - fit->l10 * c[1];
  }
  gaussian_combine(grid, count, fit->gaussian, value, cubics, factor, in, out);
}

#endif
