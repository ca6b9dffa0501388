/* Which order of Boltzmann's operator a gas needs, and which it can bear. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_RESOLUTION_H
#define MMPAR_PHYSICS_BOLTZMANN_RESOLUTION_H

#include "physics/boltzmann/boltzmann.h"
#include "physics/state.h"
#include "physics/velocity_grid.h"

#include <stddef.h>

/* What some gas asks of the order. All zeros for none. */
typedef struct {
  /* The theta of the Maxwellian that has the sixth moment of f along x or y, over the gas's own. It
   * is 1 in equilibrium, 1.6 in a shock at Mach 2, and 12 at Mach 10. */
  double tail;

  /* Where the tail needs a basis much hotter than the cold bulk of the gas, the bulk collides too
   * often. This is that excess, times how far the bulk is from any Maxwellian. */
  double bulk_error;
  double sliding; /* |w| / sqrt(theta) */

  /* Polynomials cannot follow a thin, fast beam. They then make F negative far out, and those
   * molecules fly off and cool the gas. This is the share of P_xx that negative values hold. */
  double negative_share;
} OrderDemand;

static inline OrderDemand order_demand_merge(OrderDemand a, OrderDemand b) {
  return (OrderDemand){fmax(a.tail, b.tail), fmax(a.bulk_error, b.bulk_error),
                       fmax(a.sliding, b.sliding), fmax(a.negative_share, b.negative_share)};
}

/* Rows of all the operator's distributions, which lie `stride` apart. */
typedef struct {
  const double *first;
  ptrdiff_t stride;
  bool has_equilibrium; /* they are f, and not g */
} DistributionRows;

/* That of gas in the state `s`. */
OrderDemand order_demand_of(const Boltzmann *boltzmann, const VelocityGrid *grid, Primitive s,
                            DistributionRows rows);

/* The largest tail of any mixture of gas with theta = 1 and gas with `hot_theta` at that relative
 * speed. */
double order_tail_of_mixtures(double hot_theta, double speed);

/* The multiple of 4 that suits that tail, at least the order that has the Prandtl number to 0.1%.
 * It may exceed the largest order. */
int order_for_tail(double tail);

/* Whether that tail is clearly too hot for the order. */
bool order_is_outgrown(int order, double tail);

/* Whether results may be off by over a percent for that reason. Higher orders mend it only slowly.
 */
bool order_spoils_bulk(OrderDemand demand, bool has_wall);

/* The highest even order whose moments of v_y are not lost in round-off; it may be under the least.
 */
int order_limit(bool tangential, double sliding);

#endif
