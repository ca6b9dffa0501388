#include "run/output/order_advice.h"

#include <stdio.h>

/* Where a stream meets its own reflection, its temperature falls by about an eighth of the negative
 * share. From the second value on, cells that cannot be kept positive make the gas blow up. */
static const double COOLING = 0.125, WARNED_NEGATIVE_SHARE = 0.1, FATAL_NEGATIVE_SHARE = 3;

static void advise_on_beams(Warnings *warnings, const Problem *problem, OrderDemand demand) {
  if (problem->steady || demand.negative_share <= WARNED_NEGATIVE_SHARE) return;
  warnings_add(warnings, WARNING_FAST_BEAM,
               "Boltzmann's operator has not followed the fast molecules that run into cold gas, "
               "whose temperature may have been too low by %.0f%% for a time; no order mends that, "
               "so compare with -collision shakhov, or use -steady for a standing shock",
               fmin(100 * COOLING * demand.negative_share, 100));
}

bool order_check_stability(const Problem *problem, OrderDemand demand, long long frozen_cells,
                           Status *status) {
  if (frozen_cells == 0 || demand.negative_share <= FATAL_NEGATIVE_SHARE) return true;
  return run_failed(status,
                    "-collision boltzmann has become unstable at order %d, where very fast "
                    "molecules run into cold gas; use -collision shakhov",
                    problem->boltzmann.order);
}

void advise_on_order(Warnings *warnings, const Problem *problem, OrderDemand demand) {
  if (problem->collision != COLLISION_BOLTZMANN) return;
  advise_on_beams(warnings, problem, demand);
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
