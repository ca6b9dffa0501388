/* Distributions of the form gaussian(xi) * cubic(xi), where xi = (v - centre) * scale and
 * gaussian = exp(-xi^2 / 2). Every equilibrium and collision target in mmpar has this form.
 *
 * A set of distributions is an array of vectors, `nodes` for each distribution in turn. */
#ifndef MMPAR_PHYSICS_GAUSSIAN_H
#define MMPAR_PHYSICS_GAUSSIAN_H

#include "physics/velocity_grid.h"
#include "simd/simd.h"

typedef struct {
  vec centre, scale;
} Gaussian;

/* The coefficients of xi^0 to xi^3. */
typedef struct {
  vec of[4];
} Cubic;

/* sum[k] += value xi^k for k up to `order`, which is 4 or 6. */
SIMD_INLINE void add_powers(vec value, vec xi, int order, vec sum[]) {
  const vec xi2 = xi * xi, second = value * xi2;
  sum[0] += value;
  sum[1] = mul_add(value, xi, sum[1]);
  sum[2] += second;
  sum[3] = mul_add(second, xi, sum[3]);
  sum[4] = mul_add(second, xi2, sum[4]);
  if (order == 4) return;
  const vec fourth = second * xi2;
  sum[5] = mul_add(fourth, xi, sum[5]);
  sum[6] = mul_add(fourth, xi2, sum[6]);
}

/* Samples the Gaussian, times quadrature weights up to a common factor, into `value`, and sets
 * sums[k] = sum(value xi^k) for k up to `order`. */
SIMD_INLINE void gaussian_sample(const VelocityGrid *grid, Gaussian gaussian, int order,
                                 vec *restrict value, vec sums[]) {
  const int nodes = grid->nodes;
  const double *v = grid->v;
  const vec offset = -gaussian.centre * gaussian.scale;
  vec sum[7] = {0};
  if (grid->plan.kind == GRID_UNIFORM) {
    /* With equal steps, the ratio of neighbouring values is a geometric sequence. Each lane
     * starts it at xi = -12, where the Gaussian is negligible but far from underflow. */
    const vec step = grid->spacing * gaussian.scale,
              first_xi = mul_add(v[0], gaussian.scale, offset);
    const vec start = vround(vmax((-12 - first_xi) / step, 0));
    const vec start_xi = mul_add(start, step, first_xi);
    const vec start_value = vexp(-0.5 * start_xi * start_xi);
    const vec start_ratio = vexp(-step * (start_xi + 0.5 * step)), decay = vexp(-step * step);
    const int last_start = (int)fmin(largest_lane(start), nodes - 1);
    vec current = splat(0), ratio = splat(0);
    for (int j = 0; j < nodes; j++) {
      current *= ratio;
      ratio *= decay;
      if (__builtin_expect(j <= last_start, 0)) {
        const mask starts = equal(start, (double)j);
        current = choose(starts, start_value, current);
        ratio = choose(starts, start_ratio, ratio);
      }
      value[j] = current;
      add_powers(current, mul_add(v[j], gaussian.scale, offset), order, sum);
    }
  } else {
    /* The floor on the exponent keeps exp off its slow path for underflow. */
    for (int j = 0; j < nodes; j++) {
      const vec xi = mul_add(v[j], gaussian.scale, offset);
      value[j] = grid->weight[j] * vexp(vmax(-0.5 * xi * xi, -200));
    }
    for (int j = 0; j < nodes; j++)
      add_powers(value[j], mul_add(v[j], gaussian.scale, offset), order, sum);
  }
  for (int k = 0; k <= order; k++) sums[k] = sum[k];
}

SIMD_INLINE vec cubic_at(const vec c[4], vec xi) {
  return mul_add(mul_add(mul_add(c[3], xi, c[2]), xi, c[1]), xi, c[0]);
}

/* out = gaussian * cubics + factor * in, for `count` distributions. `out` may be `in`. */
SIMD_INLINE void gaussian_combine(const VelocityGrid *grid, int count, Gaussian gaussian,
                                  const vec *value, const Cubic cubics[], vec factor, const vec *in,
                                  vec *out) {
  const int nodes = grid->nodes;
  const double *v = grid->v;
  const vec offset = -gaussian.centre * gaussian.scale;
  /* Two distributions to a pass: the coefficients of more would not fit the registers. */
#pragma GCC unroll 3
  for (int d = 0; d < count; d += 2) {
    const bool pair = d + 1 < count;
    const vec *a = cubics[d].of, *b = cubics[pair ? d + 1 : d].of;
    const vec first[4] = {a[0], a[1], a[2], a[3]}, second[4] = {b[0], b[1], b[2], b[3]};
    for (int j = 0, row = d * nodes; j < nodes; j++, row++) {
      const vec xi = mul_add(v[j], gaussian.scale, offset), here = value[j];
      out[row] = mul_add(here, cubic_at(first, xi), factor * in[row]);
      if (pair) out[row + nodes] = mul_add(here, cubic_at(second, xi), factor * in[row + nodes]);
    }
  }
}

#endif
