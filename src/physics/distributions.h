/* The velocity space of the BGK family of collision models.
 *
 * Only the velocity along x has nodes. Integrating f over the other velocities and the internal
 * energy (Chu, Phys. Fluids 8 (1965) 12) leaves
 *   F = int f,   G = int e f,   H = int v_y f,
 * where e is a molecule's energy other than v^2/2. A run carries the first few of these. */
#ifndef MMPAR_PHYSICS_DISTRIBUTIONS_H
#define MMPAR_PHYSICS_DISTRIBUTIONS_H

enum { DISTRIBUTION_F, DISTRIBUTION_G, DISTRIBUTION_H, DISTRIBUTIONS };

#endif
