#include "scheme/deviation.h"

#include "physics/distributions.h"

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
  const double *g = slab->field[FIELD_H][i] > 0 ? slab_g(slab, i) : NULL;
  CellDeviation d = {0};
  if (!g) return d;
  const double w = s.tangential_velocity;
  for (int j = 0; j < grid->nodes; j++, g += slab->lanes) {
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

/* The balance of q_y among the thirteen moments of physics/grad.h, for D degrees of freedom:
 *   -Pr p q_y / mu = c_p p dtheta/dy + theta dP_xy/dx + P_xy (c_p dtheta/dx - theta dln(rho)/dx)
 *                    + (D + 4) / (D + 2) q_x dw/dx,   c_p = (D + 2) / 2.
 * The first term is Fourier's law. The others are Burnett's, and without a temperature gradient
 * they are all that there is: the heat flow of Poiseuille flow, which mirrors thermal creep. */
static double q_y_of_fluid(const Slab *slab, int i) {
  const Gas *gas = &slab->problem->gas;
  const Primitive s = slab_primitive(slab, i);
  const Primitive left = slab_primitive(slab, i - 1), right = slab_primitive(slab, i + 1);
  const CellDeviation d = slab_deviation(slab, i);
  const double c_p = 0.5 * (gas_dof(gas) + 2), pressure = s.density * s.theta;
  const double shear_change =
      slab_deviation(slab, i + 1).shear_stress - slab_deviation(slab, i - 1).shear_stress;
  const double across =
      s.theta * shear_change +
      d.shear_stress * (c_p * (right.theta - left.theta) -
                        s.theta * (right.density - left.density) / s.density) +
      (1 + 1 / c_p) * d.heat_flux * (right.tangential_velocity - left.tangential_velocity);
  const double drive = c_p * pressure * slab->problem->forcing.theta_gradient +
                       across / (2 * mesh_step(&slab->problem->mesh));
  return -gas_viscosity(gas, s.theta) / (gas->prandtl * pressure) * drive;
}

double slab_tangential_heat_flux(const Slab *slab, int i) {
  const Problem *problem = slab->problem;
  if (!is_present(problem, WITH_TANGENTIAL_HEAT_FLUX)) return 0;
  const bool viscous = problem->fluid == FLUID_NAVIER_STOKES;
  const double h = slab->field[FIELD_H][i];
  if (!(h > 0)) return viscous ? q_y_of_fluid(slab, i) : 0;
  const double *g = slab_g(slab, i);
  if (!g) return 0;
  const double of_g_k =
      distributions_tangential_heat_flux(&problem->grid, slab_primitive(slab, i), g, slab->lanes);
  return viscous ? of_g_k / h : of_g_k;
}
