#include "run/resume.h"

#include "input/option_table.h"
#include "input/schedule.h"
#include "io/directory.h"
#include "io/snapshot.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static Path label_of(const Mmpar *m) {
  Path label;
  snprintf(label.text, sizeof label.text, "-restart: checkpoint %.900s", m->restart_path);
  return label;
}

bool resume_find_checkpoint(Mmpar *m) {
  const Setting *restart = &m->settings.restart;
  if (!restart->given) return true;
  const bool automatic = strcasecmp(restart->path, "auto") == 0;
  const Path usual = path_in(m->output.directory, CHECKPOINT_FILE);
  struct stat info;
  bool resumes =
      !automatic || lstat(usual.text, &info) == 0 || (errno != ENOENT && errno != ENOTDIR);
  if (!team_broadcast(&m->team, &resumes, sizeof resumes, &m->status)) return false;
  if (!resumes) return true;
  if (!(m->restart_path = strdup(automatic ? usual.text : restart->path)))
    (void)out_of_memory(&m->status);
  return team_agree(&m->team, &m->status) &&
         checkpoint_read_header(&m->team, m->restart_path, label_of(m).text, &m->restart,
                                &m->status);
}

static bool list_of_text(const char *text, OptionList *list, Status *status) {
  char *copy = strdup(text);
  const bool parsed =
      copy ? option_list_add_text(list, copy, "the checkpoint", status) : out_of_memory(status);
  free(copy);
  return parsed;
}

static bool is_adopted(const Settings *s, const OptionList *saved, const char *name) {
  if (!s->mesh_cells.given || strncmp(name, "velocity_", strlen("velocity_")) == 0) return true;
  const char *criterion = option_list_find(saved, "criterion");
  return strcmp(name, "criterion_thresholds") == 0 && s->initial_file.given &&
         s->model.number == MODEL_HYBRID && s->criterion.number == CRITERION_NONEQUILIBRIUM &&
         criterion && strcmp(criterion, "nonequilibrium") == 0;
}

bool resume_adopt_options(Mmpar *m) {
  OptionList saved = {0}, adopted = {0};
  Option option;
  list_of_text(m->restart.options, &saved, &m->status);
  for (size_t position = 0; option_list_next(&saved, &position, &option);)
    if (is_adopted(&m->settings, &saved, option.name))
      option_list_add(&adopted, option, &m->status);
  option_list_release(&saved);
  option_list_prepend(&m->options, &adopted, &m->status);
  return team_agree(&m->team, &m->status);
}

bool resume_profile(Mmpar *m) {
  const Primitive *end = m->restart.progress.initial_end;
  m->problem.tangential = m->restart.tangential != 0;
  return profile_add(&m->profile, m->problem.mesh.left, end[LEFT], &m->status) &&
         profile_add(&m->profile, m->problem.mesh.right, end[RIGHT], &m->status);
}

/* Records the first option of `role` or a stricter one in which `earlier` differs from the run. */
static bool agrees_with(const Mmpar *m, const char *earlier, Role role, Status *status) {
  OptionList then = {0}, now = {0};
  if (list_of_text(earlier, &then, status)) list_of_text(m->resolved_options, &now, status);
  for (const OptionSpec *spec = option_table; spec->name && status_ok(status); spec++) {
    const char *was = option_list_find(&then, spec->name), *is = option_list_find(&now, spec->name);
    if (spec->role >= role && strcmp(was ? was : "", is ? is : "") != 0)
      status_set(status, MMPAR_BAD_INPUT,
                 "%s has -%s %.100s, but this run has %.100s; restore the option, "
                 "or start anew without -restart",
                 label_of(m).text, spec->name, was ? was : "unset", is ? is : "it unset");
  }
  option_list_release(&then);
  option_list_release(&now);
  return status_ok(status);
}

bool resume_check_options(Mmpar *m) {
  if (!agrees_with(m, m->restart.options, ROLE_FIXED, &m->status)) return false;
  if (m->restart.tangential != m->problem.tangential)
    return bad_input(&m->status,
                     "%s %s tangential flow, unlike this run; restore the wall velocities, or "
                     "start anew without -restart",
                     label_of(m).text, m->restart.tangential ? "has" : "has no");
  return schedule_end(&m->settings) >= m->restart.progress.time ||
         setting_refuse(&m->settings, &m->settings.time_final, &m->status,
                        "lies before the checkpoint's time, %.15g s", m->restart.progress.time);
}

bool resume_read_cells(Mmpar *m) {
  m->progress = m->restart.progress;
  return checkpoint_read_cells(&m->domain, m->restart_path, label_of(m).text, &m->restart,
                               &m->output.history, &m->status);
}

bool resume_series(Mmpar *m) {
  Output *output = &m->output;
  bool others = false;
  for (int index = 0; !others; index++) {
    const Path path = snapshot_path(output->directory, index);
    SnapshotLabel label;
    const bool exists = snapshot_read_label(&path, &label),
               is_later = index >= m->progress.snapshots;
    const bool ours = exists && label.run_id == m->progress.run_id &&
                      (!is_later || agrees_with(m, label.options, ROLE_AFFECTS, &(Status){0}));
    free(label.options);
    if (is_later && !ours) break;
    others = exists && !ours;
    if (!series_set(&output->series, index, ours ? label.time : NAN, &m->status)) return false;
  }
  if (others) output->series.count = 0;
  return directory_archive(output->directory, output->series.count, others, &m->status);
}
