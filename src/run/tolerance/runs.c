#include "run/tolerance/runs.h"

#include "io/archive.h"
#include "io/directory.h"

#include <string.h>

/* ---- The directory */

static bool keeps_nothing(const char *name, int snapshot, const void *context) {
  (void)name, (void)snapshot, (void)context;
  return false;
}

static bool keeps_record(const char *name, int snapshot, const void *context) {
  (void)snapshot, (void)context;
  return strcmp(name, SEQUENCE_FILE) == 0;
}

/* `keeps` is NULL if all files stay. */
static bool take_directory(Runs *runs, KeepsFile keeps, Status *status) {
  const bool takes = runs->directory && runs->shared->comm->rank == 0 &&
                     directory_make(runs->directory, status) &&
                     (runs->lock.is_held || lock_acquire(runs->directory, &runs->lock, status));
  if (takes && keeps)
    directory_set_aside(runs->directory, keeps, NULL, &(BackupDirectory){0}, status);
  return comm_all_ok(runs->shared->comm, status);
}

bool runs_discard_files(Runs *runs, Status *status) {
  if (!take_directory(runs, NULL, status)) return false;
  if (runs->directory && runs->shared->comm->rank == 0)
    directory_discard(runs->directory, keeps_record, status);
  return comm_all_ok(runs->shared->comm, status);
}

static long long case_id_of(const Setup *own) {
  const Profile *profile = &own->profile;
  const size_t points = (size_t)profile->count;
  const uint64_t sum = archive_checksum(own->resolved_options, strlen(own->resolved_options), 0) +
                       archive_checksum(profile->x, points * sizeof *profile->x, 1) +
                       archive_checksum(profile->state, points * sizeof *profile->state, 2);
  return (long long)sum;
}

bool runs_open(Runs *runs, const Setup *own, Status *status) {
  Record *record = &runs->shared->estimator->record;
  record->case_id = case_id_of(own);
  if (!take_directory(runs, NULL, status)) return false;
  if (own->settings.restart.given && runs->directory)
    return record_read(runs->shared->comm, runs->directory, record, status);
  return take_directory(runs, keeps_nothing, status);
}

/* ---- Single runs */

bool runs_has_ended(const Runs *runs, Resolution resolution) {
  return record_last_frame(&runs->shared->estimator->record, resolution) != NULL;
}

bool runs_is_possible(Runs *runs, Resolution resolution, Status *status) {
  if (runs_has_ended(runs, resolution)) return true;
  Trial trial = {0};
  const bool prepared = trial_prepare(runs->shared, resolution, &trial, status);
  trial_release(&trial);
  if (status->code == MMPAR_BAD_INPUT) *status = (Status){0};
  return prepared;
}

static void name_failed_run(Resolution resolution, Status *status) {
  const size_t length = strlen(status->message);
  snprintf(status->message + length, sizeof status->message - length,
           " (in the run on %d cells for -tolerance)", resolution.of[PART_MESH]);
}

bool runs_make(Runs *runs, Resolution resolution, bool with_files, Status *status) {
  Trial trial = {0};
  runs->shared->estimator->present = resolution;
  if (trial_prepare(runs->shared, resolution, &trial, status) &&
      trial_find_checkpoint(runs->shared, with_files, &trial, status) &&
      (trial.invocation.restart.path || take_directory(runs, keeps_record, status))) {
    if (with_files) {
      lock_release(&runs->lock); /* the run's own output takes it */
      runs->run_with_files(runs->context, &trial, status);
    } else {
      trial_run(runs->shared, &trial, status);
    }
  }
  trial_release(&trial);
  if (!status_ok(status)) name_failed_run(resolution, status);
  return status_ok(status);
}

bool runs_obtain(Runs *runs, Resolution resolution, Status *status) {
  if (runs_has_ended(runs, resolution)) return true;
  return runs_make(runs, resolution, false, status);
}

void runs_close(Runs *runs, Status *status) {
  const TrialCase *shared = runs->shared;
  const bool is_stopped = status->code == MMPAR_STOPPED;
  if (is_stopped) interrupts_note_stop(shared->interrupts);
  if (is_stopped && runs->directory) {
    Status further = {0};
    if (!record_write(shared->comm, runs->directory, &shared->estimator->record, &further))
      *status = further;
    else if (shared->comm->rank == 0 && shared->prints)
      printf("Stopped in the sequence of runs for -tolerance\n"
             "  To go on, run the same command with -restart auto.\n");
  }
  lock_release(&runs->lock);
}
