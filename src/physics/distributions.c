#include "physics/distributions.h"

double distributions_tangential_heat_flux(const VelocityGrid *grid, Primitive s, const double *f,
                                          ptrdiff_t stride) {
  const ptrdiff_t next = grid->nodes * stride;
  const double w = s.tangential_velocity;
  double sum = 0;
  for (int j = 0; j < grid->nodes; j++, f += stride) {
    const double c = grid->v[j] - s.velocity, h = f[DISTRIBUTION_H * next];
    sum += 0.5 * (c * c + w * w) * (h - w * f[DISTRIBUTION_F * next]) + f[DISTRIBUTION_Q * next] -
           w * (f[DISTRIBUTION_G * next] + f[DISTRIBUTION_P * next] - w * h);
  }
  return sum;
}

/* In the words of physics/collision.h: <eta^2> = 2 <epsilon> / K, and
 * <eta epsilon> = (K + 2) theta <eta> / 2. */
void distributions_complete(const Gas *gas, Primitive s, int nodes, double *g) {
  const double k = gas_dof(gas) - 1, w = s.tangential_velocity;
  const ptrdiff_t next = nodes;
  for (int j = 0; j < nodes; j++, g++) {
    const double g_f = g[DISTRIBUTION_F * next], g_g = g[DISTRIBUTION_G * next],
                 g_h = g[DISTRIBUTION_H * next];
    const double eta = g_h - w * g_f, epsilon = g_g - w * g_h + 0.5 * w * w * g_f;
    const double eta2 = 2 * epsilon / k, eta_epsilon = 0.5 * (k + 2) * s.theta * eta;
    g[DISTRIBUTION_P * next] = eta2 + 2 * w * eta + w * w * g_f;
    g[DISTRIBUTION_Q * next] = w * g_g + eta_epsilon + w * eta2 + 0.5 * w * w * eta;
  }
}
