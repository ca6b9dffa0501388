#include "input/case.h"

#include "input/case_collision.h"
#include "input/case_ends.h"
#include "input/case_grid.h"
#include "input/case_steady.h"
#include "input/case_thresholds.h"
#include "input/case_tolerance.h"
#include "input/schedule.h"

static bool require(const Settings *s, const Setting *setting, Status *status) {
  if (setting->given) return true;
  return setting_refuse(s, setting, status,
                        "is required; give a case with -options_file, or see -help");
}

static void resolve_gas(Settings *s, Problem *problem) {
  const Gas named = gas_named((GasName)s->gas.number);
  setting_default(&s->gas_constant, named.constant);
  setting_default(&s->gas_viscosity, named.viscosity);
  setting_default(&s->gas_reference_temperature, named.reference_temperature);
  setting_default(&s->gas_viscosity_exponent, named.viscosity_exponent);
  setting_default(&s->gas_internal_dof, named.internal_dof);
  Gas *gas = &problem->gas;
  *gas = (Gas){s->gas_constant.number, s->gas_viscosity.number, s->gas_reference_temperature.number,
               s->gas_viscosity_exponent.number, .internal_dof = (int)s->gas_internal_dof.number};
  setting_default(&s->gas_prandtl,
                  problem->collision == COLLISION_BGK ? 1 : gas_eucken_prandtl(gas));
  gas->prandtl = s->gas_prandtl.number;
}

static bool resolve_mesh(const Settings *s, Mesh *mesh, Status *status) {
  if (!require(s, &s->mesh_range, status)) return false;
  if (!s->tolerance.given && !require(s, &s->mesh_cells, status)) return false;
  *mesh = (Mesh){s->mesh_range.list[0], s->mesh_range.list[1], (int)s->mesh_cells.number};
  const double finest = fmax(1e-12 * fmax(fabs(mesh->left), fabs(mesh->right)), 1e-30);
  if (mesh_step(mesh) >= finest) return true;
  return setting_refuse(s, &s->mesh_range, status, "cells must be at least %g wide here", finest);
}

static bool resolve_zones(const Settings *s, Criterion *criterion, Status *status) {
  const Setting *zones = &s->criterion_zones;
  bool paired = zones->length % 2 == 0;
  for (int k = 0; paired && k < zones->length; k += 2) paired = zones->list[k] < zones->list[k + 1];
  *criterion = (Criterion){
      (CriterionName)s->criterion.number, .convection = setting_is_on(&s->criterion_convection),
      .zones = zones->list, .zone_count = zones->length / 2, .buffer = s->criterion_buffer.number};
  if (paired) return true;
  return setting_refuse(s, zones, status,
                        "must be pairs start,end with the start less than the end");
}

static bool check_published_scheme(const Settings *s, const Problem *problem, Status *status) {
  if (problem->fluid == FLUID_NAVIER_STOKES)
    return setting_refuse(s, &s->fluid, status, "needs -scheme high_order");
  if (problem->collision != COLLISION_BGK)
    return setting_refuse(s, &s->collision, status, "needs -scheme high_order");
  for (Side side = LEFT; side < SIDES; side++)
    if (s->end[side].wall_velocity.number != 0)
      return setting_refuse(s, &s->end[side].wall_velocity, status, "needs -scheme high_order");
  if (problem->published.order == 1 || problem->cfl <= 2.0 / 3) return true;
  return setting_refuse(s, &s->time_cfl, status,
                        "is unstable: the paper's second-order fluxes allow at most 2/3");
}

/* 2/3, with room for a user who writes it to three digits. */
static const double ES_BGK_LEAST_PRANDTL = 0.666;

static bool check_scheme(const Settings *s, const Problem *problem, Status *status) {
  if (problem->collision == COLLISION_ES_BGK && problem->gas.prandtl < ES_BGK_LEAST_PRANDTL)
    return setting_refuse(s, &s->gas_prandtl, status, "es_bgk needs at least 2/3; use shakhov");
  if (problem_follows_departure(problem) && problem->fluid == FLUID_EULER)
    return setting_refuse(s, &s->criterion, status,
                          "needs -fluid navier_stokes; with euler use -criterion nonequilibrium");
  if (problem->scheme != SCHEME_HIGH_ORDER) return check_published_scheme(s, problem, status);
  if (problem->criterion.name < CRITERION_MASS) return true;
  return setting_refuse(s, &s->criterion, status, "needs -scheme split or unsplit");
}

static bool check_ends(const Settings *s, Status *status) {
  const bool left = s->end[LEFT].boundary.number == BOUNDARY_PERIODIC;
  const bool right = s->end[RIGHT].boundary.number == BOUNDARY_PERIODIC;
  if (left == right) return true;
  return setting_refuse(s, &s->end[left ? LEFT : RIGHT].boundary, status,
                        "one periodic end needs the other; add -%s_boundary periodic",
                        left ? "right" : "left");
}

static bool check_probes(const Settings *s, const Problem *problem, Status *status) {
  const Setting *probes = &s->output_probes;
  if (probes->given && problem->steady)
    return setting_refuse(s, probes, status, "records steps in time, and -steady takes none");
  if (probes->length > PROBES_MAX)
    return setting_refuse(s, probes, status,
                          "may have at most %d points; -output_interval saves whole profiles",
                          PROBES_MAX);
  for (int k = 0; k < probes->length; k++)
    if (probes->list[k] < problem->mesh.left || probes->list[k] > problem->mesh.right)
      return setting_refuse(s, probes, status, "%g lies outside -mesh_range %g,%g", probes->list[k],
                            problem->mesh.left, problem->mesh.right);
  return true;
}

bool case_resolve_method(Settings *s, Problem *problem, Status *status) {
  *problem =
      (Problem){.collision = (Collision)s->collision.number,
                .model = (Model)s->model.number,
                .fluid = (Fluid)s->fluid.number,
                .scheme = (SchemeName)s->scheme.number,
                .published = {(int)s->scheme_order.number, setting_is_on(&s->scheme_positivity),
                              setting_is_on(&s->scheme_variant)}};
  setting_default(&s->time_cfl, problem->scheme == SCHEME_HIGH_ORDER ? 0.95 : 0.5);
  problem->steady = setting_is_on(&s->steady);
  problem->cfl = s->time_cfl.number;
  resolve_gas(s, problem);
  problem->forcing =
      (Forcing){s->tangential_acceleration.number, s->tangential_pressure_gradient.number,
                problem->gas.constant * s->tangential_temperature_gradient.number};
  if (!case_collision_method(s, problem, status)) return false;
  if (problem->steady && !case_steady_method(s, problem, status)) return false;
  if (!case_check_drives(s, problem, status)) return false;
  if (!case_check_tolerance(s, problem, status)) return false;
  if (!resolve_mesh(s, &problem->mesh, status)) return false;
  if (!resolve_zones(s, &problem->criterion, status)) return false;
  if (!check_scheme(s, problem, status)) return false;
  if (!check_ends(s, status)) return false;
  if (!check_probes(s, problem, status)) return false;
  return schedule_prepare(s, status);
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
  if (!case_check_steady_march(s, problem, status)) return false;
  if (!case_resolve_grid(s, profile, problem, status)) return false;
  return case_resolve_thresholds(s, profile, problem, status);
}
