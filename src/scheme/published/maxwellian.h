/* The discrete Maxwellian of least entropy, which the published schemes use (Mieussens,
 * Math. Models Methods Appl. Sci. 10 (2000) 1121):
 *   F = exp(a + b v + c v^2 / 2),   G = -(K/2) F / c,   K = degrees of freedom other than v,
 * with (a, b, c) such that mass, momentum and total energy are right on the grid. */
#ifndef MMPAR_SCHEME_PUBLISHED_MAXWELLIAN_H
#define MMPAR_SCHEME_PUBLISHED_MAXWELLIAN_H

#include "physics/distributions.h"
#include "physics/flow.h"
#include "physics/gaussian.h"

typedef struct {
  Gaussian gaussian;
  Cubic per_mass[2]; /* of F and G; multiply by the density */
  vec residual;      /* the size of Newton's last step */
} Maxwellian;

/* Newton's last step is applied in linear form. That makes the moments exact, and leaves F within
 * the square of this tolerance of the exponential. */
static const double MAXWELLIAN_TOLERANCE = 1e-3;

static inline mask maxwellian_converged(const Maxwellian *m) {
  return above(MAXWELLIAN_TOLERANCE, m->residual);
}

/* Damped Newton iteration. A lane that has converged stays as it is while the others go on.
 * `value` receives the samples of the Gaussian. */
static inline Maxwellian maxwellian_fit(const Gas *gas, const VelocityGrid *grid, Flow s,
                                        vec *value) {
  const double half_k = 0.5 * (gas_dof(gas) - 1);
  /* A narrower first guess could fall between two nodes. */
  Maxwellian m = {.gaussian = {s.velocity, 1 / vmax(vsqrt(s.theta), 0.4 * grid->spacing)}};
  for (int iteration = 1;; iteration++) {
    vec sum[5];
    gaussian_sample(grid, m.gaussian, 4, value, sum);
    const vec norm = 1 / sum[0], scale = m.gaussian.scale;
    const vec m1 = sum[1] * norm, m2 = sum[2] * norm, m3 = sum[3] * norm, m4 = sum[4] * norm;

    /* What the mean of xi and the energy lack, and their derivatives by b and c, in units of xi. */
    const vec mean = (s.velocity - m.gaussian.centre) * scale, r1 = mean - m1;
    const vec r2 = 0.5 * (mean * mean + gas_dof(gas) * s.theta * scale * scale - m2) - half_k;
    const vec j11 = m2 - m1 * m1, j12 = 0.5 * (m3 - m1 * m2), j22 = 0.25 * (m4 - m2 * m2) + half_k;
    const vec inverse = 1 / (j11 * j22 - j12 * j12);
    const vec db = (j22 * r1 - j12 * r2) * inverse, dc = (j11 * r2 - j12 * r1) * inverse;
    m.residual = vabs(db) + vabs(dc);

    const mask goes_on = above(m.residual, MAXWELLIAN_TOLERANCE);
    if (!any(goes_on) || iteration == 100) {
      const mask converged = maxwellian_converged(&m);
      const vec b = choose(converged, db, 0), c = choose(converged, dc, 0);
      const vec other_energy = half_k / (scale * scale);
      vec *f = m.per_mass[DISTRIBUTION_F].of, *g = m.per_mass[DISTRIBUTION_G].of;
      f[0] = norm * (1 - b * m1 - 0.5 * c * m2);
      f[1] = norm * b;
      f[2] = norm * 0.5 * c;
      g[0] = other_energy * (f[0] + norm * c);
      g[1] = other_energy * f[1];
      g[2] = other_energy * f[2];
      return m;
    }
    /* A step moves the centre by about a width, and changes the precision by half, at most. */
    const vec damping = 1 / vmax(vmax(vabs(db), 2 * vabs(dc)), 1), precision = 1 - damping * dc;
    m.gaussian.centre += choose(goes_on, damping * db / (precision * scale), 0);
    m.gaussian.scale *= choose(goes_on, vsqrt(precision), 1);
  }
}

/* out = density * Maxwellian + factor * in */
static inline void maxwellian_combine(const VelocityGrid *grid, const Maxwellian *m,
                                      const vec *value, vec density, vec factor, const vec *in,
                                      vec *out) {
  Cubic cubics[2] = {m->per_mass[DISTRIBUTION_F], m->per_mass[DISTRIBUTION_G]};
  for (int d = DISTRIBUTION_F; d <= DISTRIBUTION_G; d++)
    for (int k = 0; k < 3; k++) cubics[d].of[k] *= density;
  gaussian_combine(grid, 2, m->gaussian, value, cubics, factor, in, out);
}

#endif
