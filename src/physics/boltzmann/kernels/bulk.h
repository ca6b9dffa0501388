/* The cold bulk of a gas that has a hot tail.
 *
 * A basis that is widened for the tail does not resolve the bulk, so there the gain of collisions
 * is not smooth. Most of it comes from collisions within the bulk, and has the bulk's own
 * Maxwellian B. This gives what that adds to the gain nu E: share (nu (B - E) - nu_tail B), where
 * nu_tail is the rate at which the tail knocks molecules out of the bulk. It only serves for what
 * the modes do not hold, and so drops out as the order rises. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_KERNELS_BULK_H
#define MMPAR_PHYSICS_BOLTZMANN_KERNELS_BULK_H

#include "physics/boltzmann/kernels/correction.h"

#define bulk_prepare SIMD_NAME(bulk_prepare)
#define bulk_at_node SIMD_NAME(bulk_at_node)

/* In the gas's frame, and in units of its density and theta. */
typedef struct {
  vec share; /* rises from 0 with the widening */
  Flow flow;
  vec tail_rate;

  /* What a unit of B or of E has in each distribution, in the Hermite form of the basis. */
  vec of_bulk[BOLTZMANN_DISTRIBUTIONS_MAX], of_equilibrium[BOLTZMANN_DISTRIBUTIONS_MAX];
} Bulk;

void bulk_prepare(const Boltzmann *boltzmann, const VelocityGrid *grid, const KineticGas *gas,
                  Bulk *bulk);

/* The masses of share B and of share E at one node. */
typedef struct {
  vec bulk, equilibrium;
} BulkAtNode;

/* The node lies `xi` of the gas's thermal speeds from its velocity, and stands for `width` of them.
 */
BulkAtNode bulk_at_node(const Bulk *bulk, vec xi, vec width);

#endif
