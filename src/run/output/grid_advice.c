#include "run/output/grid_advice.h"

#include "run/output/figures.h"

/* Options for a grid that holds all the kinetic gas so far, with a fifth to spare at each end for
 * the gas that is still to come. */
static GridPlan better_grid(const Problem *problem, GridDemand demand) {
  const GridPlan plan = problem->grid.plan;
  const double room = 0.2 * (demand.high - demand.low);
  double low = fmin(plan.low, demand.low - room), high = fmax(plan.high, demand.high + room);
  if (problem_has_wall(problem) || plan.kind == GRID_HALF_RANGE) {
    high = fmax(high, -low);
    low = -high;
  }
  return grid_plan_with_spacing(plan.kind, low, high, fmin(problem->grid.spacing, demand.coldest));
}

void advise_on_grid(Warnings *warnings, const Problem *problem, GridDemand demand, double time) {
  const VelocityGrid *grid = &problem->grid;
  const bool narrow = demand.low < grid->plan.low || demand.high > grid->plan.high;
  const bool coarse = grid->spacing > grid_spacing_warned(problem) * demand.coldest;
  if (!narrow && !coarse) return;
  const GridPlan better = better_grid(problem, demand);
  const char *const format =
      "by t = %.4g s the gas is too %s for the velocity grid, which costs accuracy; "
      "use -velocity_range %.4g,%.4g -velocity_nodes %d";
  if (narrow)
    warnings_add(warnings, WARNING_GRID_NARROW, format, time, "hot or fast", better.low,
                 better.high, better.nodes);
  if (coarse)
    warnings_add(warnings, WARNING_GRID_COARSE, format, time, "cold", better.low, better.high,
                 better.nodes);
}

/* `flown` is how long before `time` the molecules of `flight` set out. */
static void advise_on_flight(Warnings *warnings, const Problem *problem, FreeFlight flight,
                             double flown, double time) {
  if (!staircase_shows(problem, flight, flown)) return;
  const GridPlan plan = problem->grid.plan;
  const double spacing = staircase_free_spacing(problem, flight, flown);
  const int nodes = grid_plan_with_spacing(plan.kind, plan.low, plan.high, spacing).nodes;
  Problem finest = *problem;
  finest.grid.spacing *= (double)plan.nodes / nodes;
  char remedy[128] = "no allowed -velocity_nodes mends that, so trust earlier times only";
  if (!staircase_shows(&finest, flight, flown))
    snprintf(remedy, sizeof remedy, "start anew with -velocity_nodes %d", nodes);
  warnings_add(warnings, WARNING_STAIRCASES,
               "by t = %.4g s molecules have flown too far for the velocity grid, so profiles have "
               "stairs and waves that have died may return; %s",
               time, remedy);
}

void advise_on_staircases(Warnings *warnings, const Setup *setup, const Progress *progress) {
  if (flow_is_steady(&setup->settings, progress)) return;
  const double time = progress->time;
  advise_on_flight(warnings, &setup->problem, progress->later_flight,
                   time - progress->ends_changed_at, time);
  advise_on_flight(warnings, &setup->problem, progress->flight, time, time);
}
