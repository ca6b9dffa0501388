#include "input/case_grid.h"

#include "input/case.h"
#include "input/schedule.h"
#include "scheme/boundary.h"
#include "scheme/channel.h"
#include "scheme/oscillation.h"
#include "scheme/velocity_choice.h"

static bool check_grid(const Settings *s, const Profile *profile, const Problem *problem,
                       Status *status) {
  const GridPlan plan = problem->grid.plan;
  const GridDemand demand =
      initial_demand(problem, profile->state, profile->count, GRID_REACH_NEEDED);
  const GridDemand ample = initial_demand(problem, profile->state, profile->count, GRID_REACH);
  if (demand.low < plan.low || demand.high > plan.high)
    return setting_refuse(s, &s->velocity_range, status,
                          "cannot hold the initial gas, which needs at least %.4g,%.4g and better "
                          "%.4g,%.4g; or leave the option out",
                          demand.low, demand.high, ample.low, ample.high);
  const double excess = problem->grid.spacing / (grid_spacing_needed(problem) * demand.coldest);
  if (excess <= 1 || problem->model == MODEL_FLUID) return true;
  return setting_refuse(
      s, &s->velocity_nodes, status,
      "%d nodes cannot hold the initial gas: they are %.4g m/s apart, and its "
      "coldest part has a thermal speed of %.4g m/s; it needs at least %.0f nodes, "
      "of at most %d",
      plan.nodes, problem->grid.spacing, demand.coldest, ceil(excess * plan.nodes),
      VELOCITY_NODES_MAX);
}

/* The time up to which the grid should show no staircases. They have left a steady flow between
 * walls, and a run without a stated end gets the time that its molecules take to cross. */
static double resolved_duration(const Settings *s, const Problem *problem, FreeFlight flight) {
  if (s->steady_tolerance.given && problem_has_thermal_wall(problem)) return 0;
  const double crossing = mesh_length(&problem->mesh) / flight.thermal_speed;
  return s->time_final.given ? s->time_final.number : crossing;
}

double case_spacing_for_drives(const Settings *s, const Problem *problem, const Profile *profile,
                               FreeFlight flight) {
  const double for_oscillation = oscillation_spacing(problem, flight, schedule_end(s));
  if (!forcing_acts(&problem->forcing)) return for_oscillation;
  return fmin(for_oscillation,
              channel_spacing(problem, case_mean_gas(problem, profile), schedule_end(s)));
}

/* The theta that friction will add to gas that a force drives. */
static double forced_heat(const Settings *s, const Profile *profile, const Problem *problem) {
  if (!forcing_pushes(&problem->forcing)) return 0;
  return channel_flow(problem, case_mean_gas(problem, profile), schedule_end(s)).heat;
}

bool case_resolve_grid(Settings *s, const Profile *profile, Problem *problem, Status *status) {
  const FreeFlight flight = case_free_flight(problem, profile);
  const double spacing =
      fmin(staircase_free_spacing(problem, flight, resolved_duration(s, problem, flight)),
           case_spacing_for_drives(s, problem, profile, flight));
  const GridWishes wishes = {spacing, forced_heat(s, profile, problem),
                             s->velocity_range.given ? s->velocity_range.list : NULL,
                             s->velocity_nodes.given ? (int)s->velocity_nodes.number : 0,
                             profile->needs};
  const GridPlan plan = velocity_choose(problem, profile->state, profile->count, wishes);
  const bool has_g = problem->model != MODEL_FLUID;
  if (has_g && problem_has_wall(problem) && plan.low != -plan.high)
    return setting_refuse(s, &s->velocity_range, status,
                          "must be symmetric, -v,v, because a wall mirrors velocities");
  if (plan.kind == GRID_HALF_RANGE && plan.low != -plan.high)
    return setting_refuse(s, &s->velocity_range, status, "must be symmetric, -v,v, with a vacuum");
  if (plan.kind == GRID_HALF_RANGE && plan.nodes % 2)
    return setting_refuse(
        s, &s->velocity_nodes, status,
        "must be even with a diffuse wall or a vacuum, for half of them lie on each side of 0");
  setting_default(&s->velocity_nodes, plan.nodes);
  if (!setting_default_list(&s->velocity_range, (double[]){plan.low, plan.high}, 2, status))
    return false;
  if (!velocity_grid_new(plan, &problem->grid)) return out_of_memory(status);
  return check_grid(s, profile, problem, status);
}
