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
static CellDeviation deviation_of_g_k(const Slab *slab, int i, Primitive s) {
  const VelocityGrid *grid = &slab->problem->grid;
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

CellDeviation slab_deviation(const Slab *slab, int i) {
  const Primitive s = slab_primitive(slab, i);
  if (slab->problem->fluid == FLUID_EULER) return deviation_of_g_k(slab, i, s);
  const double h = slab->field[FIELD_H][i];
  if (h > 0) {
    const CellDeviation d = deviation_of_g_k(slab, i, s);
    return (CellDeviation){d.stress / h, d.shear_stress / h, d.heat_flux / h};
  }
  double *const *flux = slab->field + FIELD_G_FLUX;
  const double stress = flux[MOMENTUM][i], shear_stress = flux[TANGENTIAL][i];
  const double work = s.velocity * stress + s.tangential_velocity * shear_stress;
  return (CellDeviation){stress, shear_stress, flux[ENERGY][i] - work};
}
