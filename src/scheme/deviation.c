#include "scheme/deviation.h"

/* What g_K holds at one node, summed over the distributions. */
typedef struct {
  double mass, other_energy, tangential_momentum;
} NodeContent;

static NodeContent content_at(const Slab *slab, const double *g) {
  const ptrdiff_t next = (ptrdiff_t)slab->problem->grid.nodes * slab->lanes;
  NodeContent sum = {0};
  for (int d = 0; d < slab->distributions.count; d++) {
    const Distribution *entry = &slab->distributions.entry[d];
    sum.mass += entry->mass * g[d * next];
    sum.other_energy += entry->other_energy * g[d * next];
    sum.tangential_momentum += entry->tangential_momentum * g[d * next];
  }
  return sum;
}

/* With c = v - u, and a node's mass m, other energy e and tangential momentum t:
 *   stress = <c^2 m>,   P_xy = <c (t - w m)>,   q = <c ((c^2 + w^2) m / 2 + e - w t)>. */
CellDeviation slab_deviation(const Slab *slab, int i) {
  const VelocityGrid *grid = &slab->problem->grid;
  const Primitive s = slab_primitive(slab, i);
  const double *g = slab->field[FIELD_H][i] > 0 ? slab_g(slab, i) : NULL, w = s.tangential_velocity;
  CellDeviation d = {0};
  for (int j = 0; g && j < grid->nodes; j++, g += slab->lanes) {
    const double c = grid->v[j] - s.velocity;
    const NodeContent node = content_at(slab, g);
    d.stress += c * c * node.mass;
    d.shear_stress += c * (node.tangential_momentum - w * node.mass);
    d.heat_flux +=
        c * (0.5 * (c * c + w * w) * node.mass + node.other_energy - w * node.tangential_momentum);
  }
  return d;
}
