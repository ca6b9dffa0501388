#include "input/case_collision.h"

#include "input/schedule.h"
#include "physics/boltzmann/resolution.h"
#include "physics/riemann.h"
#include "scheme/channel.h"
#include "scheme/extremes.h"

bool case_collision_method(Settings *s, const Problem *problem, Status *status) {
  const Gas *gas = &problem->gas;
  if (problem->collision != COLLISION_BOLTZMANN) return true;
  if (s->collision_order.given && (int)s->collision_order.number % 2)
    return setting_refuse(s, &s->collision_order, status,
                          "must be even, and is best a multiple of 4");
  if (gas->internal_dof > 0)
    return setting_refuse(s, &s->collision, status,
                          "needs a monatomic gas, and this one has %d internal degrees of freedom; "
                          "use shakhov or es_bgk",
                          gas->internal_dof);
  if (gas->viscosity_exponent < 0.5 || gas->viscosity_exponent > 1)
    return setting_refuse(s, &s->gas_viscosity_exponent, status,
                          "must be from 0.5 to 1 with -collision boltzmann, whose molecules are "
                          "variable hard spheres");
  return true;
}

/* GasBounds on the gas that may meet. */
typedef struct {
  Primitive least, most;
  Primitive thinnest, thickest; /* in pressure */
  double sliding;               /* the largest tangential velocity, in thermal speeds */
} GasBounds;

static void include_motion(GasBounds *bounds, Primitive s) {
  Primitive *least = &bounds->least, *most = &bounds->most;
  least->velocity = fmin(least->velocity, s.velocity);
  most->velocity = fmax(most->velocity, s.velocity);
  least->tangential_velocity = fmin(least->tangential_velocity, s.tangential_velocity);
  most->tangential_velocity = fmax(most->tangential_velocity, s.tangential_velocity);
  most->theta = fmax(most->theta, s.theta);
}

static void include(GasBounds *bounds, Primitive s) {
  include_motion(bounds, s);
  bounds->least.theta = fmin(bounds->least.theta, s.theta);
}

static void include_gas(GasBounds *bounds, Primitive s) {
  include(bounds, s);
  bounds->sliding = fmax(bounds->sliding, fabs(s.tangential_velocity) / sqrt(s.theta));
  const double pressure = s.density * s.theta;
  if (pressure < bounds->thinnest.density * bounds->thinnest.theta) bounds->thinnest = s;
  if (pressure > bounds->thickest.density * bounds->thickest.theta) bounds->thickest = s;
}

static void include_ends(GasBounds *bounds, const Problem *problem) {
  for (const Boundary *end = problem->boundary; end < problem->boundary + SIDES; end++) {
    if (end->kind == BOUNDARY_DIFFUSE) include(bounds, end->state);
    if (end->kind == BOUNDARY_INFLOW || end->kind == BOUNDARY_EVAPORATING)
      include_gas(bounds, end->state);
  }
}

/* The initial and the entering gas, what their differences in pressure drive, and what walls send
 * back. A standing shock's two sides drive nothing. */
static GasBounds bounds_of(const Settings *s, const Profile *profile, const Problem *problem) {
  const Primitive first = profile->state[0];
  GasBounds bounds = {first, first, first, first, 0};
  for (int k = 0; k < profile->count; k++) include_gas(&bounds, profile->state[k]);
  for (int k = 0; k < extremes_count(problem); k++) {
    const Problem extreme = extremes_problem(problem, k);
    include_ends(&bounds, &extreme);
  }
  if (!s->shock_mach.given) {
    Primitive star[2];
    riemann_star_states(&problem->gas, bounds.thickest, bounds.thinnest, star);
    include_motion(&bounds, star[1]);
  }
  if (problem_has_wall(problem)) {
    bounds.most.velocity = fmax(bounds.most.velocity, -bounds.least.velocity);
    bounds.least.velocity = -bounds.most.velocity;
  }
  return bounds;
}

static OrderDemand expected_demand(const Settings *s, const Profile *profile,
                                   const Problem *problem) {
  const GasBounds bounds = bounds_of(s, profile, problem);
  const Primitive least = bounds.least, most = bounds.most;
  ChannelFlow forced = {0};
  if (forcing_acts(&problem->forcing) && problem_has_thermal_wall(problem))
    forced = channel_flow(problem, profile->state[0], problem->steady ? HUGE_VAL : schedule_end(s));
  const double speed =
      hypot(most.velocity - least.velocity, most.tangential_velocity - least.tangential_velocity);
  const double hottest = most.theta + (isfinite(forced.heat) ? forced.heat : 0);
  return (OrderDemand){order_tail_of_mixtures(hottest / least.theta, speed / sqrt(least.theta)),
                       .sliding = bounds.sliding};
}

static bool choose_order(Settings *s, OrderDemand demand, bool tangential, Status *status) {
  const int limit = order_limit(tangential, demand.sliding), wanted = order_for_tail(demand.tail);
  if (limit < BOLTZMANN_ORDER_MIN)
    return setting_refuse(s, &s->collision, status,
                          "cannot hold gas that slides at %.3g thermal speeds; subtract one speed "
                          "from all tangential velocities, or use shakhov",
                          demand.sliding);
  setting_default(&s->collision_order, wanted < limit ? wanted : limit);
  if (s->collision_order.number <= limit) return true;
  return setting_refuse(s, &s->collision_order, status,
                        "must be at most %d with this tangential flow, for higher moments would be "
                        "lost in round-off",
                        limit);
}

bool case_collision_flow(Settings *s, const Profile *profile, Problem *problem, Status *status) {
  if (problem->collision != COLLISION_BOLTZMANN) return true;
  if (!choose_order(s, expected_demand(s, profile, problem), problem->tangential, status))
    return false;
  if (!boltzmann_new((int)s->collision_order.number, problem->tangential,
                     problem->gas.viscosity_exponent, &problem->boltzmann))
    return out_of_memory(status);
  problem->gas.prandtl = problem->boltzmann.prandtl;
  return true;
}
