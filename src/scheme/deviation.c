#include "scheme/deviation.h"

/* With c = v - u:  stress = <c^2 g_F>,  P_xy = <c (g_H - w g_F)>,
 * q = <c ((c^2 + w^2) g_F / 2 + g_G - w g_H)>. */
CellDeviation slab_deviation(const Slab *slab, int i) {
  const VelocityGrid *grid = &slab->problem->grid;
  const Primitive s = slab_primitive(slab, i);
  const double *g = slab->field[FIELD_H][i] > 0 ? slab_g(slab, i) : NULL, w = s.tangential_velocity;
  const ptrdiff_t next = (ptrdiff_t)grid->nodes * slab->lanes;
  CellDeviation d = {0};
  for (int j = 0; g && j < grid->nodes; j++, g += slab->lanes) {
    const double c = grid->v[j] - s.velocity, g_h = slab->problem->tangential ? g[2 * next] : 0;
    d.stress += c * c * g[0];
    d.shear_stress += c * (g_h - w * g[0]);
    d.heat_flux += c * (0.5 * (c * c + w * w) * g[0] + g[next] - w * g_h);
  }
  return d;
}
