#include "input/case_steady.h"

#include "scheme/steady/velocities.h"

static const double DEFAULT_TOLERANCE = 1e-8;
enum { DEFAULT_SWEEPS = 2000 };

/* Only for the estimate of memory, before the solver has chosen its velocities. */
enum { USUAL_NODES = 64 };

static bool refuse_any(const Settings *s, const Setting *const list[], const char *reason,
                       Status *status) {
  for (; *list; list++)
    if ((*list)->given)
      return setting_refuse(s, *list, status, "does not apply with -steady, which %s", reason);
  return true;
}

/* -time_final passes, so that a case for marching can be solved with -steady added. -restart auto
 * and -walltime pass, because job scripts give them to every run. */
static bool refuse_marching(const Settings *s, Status *status) {
  const Setting *const of_time[] = {&s->time_cfl, &s->time_max_steps, &s->output_times,
                                    &s->output_interval, NULL};
  const Setting *const of_checkpoints[] = {&s->checkpoint_steps, &s->checkpoint_seconds, NULL};
  const Setting *const of_zones[] = {&s->criterion,       &s->criterion_thresholds,
                                     &s->criterion_zones, &s->criterion_buffer,
                                     &s->fluid,           NULL};
  const Setting *const of_ranks[] = {&s->balance, &s->tile_kib, NULL};
  if (!refuse_any(s, of_time, "takes no steps in time", status)) return false;
  if (!refuse_any(s, of_checkpoints, "keeps no checkpoint", status)) return false;
  if (!refuse_any(s, of_zones, "is kinetic in all cells", status)) return false;
  return refuse_any(s, of_ranks, "does not cut the mesh", status);
}

bool case_steady_method(Settings *s, Problem *problem, Status *status) {
  if (problem->model == MODEL_FLUID)
    return setting_refuse(s, &s->model, status,
                          "does not apply with -steady, which solves the kinetic equation");
  if (problem->scheme != SCHEME_HIGH_ORDER)
    return setting_refuse(s, &s->scheme, status,
                          "does not apply with -steady, which has a discretisation of its own");
  if (!refuse_marching(s, status)) return false;
  problem->model = MODEL_KINETIC;
  s->model.number = MODEL_KINETIC;
  problem->fluid = FLUID_EULER; /* there are no fluid cells */
  s->time_cfl.known = false;
  setting_default(&s->steady_tolerance, DEFAULT_TOLERANCE);
  setting_default(&s->steady_max_iterations, DEFAULT_SWEEPS);
  return true;
}

const char *case_steady_ends(const Problem *problem, const Profile *profile, Ends *ends) {
  const Mesh *mesh = &problem->mesh;
  InitialGas initial = {.end = {profile_at(profile, mesh->left), profile_at(profile, mesh->right)}};
  for (int cell = 0; cell < mesh->cells; cell++) {
    const Conserved state = profile_in_cell(profile, &problem->gas, mesh, cell);
    for (int k = 0; k < QUANTITIES; k++) initial.mean.of[k] += state.of[k];
  }
  for (int k = 0; k < QUANTITIES; k++) initial.mean.of[k] /= mesh->cells;
  return ends_of_problem(problem, &initial, ends);
}

bool case_steady_flow(Settings *s, const Profile *profile, Problem *problem, Status *status) {
  const Setting *range = &s->velocity_range, *nodes = &s->velocity_nodes;
  const GridPlan asked = {.nodes = nodes->given ? (int)nodes->number : 0,
                          .low = range->given ? range->list[0] : 0,
                          .high = range->given ? range->list[1] : 0};
  problem->grid = (VelocityGrid){asked, asked.nodes ? asked.nodes : USUAL_NODES};
  Ends ends;
  const char *obstacle = case_steady_ends(problem, profile, &ends);
  const bool has_no_friction = ends.end[LEFT].mirrored == 1 && ends.end[RIGHT].mirrored == 1;
  if (obstacle && has_no_friction && !forcing_pushes(&problem->forcing))
    return setting_refuse(s, &s->tangential_temperature_gradient, status,
                          "needs a wall that accommodates with -steady");
  if (obstacle || velocities_are_uniform(&ends)) return true;
  if (asked.low != -asked.high)
    return setting_refuse(
        s, range, status,
        "must be symmetric, -v,v, because -steady grades the velocities towards 0");
  if (asked.nodes % 2)
    return setting_refuse(s, nodes, status,
                          "must be even with -steady, for half of them lie on each side of 0");
  return true;
}
