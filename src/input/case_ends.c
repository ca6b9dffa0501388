#include "input/case_ends.h"

#include "input/number.h"

static const char *side_name(Side side) { return side == LEFT ? "left" : "right"; }

/* The quantities of an end that may change in time. */
enum { DRIVEN = 4 };
typedef struct {
  const Setting *value[DRIVEN], *amplitude[DRIVEN];
} Driven;

static Driven driven_of(const EndSettings *end) {
  return (Driven){{&end->density, &end->velocity, &end->temperature, &end->wall_velocity},
                  {&end->density_amplitude, &end->velocity_amplitude, &end->temperature_amplitude,
                   &end->wall_velocity_amplitude}};
}

static bool check_table(const Settings *s, Side side, Status *status) {
  const Setting *times = &s->end[side].times;
  const Driven driven = driven_of(&s->end[side]);
  bool has_column = false;
  for (int k = 0; k < DRIVEN; k++) {
    const Setting *value = driven.value[k];
    if (value->length <= 1) continue;
    has_column = true;
    if (value->length != times->length)
      return setting_refuse(s, value, status,
                            "has %d values, but -%s_times has %d; give one value, or one for each "
                            "time, and write a decimal comma as a point",
                            value->length, side_name(side), times->length);
  }
  if (times->given && !has_column)
    return setting_refuse(s, times, status,
                          "needs two times or more, and a density, velocity, temperature or wall "
                          "velocity of that end with a value for each");
  for (int k = 1; k < times->length; k++)
    if (times->list[k] < times->list[k - 1] || (k > 1 && times->list[k] == times->list[k - 2]))
      return setting_refuse(s, times, status,
                            "must rise, but time number %d is %g; one given twice makes a jump",
                            k + 1, times->list[k]);
  return true;
}

/* The first amplitude that is given and not zero, or NULL. */
static const Setting *first_amplitude(const EndSettings *end) {
  const Driven driven = driven_of(end);
  for (int k = 0; k < DRIVEN; k++)
    if (driven.amplitude[k]->number != 0) return driven.amplitude[k];
  return NULL;
}

static bool check_oscillation(const Settings *s, Side side, Status *status) {
  const EndSettings *end = &s->end[side];
  const Driven driven = driven_of(end);
  bool has_amplitude = false; /* one of zero counts: it ends an oscillation at a restart */
  for (int k = 0; k < DRIVEN; k++) has_amplitude |= driven.amplitude[k]->given;
  const Setting *needs_frequency = end->phase.given ? &end->phase : first_amplitude(end);
  if (needs_frequency && !end->frequency.given)
    return setting_refuse(s, needs_frequency, status, "needs -%s_frequency", side_name(side));
  if (end->frequency.given && !has_amplitude)
    return setting_refuse(s, &end->frequency, status,
                          "needs something to oscillate, such as -%s_temperature_amplitude",
                          side_name(side));
  return true;
}

/* The option that makes an end change in time, or NULL. */
static const Setting *change_in_time(const EndSettings *end) {
  return end->times.given ? &end->times : first_amplitude(end);
}

static bool check_needs_kinetic_gas(const Settings *s, const Problem *problem,
                                    const Setting *setting, Status *status) {
  if (problem->scheme != SCHEME_HIGH_ORDER)
    return setting_refuse(s, setting, status, "needs -scheme high_order");
  if (problem->model != MODEL_FLUID) return true;
  return setting_refuse(s, setting, status, "needs -model hybrid or kinetic");
}

static bool check_needs_viscosity(const Settings *s, const Problem *problem, const Setting *setting,
                                  Status *status) {
  if (problem->scheme != SCHEME_HIGH_ORDER)
    return setting_refuse(s, setting, status, "needs -scheme high_order");
  if (problem_has_viscosity(problem)) return true;
  return setting_refuse(s, setting, status,
                        "needs -model hybrid or kinetic, or -fluid navier_stokes");
}

static bool check_end(const Settings *s, const Problem *problem, Side side, Status *status) {
  const EndSettings *end = &s->end[side];
  const BoundaryKind kind = (BoundaryKind)end->boundary.number;
  if ((kind == BOUNDARY_EVAPORATING || kind == BOUNDARY_VACUUM) &&
      !check_needs_kinetic_gas(s, problem, &end->boundary, status))
    return false;
  if (!check_table(s, side, status)) return false;
  if (!check_oscillation(s, side, status)) return false;
  const Setting *change = change_in_time(end);
  if (!change) return true;
  if (problem->steady)
    return setting_refuse(s, change, status, "changes the end in time, which -steady cannot");
  if (kind == BOUNDARY_INFLOW && problem->scheme == SCHEME_HIGH_ORDER) return true;
  return check_needs_viscosity(s, problem, change, status);
}

/* The first option that drives the gas along the walls, or NULL. */
static const Setting *first_force(const Settings *s) {
  if (s->tangential_acceleration.number != 0) return &s->tangential_acceleration;
  if (s->tangential_pressure_gradient.number != 0) return &s->tangential_pressure_gradient;
  return s->tangential_temperature_gradient.number != 0 ? &s->tangential_temperature_gradient
                                                        : NULL;
}

static bool check_forcing(const Settings *s, const Problem *problem, Status *status) {
  const Setting *force = first_force(s);
  if (!force) return true;
  /* Thermal creep arises in the Knudsen layer, which the fluid model lacks. */
  const Setting *creep = &s->tangential_temperature_gradient;
  if (creep->number != 0 && !check_needs_kinetic_gas(s, problem, creep, status)) return false;
  if (!check_needs_viscosity(s, problem, force, status)) return false;
  for (Side side = LEFT; side < SIDES && !problem->steady && !s->shock_mach.given; side++)
    if (s->end[side].boundary.number == BOUNDARY_OUTFLOW)
      return setting_refuse(s, force, status,
                            "cannot act on the endless gas beyond -%s_boundary outflow; use "
                            "diffuse for a wall, or specular for a plane of symmetry",
                            side_name(side));
  return true;
}

bool case_check_drives(const Settings *s, const Problem *problem, Status *status) {
  for (Side side = LEFT; side < SIDES; side++)
    if (!check_end(s, problem, side, status)) return false;
  return check_forcing(s, problem, status);
}

static const double *column_of(const Setting *value) {
  return value->length > 1 ? value->list : NULL;
}

static double last_value(const Setting *value) {
  return value->length > 1 ? value->list[value->length - 1] : value->number;
}

static Timetable timetable_of(const EndSettings *end, double gas_constant) {
  return (Timetable){.count = end->times.length,
                     .time = end->times.list,
                     .density = column_of(&end->density),
                     .velocity = column_of(&end->velocity),
                     .temperature = column_of(&end->temperature),
                     .tangential_velocity = column_of(&end->wall_velocity),
                     .gas_constant = gas_constant,
                     .amplitude = {end->density_amplitude.number, end->velocity_amplitude.number,
                                   gas_constant * end->temperature_amplitude.number,
                                   end->wall_velocity_amplitude.number},
                     .omega = first_amplitude(end) ? 2 * M_PI * end->frequency.number : 0,
                     .phase = end->phase.number * (M_PI / 180)};
}

bool case_resolve_end(Settings *s, Side side, Primitive gas_there, Problem *problem,
                      Status *status) {
  EndSettings *end = &s->end[side];
  const double r = problem->gas.constant;
  setting_default(&end->density, gas_there.density);
  setting_default(&end->velocity, gas_there.velocity);
  setting_default(&end->temperature, number_tidy(gas_there.theta / r));
  Boundary *boundary = &problem->boundary[side];
  *boundary = (Boundary){(BoundaryKind)end->boundary.number,
                         {last_value(&end->density), last_value(&end->velocity),
                          r * last_value(&end->temperature), gas_there.tangential_velocity},
                         end->accommodation.number,
                         timetable_of(end, r)};
  if (boundary_is_thermal_wall(boundary)) {
    boundary->state.velocity = 0;
    boundary->state.tangential_velocity = last_value(&end->wall_velocity);
    if (!problem_has_viscosity(problem)) boundary->kind = BOUNDARY_SPECULAR;
  }
  const StateRange range = timetable_range(&boundary->timetable, boundary->state);
  problem->tangential |=
      range.least.tangential_velocity != 0 || range.most.tangential_velocity != 0;
  if (range.least.density <= 0)
    return setting_refuse(s, &end->density_amplitude, status,
                          "must be less than -%s_density, which has to stay positive",
                          side_name(side));
  if (range.least.theta > 0) return true;
  return setting_refuse(s, &end->temperature_amplitude, status,
                        "must be less than -%s_temperature, which has to stay positive",
                        side_name(side));
}

static bool holds_gas_back(const Boundary *end) {
  return !boundary_keeps_mass(end) || boundary_diffuse_share(end) > 0;
}

bool case_check_steady_march(const Settings *s, const Problem *problem, Status *status) {
  const Setting *tolerance = &s->steady_tolerance;
  const Boundary *end = problem->boundary;
  if (!tolerance->given) return true;
  for (Side side = LEFT; side < SIDES; side++) {
    const Boundary *other = &end[side_opposite(side)];
    if (timetable_oscillates(&end[side].timetable))
      return setting_refuse(s, tolerance, status,
                            "a flow with -%s_frequency is never steady; give a -time_final instead",
                            side_name(side));
    if (end[side].kind == BOUNDARY_VACUUM && !boundary_is_reservoir(other) &&
        other->kind != BOUNDARY_OUTFLOW)
      return setting_refuse(s, tolerance, status,
                            "nothing replaces the gas that leaves by -%s_boundary vacuum, so there "
                            "is no steady state; give a -time_final instead",
                            side_name(side));
  }
  if (!first_force(s) || holds_gas_back(&end[LEFT]) || holds_gas_back(&end[RIGHT])) return true;
  return setting_refuse(s, first_force(s), status,
                        "no end holds the gas back, so -steady_tolerance cannot end the run; add a "
                        "diffuse wall, or let -time_final alone end it");
}
