/* The velocity space of the BGK family of collision models.
 *
 * Only the velocity along x has nodes. Integrating f over the other velocities and the internal
 * energy (Chu, Phys. Fluids 8 (1965) 12) leaves
 *   F = int f,   G = int e f,   H = int v_y f,   P = int v_y^2 f,   Q = int v_y e f,
 * where e is a molecule's energy other than v^2/2. A run carries the first few of these. P and Q
 * serve the tangential heat flux. Without P, that would differ for an observer who slides along y.
 */
#ifndef MMPAR_PHYSICS_DISTRIBUTIONS_H
#define MMPAR_PHYSICS_DISTRIBUTIONS_H

#include "physics/state.h"
#include "physics/velocity_grid.h"

#include <stddef.h>

enum {
  DISTRIBUTION_F,
  DISTRIBUTION_G,
  DISTRIBUTION_H,
  DISTRIBUTION_P,
  DISTRIBUTION_Q,
  DISTRIBUTIONS
};

/* q_y of all five distributions in gas of the state `s`. Their rows are `stride` apart.
 * physics/moments.h has the formula, and the same for a vector of cells. */
double distributions_tangential_heat_flux(const VelocityGrid *grid, Primitive s, const double *f,
                                          ptrdiff_t stride);

/* Sets P and Q of a perturbation of `s` from its F, G and H. They are those of molecules that, at
 * each v, are near an equilibrium in their other degrees of freedom. */
void distributions_complete(const Gas *gas, Primitive s, int nodes, double *g);

#endif
