/* The part of input/case.h that makes the initial profile from options, and describes a profile. */
#include "input/case.h"

#include "physics/riemann.h"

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
  if (!setting_default_list(&s->initial_breaks, &middle, 1, status)) return false;
  if (!profile_add(profile, s->initial_breaks.number, upstream, status)) return false;
  return profile_add(profile, HUGE_VAL, shock_downstream(&problem->gas, upstream), status);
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

Primitive case_mean_gas(const Problem *problem, const Profile *profile) {
  const Mesh whole = {problem->mesh.left, problem->mesh.right, 1};
  return primitive_of(&problem->gas, profile_in_cell(profile, &problem->gas, &whole, 0));
}

FreeFlight case_free_flight(const Problem *problem, const Profile *profile) {
  return free_flight_of(problem, profile->x, profile->state, profile->count, profile->stepwise);
}

bool case_slopes_at_end(const Problem *problem, const Profile *profile, Side side) {
  const Mesh *mesh = &problem->mesh;
  const double inward = side == LEFT ? 1 : -1, x = side == LEFT ? mesh->left : mesh->right;
  const double depth = fmax(0.02 * mesh_length(mesh), 1.5 * mesh_step(mesh));
  const Primitive end = profile_at(profile, x);
  if (profile->stepwise || -inward * end.velocity > sound_speed(&problem->gas, end)) return false;
  double variation = 0;
  for (int k = 0; k < profile->count; k++)
    variation = fmax(variation, primitive_difference(end, profile->state[k]));
  return primitive_difference(end, profile_at(profile, x + inward * depth)) > 0.01 * variation;
}
