#include "run/setup/initial_source.h"

#include "input/case.h"
#include "input/option_changes.h"
#include "io/archive.h"
#include "io/snapshot.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Of the initial state's options as the user wrote them; 0 if there are none. */
static long long checksum_of_options(const Settings *settings) {
  uint64_t sum = 0;
  for (const OptionSpec *spec = option_table; spec->name; spec++) {
    const Setting *setting = setting_of(settings, spec);
    if (spec->role != ROLE_INITIAL || !setting->given || setting->inherited) continue;
    const uint64_t position = archive_checksum(spec->name, strlen(spec->name), 0);
    sum += archive_checksum(setting->source.value, strlen(setting->source.value), position);
  }
  return (long long)sum;
}

/* Whether the user's options name no state of their own: there are none, or they are the ones whose
 * place a function took when the run began. */
static bool leaves_state_to_checkpoint(const Restart *restart, const Settings *settings) {
  if (!restart->path) return false;
  if (!settings_give(settings, ROLE_INITIAL)) return !settings->initial_density.given;
  return checksum_of_options(settings) == restart->header.progress.overridden_checksum;
}

static bool from_function(InitialSource source, const Restart *restart, Settings *settings,
                          const Problem *problem, Profile *profile, InitialNotes *notes,
                          Status *status) {
  settings_forget(settings, ROLE_INITIAL);
  if (source.function)
    initial_state_from_function(source.function, source.context, problem, profile, status);
  else
    initial_distribution_read(&source.distribution, problem, profile, &notes->distribution, status);
  if (!status_ok(status)) return false;
  if (!restart->path || restart_began_with(restart, profile, problem)) return true;
  return bad_input(status,
                   "mmpar_set_initial_state: the run in -restart %.900s began with another state; "
                   "give that state or none, or start anew without -restart",
                   restart->path);
}

static bool from_options(const Restart *restart, Settings *settings, const Problem *problem,
                         Profile *profile, Status *status) {
  if (!case_profile_from_settings(settings, problem, profile, status)) return false;
  if (!restart->path) return true;
  if (restart->header.progress.initial_checksum == initial_state_checksum(profile)) return true;
  return restart_check_role(restart, settings, ROLE_INITIAL, status);
}

/* Whether the checkpoint names this file. Its directory is spelt as seen from where the run began,
 * so only the last part of the path counts. */
static bool began_with_file_of_this_name(const Restart *restart, const Settings *settings) {
  char *options = settings_text(settings);
  const bool is_same =
      options && options_name_same_file(restart->header.options, options, "initial_file");
  free(options);
  return is_same;
}

/* Whether the file can no longer hold what the run began with: it is gone, it was a pipe, or it lay
 * in the output directory and one of the run's own snapshots has taken its place. */
static bool is_used_up(const Restart *restart, const char *name) {
  struct stat info;
  if (stat(name, &info) != 0 || !S_ISREG(info.st_mode)) return true;
  Path path;
  snprintf(path.text, sizeof path.text, "%s", name);
  SnapshotLabel label;
  const bool is_snapshot = snapshot_read_label(&path, &label);
  free(label.options);
  return is_snapshot && label.run_id == restart->header.progress.run_id;
}

static bool from_file_again(const Communicator *comm, const Restart *restart,
                            const Settings *settings, const Problem *problem, Profile *profile,
                            InitialNotes *notes, Status *status) {
  const Setting *file = &settings->initial_file;
  struct {
    bool has_same_name, is_used_up;
  } found = {false, false};
  if (comm->rank == 0) {
    found.has_same_name = began_with_file_of_this_name(restart, settings);
    found.is_used_up = found.has_same_name && is_used_up(restart, file->path);
  }
  if (!comm_broadcast(comm, &found, sizeof found, status)) return false;
  if (found.is_used_up) return restart_profile(restart, &problem->mesh, profile, status);

  initial_state_from_file(comm, file->path, problem, profile, &notes->columns, status);
  if (status_ok(status) && restart_began_with(restart, profile, problem)) return true;
  /* A user who names a checkpoint means that run. -restart auto may have found an older one. */
  const bool goes_on = found.has_same_name && !restart->is_automatic;
  if (goes_on && (status_ok(status) || status->code == MMPAR_BAD_INPUT)) {
    *status = (Status){0};
    *notes = (InitialNotes){.file_is_edited = true};
    profile_release(profile);
    return restart_profile(restart, &problem->mesh, profile, status);
  }
  return setting_refuse(
      settings, file, status,
      "is not the state that the run in %.400s began with; restore the file, or "
      "start anew without -restart, or give -restart the checkpoint's path and no case",
      restart->path);
}

bool initial_source_read(const Communicator *comm, InitialSource source, const Restart *restart,
                         Settings *settings, const Problem *problem, Profile *profile,
                         InitialNotes *notes, Status *status) {
  const Setting *file = &settings->initial_file;
  *notes = (InitialNotes){0};
  if (source.function || source.distribution.function) {
    notes->overridden_checksum = checksum_of_options(settings);
    from_function(source, restart, settings, problem, profile, notes, status);
  } else if (leaves_state_to_checkpoint(restart, settings)) {
    if (!file->inherited) settings_forget(settings, ROLE_INITIAL);
    restart_profile(restart, &problem->mesh, profile, status);
  } else if (!file->given) {
    from_options(restart, settings, problem, profile, status);
  } else if (restart->path) {
    from_file_again(comm, restart, settings, problem, profile, notes, status);
  } else {
    initial_state_from_file(comm, file->path, problem, profile, &notes->columns, status);
  }
  return comm_all_ok(comm, status);
}
