#include "run/output/order_advice.h"

#include <stdio.h>

void advise_on_order(Warnings *warnings, const Problem *problem, OrderDemand demand) {
  if (problem->collision != COLLISION_BOLTZMANN) return;
  const int order = problem->boltzmann.order, wanted = order_for_tail(demand.tail);
  const int limit = order_limit(problem->tangential, demand.sliding);
  if (order > limit) {
    warnings_add(
        warnings, WARNING_COLLISION_ORDER,
        "the gas slides at %.3g thermal speeds, and round-off may spoil its collisions; %s",
        demand.sliding,
        limit < BOLTZMANN_ORDER_MIN ? "use -collision shakhov" : "lower -collision_order");
    return;
  }
  const bool is_outgrown = order_is_outgrown(order, demand.tail);
  if (!is_outgrown && order_spoils_bulk(demand, problem_has_thermal_wall(problem))) {
    warnings_add(warnings, WARNING_COLLISION_ORDER,
                 "cold gas far from equilibrium meets much hotter molecules, as at a very cold "
                 "wall, and results may be off by several percent; compare with another "
                 "-collision_order to judge that");
    return;
  }
  if (!is_outgrown) return;
  char remedy[128] = "no allowed order mends that, so compare with a lower one to judge the error";
  if (order < limit)
    snprintf(remedy, sizeof remedy, "use -collision_order %d", wanted < limit ? wanted : limit);
  warnings_add(warnings, WARNING_COLLISION_ORDER,
               "the gas has outgrown -collision_order %d: its fastest molecules are %.3g times as "
               "hot as the rest, which costs accuracy; %s",
               order, demand.tail, remedy);
}
