#include "scheme/order_demand.h"

/* A cell counts with its g_K, which is what the state feels of g. */
OrderDemand order_demand_of_slab(const Slab *slab) {
  const Problem *problem = slab->problem;
  OrderDemand demand = {0};
  if (problem->collision != COLLISION_BOLTZMANN) return demand;
  for (int i = HALO; i < slab_end(slab); i++) {
    if (!(slab->field[FIELD_H][i] > 0) || !slab_g(slab, i)) continue;
    const DistributionRows g = {slab_g(slab, i), slab->lanes};
    demand = order_demand_merge(
        demand, order_demand_of(&problem->boltzmann, &problem->grid, slab_primitive(slab, i), g));
  }
  return demand;
}

OrderDemand order_demand_of_sweep(const Sweep *sweep) {
  const Problem *problem = sweep->problem;
  OrderDemand demand = {0};
  if (problem->collision != COLLISION_BOLTZMANN) return demand;
  for (int p = 0; p < POINTS * sweep->cells; p++) {
    const DistributionRows f = {sweep_f(sweep, p), sweep->lanes, .has_equilibrium = true};
    const Primitive gas = point_gas(&sweep->found.point[p]);
    demand =
        order_demand_merge(demand, order_demand_of(&problem->boltzmann, &problem->grid, gas, f));
  }
  return demand;
}
