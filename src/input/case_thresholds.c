#include "input/case_thresholds.h"

#include "input/case.h"
#include "input/number.h"
#include "input/schedule.h"
#include "scheme/boundary.h"
#include "scheme/channel.h"
#include "scheme/extremes.h"
#include "scheme/oscillation.h"
#include "scheme/velocity_choice.h"

/* A relative difference below this is round-off, and drives nothing. */
static const double ROUND_OFF = 1e-14;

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
  if (drive > ROUND_OFF) return drive;
  for (int k = 0; k < profile->count; k++)
    drive = fmax(drive, difference(wall, profile->state[k], evaporates));
  return drive > ROUND_OFF ? drive : 0;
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
  return fmin(drive, 1) /
         (mesh_length(&problem->mesh) / shortest_path + 2 * boundary_resistance(problem));
}

double case_wall_breakdown(const Problem *problem, const Profile *profile) {
  const double by_walls = breakdown_by_walls(problem, profile);
  if (!forcing_acts(&problem->forcing)) return by_walls;
  const double by_forcing = channel_breakdown(problem, case_mean_gas(problem, profile));
  return by_walls > 0 ? fmin(by_walls, by_forcing) : by_forcing;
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

typedef struct {
  double low, high;
} Thresholds;

static Thresholds default_thresholds(const Problem *problem, const Profile *profile) {
  switch (problem->criterion.name) {
  case CRITERION_DEPARTURE:
    return (Thresholds){5e-4, 1e-3};
  case CRITERION_KNUDSEN:
    return (Thresholds){0.01, 0.05};
  case CRITERION_NONEQUILIBRIUM: {
    const Thresholds usual = {3e-5, 3e-4};
    const double weak = threshold_for_weak_flow(problem, profile);
    return weak < usual.high ? (Thresholds){number_tidy(weak) / 10, number_tidy(weak)} : usual;
  }
  default: /* the paper's criteria */
    return (Thresholds){1e-4, 1e-3};
  }
}

bool case_resolve_thresholds(Settings *s, const Profile *profile, Problem *problem,
                             Status *status) {
  Criterion *criterion = &problem->criterion;
  if (criterion->name == CRITERION_DEPARTURE) {
    setting_default(&s->criterion_scale, flow_scale(s, problem, profile));
    criterion->scale = s->criterion_scale.number;
  }
  const Thresholds usual = default_thresholds(problem, profile);
  if (!setting_default_list(&s->criterion_thresholds, (double[]){usual.low, usual.high}, 2, status))
    return false;
  criterion->low = s->criterion_thresholds.list[0];
  criterion->high = s->criterion_thresholds.list[1];
  return true;
}
