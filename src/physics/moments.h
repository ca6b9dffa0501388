/* Moments of the distributions of physics/distributions.h. */
#ifndef MMPAR_PHYSICS_MOMENTS_H
#define MMPAR_PHYSICS_MOMENTS_H

#include "physics/distributions.h"
#include "physics/flow.h"
#include "physics/velocity_grid.h"

typedef struct {
  Moments conserved; /* <m f>, with m = (1, v, v^2/2 + other energy, v_y) */
  Moments flux;      /* <v m f> */
} MomentsAndFluxes;

/* The moments of `count` distributions, as seen by an observer who moves at `frame`. */
SIMD_INLINE MomentsAndFluxes moments_of(const VelocityGrid *grid, int count, const vec *f,
                                        vec frame) {
  const int nodes = grid->nodes;
  vec f0 = {0}, f1 = {0}, f2 = {0}, f3 = {0}, g0 = {0}, g1 = {0}, h0 = {0}, h1 = {0};
  for (int j = 0; j < nodes; j++) {
    const vec c = grid->v[j] - frame, second = c * c * f[j];
    f0 += f[j];
    f1 = mul_add(c, f[j], f1);
    f2 += second;
    f3 = mul_add(c, second, f3);
    g0 += f[DISTRIBUTION_G * nodes + j];
    g1 = mul_add(c, f[DISTRIBUTION_G * nodes + j], g1);
  }
  if (count > DISTRIBUTION_H)
    for (int j = 0; j < nodes; j++) {
      h0 += f[DISTRIBUTION_H * nodes + j];
      h1 = mul_add(grid->v[j] - frame, f[DISTRIBUTION_H * nodes + j], h1);
    }
  return (MomentsAndFluxes){{{f0, f1, 0.5 * f2 + g0, h0}}, {{f1, f2, 0.5 * f3 + g1, h1}}};
}

/* q_y of all five distributions in gas of the flow `s`. With c = v - u, it is the sum over nodes of
 *   (c^2 + w^2) (H - w F) / 2 + Q - w (G + P - w H).
 * An equilibrium has none, so f and g give the same. */
static inline vec tangential_heat_flux_of(const VelocityGrid *grid, Flow s, const vec *f) {
  const ptrdiff_t next = grid->nodes;
  const vec w = s.tangential_velocity;
  vec sum = splat(0);
  for (int j = 0; j < grid->nodes; j++, f++) {
    const vec c = grid->v[j] - s.velocity, h = f[DISTRIBUTION_H * next];
    sum += 0.5 * (c * c + w * w) * (h - w * f[DISTRIBUTION_F * next]) + f[DISTRIBUTION_Q * next] -
           w * (f[DISTRIBUTION_G * next] + f[DISTRIBUTION_P * next] - w * h);
  }
  return sum;
}

/* P_yy of all five distributions in gas of the flow `s`: the sum of P - 2 w H + w^2 F. Of g it is
 * P_yy - p. */
static inline vec tangential_pressure_of(const VelocityGrid *grid, Flow s, const vec *f) {
  const ptrdiff_t next = grid->nodes;
  const vec w = s.tangential_velocity;
  vec sum = splat(0);
  for (int j = 0; j < grid->nodes; j++, f++)
    sum += f[DISTRIBUTION_P * next] -
           w * (2 * f[DISTRIBUTION_H * next] - w * f[DISTRIBUTION_F * next]);
  return sum;
}

#endif
