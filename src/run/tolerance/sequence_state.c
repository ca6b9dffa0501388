#include "run/tolerance/sequence_state.h"

#include "input/case.h"
#include "scheme/staircase.h"

enum { FIRST_CELLS_STEADY = 8 };

/* A mesh may have this many times the cells wanted, to bring the initial jumps near its faces.
 * Their error is negligible below this share of the tolerance. */
static const double ROOM_FOR_JUMPS = 1.2, NEGLIGIBLE_CUT_SHARE = 0.05;

int sequence_allowed_cells(const Sequence *s, double cells) {
  const int least = (int)fmin(s->unit * ceil(cells / s->unit), s->most_cells);
  const int most = (int)fmin(ROOM_FOR_JUMPS * least, s->most_cells);
  return cut_cells_best_mesh(&s->jumps, least, most,
                             NEGLIGIBLE_CUT_SHARE * s->estimator->tolerance);
}

static void describe_case(Sequence *s, const Setup *own) {
  const Problem *problem = &own->problem;
  s->most_cells = (int)own->settings.tolerance_max_cells.number;
  s->has_part[PART_VELOCITIES] = problem->model != MODEL_FLUID;
  s->has_part[PART_THRESHOLDS] =
      problem->model == MODEL_HYBRID && problem->criterion.name != CRITERION_PRESCRIBED;
  s->has_part[PART_COLLISIONS] =
      problem->collision == COLLISION_BOLTZMANN && problem->model != MODEL_FLUID;
  s->estimator->tolerance = own->settings.tolerance.number;
  s->estimator->is_steady = problem->steady;
  const double order = problem->steady ? 2 : 1;
  s->estimator->earlier_order = (Order){order, order};
}

/* sqrt(nu t) in the initial gas. A third of that allows for gas that is compressed or cooled. */
static double thinnest_layer(const Setup *own) {
  const Problem *problem = &own->problem;
  if (!problem_has_viscosity(problem)) return HUGE_VAL;
  double diffusivity = HUGE_VAL;
  for (int k = 0; k < own->profile.count; k++) {
    const Primitive gas = own->profile.state[k];
    diffusivity = fmin(diffusivity, gas_viscosity(&problem->gas, gas.theta) / gas.density);
  }
  return sqrt(diffusivity * own->settings.time_final.number) / 3 / mesh_length(&problem->mesh);
}

static bool examine_initial_state(Sequence *s, const Setup *own) {
  const Profile *profile = &own->profile;
  s->estimator->variation = initial_variation(&own->problem, profile->state, profile->count);
  s->estimator->thinnest_layer = thinnest_layer(own);
  const double duration = own->settings.time_final.number;
  s->flies_freely = case_free_flight(&own->problem, profile).collision_time > 0.1 * duration;
  if (!jumps_find(profile, &own->problem, &s->jumps)) return false;
  return first_mesh_choose(profile, &own->problem, duration, s->estimator->tolerance, &s->first);
}

/* Three meshes must fit below the limit. */
static bool choose_first_mesh(Sequence *s, const Setup *own, int *cells, Status *status) {
  const Settings *settings = &own->settings;
  if (!own->problem.steady && !examine_initial_state(s, own)) (void)out_of_memory(status);
  s->unit = cut_cells_unit(&s->jumps);
  const double needed = own->problem.steady ? FIRST_CELLS_STEADY : s->first.cells;
  *cells = sequence_allowed_cells(s, needed);
  if (3.0 * *cells > s->most_cells)
    setting_refuse(settings, &settings->tolerance, status,
                   "the shortest waves of this case need over %.0f cells to be judged; raise "
                   "-tolerance_max_cells",
                   3 * fmax(needed, *cells));
  return comm_all_ok(s->shared->comm, status);
}

bool sequence_open(Sequence *s, int *cells, Status *status) {
  Trial user = {0};
  const Setup *own = &user.setup;
  /* An initial state that is a function is known only in cells, so it needs many. */
  const int sampled = s->shared->source.function ? 4096 : 100;
  if (trial_prepare(s->shared, (Resolution){{sampled}}, &user, status)) {
    describe_case(s, own);
    if (choose_first_mesh(s, own, cells, status)) runs_open(&s->runs, own, status);
  }
  trial_release(&user);
  return status_ok(status);
}

void sequence_close(Sequence *s, Status *status) {
  runs_close(&s->runs, status);
  jumps_release(&s->jumps);
}
