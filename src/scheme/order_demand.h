/* What the gas of either solver asks of the order of Boltzmann's operator. With other collisions it
 * asks nothing. */
#ifndef MMPAR_SCHEME_ORDER_DEMAND_H
#define MMPAR_SCHEME_ORDER_DEMAND_H

#include "physics/boltzmann/resolution.h"
#include "scheme/slab.h"
#include "scheme/steady/sweep.h"

/* That of a slab's own kinetic cells. */
OrderDemand order_demand_of_slab(const Slab *slab);

/* That of the last sweep's f. */
OrderDemand order_demand_of_sweep(const Sweep *sweep);

#endif
