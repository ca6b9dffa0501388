#include "run/setup/restart.h"

#include "input/option_changes.h"
#include "input/schedule.h"
#include "io/directory.h"
#include "run/setup/initial_state.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <sys/stat.h>

static Path label_of(const Restart *restart) {
  Path label;
  snprintf(label.text, sizeof label.text, "-restart: checkpoint %.900s", restart->path);
  return label;
}

static bool list_saved_options(const Restart *restart, OptionList *list, Status *status) {
  char *copy = strdup(restart->header.options);
  if (!copy) return out_of_memory(status);
  option_list_add_text(list, copy, "the checkpoint", status);
  free(copy);
  return status_ok(status);
}

static bool gives_case(const Settings *own) {
  return own->mesh_range.given && own->mesh_cells.given;
}

static bool has_regions(const Settings *own, const OptionList *saved) {
  return own->initial_density.given && option_list_find(saved, "initial_density");
}

/* The user's own criterion, or the default for the fluid that the run goes on with. */
static CriterionName criterion_in_force(const Settings *own, const OptionList *saved) {
  const CriterionName name = (CriterionName)own->criterion.number;
  const char *fluid = option_list_find(saved, "fluid");
  const bool stays_euler = !own->fluid.given && fluid && strcmp(fluid, "euler") == 0;
  if (!own->criterion.given && name == CRITERION_DEPARTURE && stays_euler)
    return CRITERION_NONEQUILIBRIUM;
  return name;
}

/* Default thresholds come from the whole initial state, of which a checkpoint has only the ends. */
static bool inherits_thresholds(const Settings *own, const OptionList *saved) {
  if (!gives_case(own) && !own->criterion.given) return true;
  const char *criterion = option_list_find(saved, "criterion");
  if (!criterion) return false;
  if (!gives_case(own)) return setting_is_choice(own, &own->criterion, criterion);
  return criterion_in_force(own, saved) == CRITERION_NONEQUILIBRIUM &&
         strcmp(criterion, "nonequilibrium") == 0 && !has_regions(own, saved);
}

/* A user who gives no case leaves everything to the checkpoint. One who does leaves it the velocity
 * grid, the collisions' order, the fluid's equations, and the initial state if the case has none.
 */
static bool inherits(const Settings *own, const OptionList *saved, const OptionSpec *spec) {
  const Setting *setting = spec ? setting_of(own, spec) : NULL;
  if (setting == &own->criterion_thresholds) return inherits_thresholds(own, saved);
  if (setting == &own->velocity_range || setting == &own->velocity_nodes) return true;
  if (setting == &own->collision_order) return true;
  if (!gives_case(own) || setting == &own->fluid) return true;
  if (setting == &own->criterion_scale) return !has_regions(own, saved);
  return spec && spec->role == ROLE_INITIAL && !settings_give(own, ROLE_INITIAL);
}

static bool inherit_options(Restart *restart, const Settings *own, Status *status) {
  OptionList saved = {0};
  Option option;
  list_saved_options(restart, &saved, status);
  for (size_t position = 0; option_list_next(&saved, &position, &option);)
    if (inherits(own, &saved, option_named(option.name)))
      option_list_add(&restart->inherited, option, status);
  option_list_release(&saved);
  return status_ok(status);
}

/* Checkpoints of format 1 do not name the fluid, which was Euler's. */
static bool name_fluid(Restart *restart, Status *status) {
  static const char line[] = "-fluid euler\n";
  char **options = &restart->header.options;
  if (options_hold(*options, "fluid") || strstr(*options, "-model kinetic\n")) return true;
  const size_t length = strlen(*options);
  char *longer = realloc(*options, length + sizeof line);
  if (!longer) return out_of_memory(status);
  memcpy(longer + length, line, sizeof line);
  *options = longer;
  return true;
}

static bool is_absent(const char *path) {
  struct stat info;
  return lstat(path, &info) != 0 && (errno == ENOENT || errno == ENOTDIR);
}

bool restart_open(const Communicator *comm, const Settings *settings, const char *output_directory,
                  Restart *restart, Status *status) {
  if (!settings->restart.given) return true;
  const Path usual = path_in(output_directory ? output_directory : "", CHECKPOINT_FILE);
  restart->is_automatic = settings_restart_is_auto(settings);
  bool resumes = !restart->is_automatic || !is_absent(usual.text);
  if (!comm_broadcast(comm, &resumes, sizeof resumes, status)) return false;
  if (!resumes) return true;

  restart->path = strdup(restart->is_automatic ? usual.text : settings->restart.path);
  if (!restart->path) (void)out_of_memory(status);
  if (!comm_all_ok(comm, status)) return false;
  if (!checkpoint_read_header(comm, restart->path, label_of(restart).text, &restart->header,
                              status))
    return false;
  if (name_fluid(restart, status)) inherit_options(restart, settings, status);
  return comm_all_ok(comm, status);
}

void restart_release(Restart *restart) {
  free(restart->path);
  free(restart->header.options);
  option_list_release(&restart->inherited);
  *restart = (Restart){0};
}

bool restart_began_with_function(const Restart *restart) {
  const char *options = restart->header.options;
  return !options_hold(options, "initial_density") && !options_hold(options, "initial_file");
}

bool restart_profile(const Restart *restart, const Mesh *mesh, Profile *profile, Status *status) {
  const Primitive *end = restart->header.progress.initial_end;
  if (!profile_add(profile, mesh->left, end[LEFT], status)) return false;
  return profile_add(profile, mesh->right, end[RIGHT], status);
}

bool restart_began_with(const Restart *restart, const Profile *profile, const Problem *problem) {
  const Progress *progress = &restart->header.progress;
  if (progress->initial_checksum != 0)
    return progress->initial_checksum == initial_state_checksum(profile);
  /* Of a run begun in format 1, only the ends and the totals are known. */
  return initial_state_matches_ends_and_totals(profile, problem, progress->initial_end,
                                               progress->initial_totals);
}

bool restart_check_role(const Restart *restart, const Settings *settings, Role role,
                        Status *status) {
  char *options = settings_text(settings);
  if (!options) return out_of_memory(status);
  const OptionChange change = option_change_first(restart->header.options, options, role);
  free(options);
  if (!change.spec) return true;
  return bad_input(status,
                   "%s has -%s %s, but this run has %s; restore the option, or start anew "
                   "without -restart",
                   label_of(restart).text, change.spec->name, *change.was ? change.was : "unset",
                   *change.is ? change.is : "it unset");
}

bool restart_check_problem(const Restart *restart, const Settings *settings, const Problem *problem,
                           Status *status) {
  if (problem->tangential && !restart->header.tangential)
    return bad_input(
        status,
        "%s has no tangential flow, unlike this run; restore the wall velocities and forces, or "
        "start anew without -restart",
        label_of(restart).text);
  const double time = restart->header.progress.time;
  if (schedule_end(settings) >= time) return true;
  return setting_refuse(settings, &settings->time_final, status,
                        "lies before the checkpoint's time, %.15g s", time);
}

bool restart_drop_past_times(const Restart *restart, Settings *settings, int *dropped,
                             Status *status) {
  const Progress *progress = &restart->header.progress;
  /* The checkpoint's own time is past too, unless it has a snapshot. */
  const double earliest = progress->snapshot_step == progress->step
                              ? progress->time
                              : nextafter(progress->time, HUGE_VAL);
  OptionList list = {0};
  Settings saved = {0};
  if (list_saved_options(restart, &list, status)) settings_parse(&list, &saved, status);
  *dropped = status_ok(status) ? schedule_drop_before(settings, earliest, &saved) : 0;
  settings_release(&saved);
  option_list_release(&list);
  return status_ok(status);
}

void restart_name_changes(const Restart *restart, const Settings *settings, Status *status) {
  char *options = settings_text(settings);
  const char *opening = ". Changed since the checkpoint:";
  for (const OptionSpec *spec = option_table; options && spec->name; spec++) {
    const Setting *setting = setting_of(settings, spec);
    if (!setting->given || spec->role < ROLE_AFFECTS || strstr(status->message, spec->name))
      continue;
    if (!option_change(restart->header.options, options, spec).spec) continue;
    const size_t length = strlen(status->message);
    snprintf(status->message + length, sizeof status->message - length, "%s -%s", opening,
             spec->name);
    opening = ",";
  }
  free(options);
}

bool restart_changes_flow(const Restart *restart, const char *options) {
  return option_change_first(restart->header.options, options, ROLE_AFFECTS).spec != NULL;
}

bool restart_changes_ends(const Restart *restart, const char *options) {
  for (const OptionSpec *spec = option_table; spec->name; spec++) {
    const bool is_of_end =
        strncmp(spec->name, "left_", 5) == 0 || strncmp(spec->name, "right_", 6) == 0;
    if (is_of_end && option_change(restart->header.options, options, spec).spec) return true;
  }
  return false;
}

bool restart_check_steps_left(const Restart *restart, const Settings *settings, const char *options,
                              Status *status) {
  const Progress *progress = &restart->header.progress;
  const Setting *last_step = &settings->time_max_steps;
  const bool has_time = progress->time < schedule_end(settings);
  if (has_time && (!last_step->given || (double)progress->step < last_step->number)) return true;
  /* Defaults may differ from those of an earlier release, which is no doing of the user's. */
  const bool is_current = restart->header.version == CHECKPOINT_FORMAT_VERSION;
  for (const OptionSpec *spec = option_table; spec->name; spec++) {
    const Setting *setting = setting_of(settings, spec);
    if (spec->role != ROLE_AFFECTS || !(setting->given || is_current)) continue;
    if (option_change(restart->header.options, options, spec).spec)
      return setting_refuse(settings, setting, status,
                            "differs from the checkpoint, but cannot act, for the run is at its "
                            "end; raise -%s, or start anew without -restart",
                            has_time ? "time_max_steps" : "time_final");
  }
  return true;
}

/* The flow must converge again before it counts as steady. The residual keeps its scale, the peak
 * of the whole run, so that a slight change does not ask for convergence below round-off. */
static void forget_convergence(Progress *progress) {
  progress->in_effect = (Diagnostics){progress->in_effect.signal_speed, .residual = 1};
  progress->reported = (Diagnostics){progress->reported.signal_speed, .residual = 1};
  progress->convergence = (Convergence){.peak = progress->convergence.peak};
}

bool restart_read(const Restart *restart, const char *options, Domain *domain, Progress *progress,
                  Records records, Status *status) {
  *progress = restart->header.progress;
  if (restart_changes_flow(restart, options)) forget_convergence(progress);
  return checkpoint_read_cells(domain, restart->path, label_of(restart).text, &restart->header,
                               records, status);
}
