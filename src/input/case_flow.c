/* The half of input/case.h that concerns the initial state. */
#include "input/case.h"

#include "input/case_collision.h"
#include "input/case_ends.h"
#include "input/case_steady.h"
#include "input/number.h"
#include "input/schedule.h"
#include "physics/riemann.h"
#include "scheme/boundary.h"
#include "scheme/channel.h"
#include "scheme/extremes.h"
#include "scheme/oscillation.h"
#include "scheme/velocity_choice.h"

static double in_region(const Setting *setting, int region) {
  return setting->list[setting->length == 1 ? 0 : region];
}

static bool check_regions(const Settings *s, const Mesh *mesh, int regions, Status *status) {
  const Setting *lists[] = {&s->initial_density, &s->initial_temperature, &s->initial_velocity,
                            &s->initial_tangential_velocity};
  for (int k = 0; k < 4; k++) {
    if (!lists[k]->known)
      return setting_refuse(s, lists[k], status,
                            "is required, unless -initial_file gives the state");
    if (lists[k]->length != 1 && lists[k]->length != regions)
      return setting_refuse(s, lists[k], status,
                            "has %d values, but %s %d region%s; give one value for all or one for "
                            "each, and write a decimal comma as a point",
                            lists[k]->length,
                            s->shock_mach.given ? "-shock_mach takes" : "-initial_breaks makes",
                            regions, regions == 1 ? "" : "s");
  }
  const Setting *breaks = &s->initial_breaks;
  for (int k = 0; k < breaks->length; k++)
    if (breaks->list[k] <= (k ? breaks->list[k - 1] : mesh->left) || breaks->list[k] >= mesh->right)
      return setting_refuse(s, breaks, status, "must rise, and lie inside -mesh_range %g,%g",
                            mesh->left, mesh->right);
  return true;
}

static Primitive region_state(const Settings *s, const Gas *gas, int region) {
  return (Primitive){in_region(&s->initial_density, region),
                     in_region(&s->initial_velocity, region),
                     gas->constant * in_region(&s->initial_temperature, region),
                     in_region(&s->initial_tangential_velocity, region)};
}

static bool add_standing_shock(Settings *s, const Problem *problem, Profile *profile,
                               Status *status) {
  const double middle = 0.5 * (problem->mesh.left + problem->mesh.right);
  if (s->initial_breaks.length > 1)
    return setting_refuse(s, &s->initial_breaks, status, "must be one position, that of the shock");
  Primitive upstream = region_state(s, &problem->gas, 0);
  upstream.velocity = s->shock_mach.number * sound_speed(&problem->gas, upstream);
  for (Side side = LEFT; side < SIDES; side++)
    setting_default(&s->end[side].boundary, BOUNDARY_INFLOW);
  return setting_default_list(&s->initial_breaks, &middle, 1, status) &&
         profile_add(profile, s->initial_breaks.number, upstream, status) &&
         profile_add(profile, HUGE_VAL, shock_downstream(&problem->gas, upstream), status);
}

bool case_profile_from_settings(Settings *s, const Problem *problem, Profile *profile,
                                Status *status) {
  const int regions = s->shock_mach.given ? 1 : s->initial_breaks.length + 1;
  profile->stepwise = true;
  if (!check_regions(s, &problem->mesh, regions, status)) return false;
  if (s->shock_mach.given) return add_standing_shock(s, problem, profile, status);
  for (int k = 0; k < regions; k++)
    if (!profile_add(profile, k + 1 < regions ? s->initial_breaks.list[k] : HUGE_VAL,
                     region_state(s, &problem->gas, k), status))
      return false;
  return true;
}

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
  return excess <= 1 || problem->model == MODEL_FLUID ||
         setting_refuse(
             s, &s->velocity_nodes, status,
             "%d nodes cannot hold the initial gas: they are %.4g m/s apart, and its "
             "coldest part has a thermal speed of %.4g m/s; it needs at least %.0f nodes, "
             "of at most %d",
             plan.nodes, problem->grid.spacing, demand.coldest, ceil(excess * plan.nodes),
             VELOCITY_NODES_MAX);
}

Primitive case_mean_gas(const Problem *problem, const Profile *profile) {
  const Mesh whole = {problem->mesh.left, problem->mesh.right, 1};
  return primitive_of(&problem->gas, profile_in_cell(profile, &problem->gas, &whole, 0));
}

FreeFlight case_free_flight(const Problem *problem, const Profile *profile) {
  return free_flight_of(problem, profile->x, profile->state, profile->count, profile->stepwise);
}

/* The time up to which the grid should show no staircases. They have left a steady flow between
 * walls, and a run without a stated end gets the time that its molecules take to cross. */
static double resolved_duration(const Settings *s, const Problem *problem, FreeFlight flight) {
  if (s->steady_tolerance.given && problem_has_thermal_wall(problem)) return 0;
  const double crossing = (problem->mesh.right - problem->mesh.left) / flight.thermal_speed;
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

static bool resolve_grid(Settings *s, const Profile *profile, Problem *problem, Status *status) {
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

static double difference(Primitive a, Primitive b, bool with_density) {
  const double in_density = with_density ? fabs(a.density - b.density) / a.density : 0;
  return fmax(fmax(in_density, fabs(a.theta - b.theta) / a.theta),
              fabs(a.tangential_velocity - b.tangential_velocity) / sqrt(a.theta));
}

/* Heat and momentum flow from a wall to the other end, or failing that into the initial gas. */
static double wall_drive(const Problem *problem, const Profile *profile, Side side) {
  const Primitive wall = problem->boundary[side].state;
  const Boundary *other = &problem->boundary[side_opposite(side)];
  const bool other_emits = boundary_is_thermal_wall(other) || other->kind == BOUNDARY_INFLOW;
  const bool evaporates = boundary_is_reservoir(&problem->boundary[side]);
  double drive =
      other_emits ? difference(wall, other->state, evaporates && boundary_is_reservoir(other)) : 0;
  if (drive > 1e-14) return drive;
  for (int k = 0; k < profile->count; k++)
    drive = fmax(drive, difference(wall, profile->state[k], evaporates));
  return drive > 1e-14 ? drive : 0;
}

static double breakdown_by_walls(const Problem *problem, const Profile *profile) {
  double drive = 0, shortest_path = HUGE_VAL;
  for (int k = 0; k < extremes_count(problem); k++) {
    const Problem held = extremes_problem(problem, k);
    for (Side side = LEFT; side < SIDES; side++)
      if (boundary_accommodates(&held.boundary[side]))
        drive = fmax(drive, wall_drive(&held, profile, side));
  }
  if (drive == 0) return 0;
  for (int k = 0; k < profile->count; k++) {
    const Primitive s = profile->state[k];
    shortest_path = fmin(shortest_path, gas_mean_free_path(&problem->gas, s.density, s.theta));
  }
  return fmin(drive, 1) / ((problem->mesh.right - problem->mesh.left) / shortest_path +
                           2 * boundary_resistance(problem));
}

double case_wall_breakdown(const Problem *problem, const Profile *profile) {
  const double by_walls = breakdown_by_walls(problem, profile);
  if (!forcing_acts(&problem->forcing)) return by_walls;
  const double by_forcing = channel_breakdown(problem, case_mean_gas(problem, profile));
  return by_walls > 0 ? fmin(by_walls, by_forcing) : by_forcing;
}

bool case_slopes_at_end(const Problem *problem, const Profile *profile, Side side) {
  const Mesh *mesh = &problem->mesh;
  const double inward = side == LEFT ? 1 : -1, x = side == LEFT ? mesh->left : mesh->right;
  const double depth = fmax(0.02 * (mesh->right - mesh->left), 1.5 * mesh_step(mesh));
  const Primitive end = profile_at(profile, x);
  if (profile->stepwise || -inward * end.velocity > sound_speed(&problem->gas, end)) return false;
  double variation = 0;
  for (int k = 0; k < profile->count; k++)
    variation = fmax(variation, primitive_difference(end, profile->state[k]));
  return primitive_difference(end, profile_at(profile, x + inward * depth)) > 0.01 * variation;
}

/* The upper threshold that a weak flow needs, or infinity. A flow that varies by a third or more
 * has the usual ones, and a weaker one has them in proportion. What fluid cells fail to damp of an
 * oscillation adds up over each radian of its way. */
static double threshold_for_weak_flow(const Problem *problem, const Profile *profile) {
  const double variation = initial_variation(problem, profile->state, profile->count) /
                           fmax(oscillation_radians(problem), 1);
  const double driven = case_wall_breakdown(problem, profile);
  return fmin(variation > 0 ? fmax(1e-3 * variation, 1e-13) : HUGE_VAL,
              driven > 0 ? 0.01 * driven : HUGE_VAL);
}

double case_channel_amplitude(const Settings *s, const Problem *problem, const Profile *profile) {
  return channel_amplitude(problem, case_mean_gas(problem, profile), schedule_end(s));
}

/* The relative amplitude of the flow. That along a channel is wanted as a share of itself, whatever
 * else goes on. Gas that nothing drives gets that of the weakest flows. */
static double flow_scale(const Settings *s, const Problem *problem, const Profile *profile) {
  const double across = initial_variation(problem, profile->state, profile->count);
  const double along = case_channel_amplitude(s, problem, profile);
  const double variation = across > 0 && along > 0 ? fmin(across, along) : across + along;
  return variation > 0 ? number_tidy(fmin(0.5 * variation, 1)) : WEAKEST_FLOW;
}

static bool resolve_thresholds(Settings *s, const Profile *profile, Problem *problem,
                               Status *status) {
  Criterion *criterion = &problem->criterion;
  const bool is_paper = criterion->name != CRITERION_NONEQUILIBRIUM;
  double thresholds[2] = {is_paper ? 1e-4 : 3e-5, is_paper ? 1e-3 : 3e-4};
  const double weakest = threshold_for_weak_flow(problem, profile);
  if (criterion->name == CRITERION_DEPARTURE) {
    thresholds[0] = 5e-4;
    thresholds[1] = 1e-3;
    setting_default(&s->criterion_scale, flow_scale(s, problem, profile));
    criterion->scale = s->criterion_scale.number;
  } else if (criterion->name == CRITERION_KNUDSEN) {
    thresholds[0] = 0.01;
    thresholds[1] = 0.05;
  } else if (criterion->name == CRITERION_NONEQUILIBRIUM && weakest < thresholds[1]) {
    thresholds[0] = number_tidy(weakest) / 10;
    thresholds[1] = number_tidy(weakest);
  }
  if (!setting_default_list(&s->criterion_thresholds, thresholds, 2, status)) return false;
  criterion->low = s->criterion_thresholds.list[0];
  criterion->high = s->criterion_thresholds.list[1];
  return true;
}

bool case_resolve_gas_flow(Settings *s, const Profile *profile, Problem *problem, Status *status) {
  for (Side side = LEFT; side < SIDES; side++) {
    const double x = side == LEFT ? problem->mesh.left : problem->mesh.right;
    if (!case_resolve_end(s, side, profile_at(profile, x), problem, status)) return false;
  }
  for (int k = 0; k < profile->count; k++)
    problem->tangential |= profile->state[k].tangential_velocity != 0;
  problem->tangential |= forcing_acts(&problem->forcing);
  if (problem->tangential && problem->scheme != SCHEME_HIGH_ORDER)
    return bad_input(status,
                     "the initial state has tangential flow, which needs -scheme high_order");
  if (!case_collision_flow(s, profile, problem, status)) return false;
  if (problem->steady) return case_steady_flow(s, profile, problem, status);
  return case_check_steady_march(s, problem, status) && resolve_grid(s, profile, problem, status) &&
         resolve_thresholds(s, profile, problem, status);
}
