#include "run/output/output.h"

#include "input/schedule.h"
#include "io/snapshot.h"
#include "io/xdmf.h"
#include "parallel/timing.h"
#include "run/output/takeover.h"
#include "run/tolerance/observe.h"

#include <stdlib.h>

Output output_new(const Invocation *invocation, const Setup *setup, Interrupts *interrupts) {
  return (Output){setup,
                  &invocation->restart,
                  interrupts,
                  invocation->output_directory,
                  invocation->recording,
                  .checkpoint_id = invocation->restart.header.id,
                  .collective = true};
}

/* The state in a checkpoint owes nothing to the options that change at its restart. */
static SnapshotLabel label_of(const Output *output, const Progress *progress, double time) {
  const Restart *restart = output->restart;
  char *options = output->setup->resolved_options;
  const bool predates_change = restart->path && progress->step == restart->header.progress.step &&
                               restart_changes_flow(restart, options);
  return (SnapshotLabel){time, progress->step, progress->run_id,
                         predates_change ? restart->header.options : options};
}

/* For rank 0. Returns whether the directory already holds this very snapshot. If it holds another
 * under that number, moves it away with all later ones. */
static bool holds_snapshot(Output *output, int index, long long fingerprint, Status *status) {
  const Path path = snapshot_path(output->directory, index);
  SnapshotLabel found;
  if (!snapshot_read_label(&path, &found)) return false;
  free(found.options);
  if (found.fingerprint == fingerprint) return true;
  takeover_snapshots_from(output->directory, index, &output->backup, status);
  return false;
}

/* Rewriting the index for every one of very many snapshots would take quadratic time. So once that
 * would begin to show, it is done only when their number has doubled. */
static bool index_is_due(int count) { return count <= 128 || (count & (count - 1)) == 0; }

/* For rank 0. */
static bool enter_snapshot(const Output *output, Series *series, int index, SnapshotLabel label,
                           Status *status) {
  if (!series_resize(series, index + 1, status)) return false;
  series->time[index] = label.time;
  series->fingerprint[index] = (double)label.fingerprint;
  if (!output->directory || !index_is_due(index + 1)) return true;
  return xdmf_write(output->directory, &output->setup->problem, series, status);
}

static bool record(const Output *output, const Domain *domain, Slab *cells, SnapshotLabel label,
                   Status *status) {
  if (!output->recording) return true;
  const bool distribution = setting_is_on(&output->setup->settings.output_distribution);
  return snapshot_write(domain, cells, (SnapshotTarget){.recording = output->recording}, label,
                        distribution, NULL, status);
}

bool output_record(const Output *output, const Solution *solution, Status *status) {
  const Estimator *estimator = output->setup->estimator;
  SnapshotLabel label = label_of(output, &solution->progress, solution->progress.time);
  if (estimator)
    observe_cell_errors(solution->domain.comm, estimator, label.time, &label.errors, status);
  if (status_ok(status)) record(output, &solution->domain, solution->domain.slab, label, status);
  free(label.errors);
  return status_ok(status);
}

/* Writes the file with this number, unless the directory holds it already. */
static bool save_snapshot(Output *output, const Domain *domain, Slab *cells, int index,
                          SnapshotLabel label, Status *status) {
  const Communicator *comm = domain->comm;
  bool exists = false;
  if (comm->rank == 0) exists = holds_snapshot(output, index, label.fingerprint, status);
  if (!comm_all_ok(comm, status)) return false;
  if (!comm_broadcast(comm, &exists, sizeof exists, status)) return false;
  if (exists) return true;
  const Path path = snapshot_path(output->directory, index);
  const bool distribution = setting_is_on(&output->setup->settings.output_distribution);
  return snapshot_write(domain, cells, (SnapshotTarget){&path}, label, distribution,
                        &output->collective, status);
}

/* Adds `cells`, as they are at `time`, to the series. A state that has had a snapshot keeps its
 * number. */
static bool add_snapshot(Output *output, Solution *solution, Slab *cells, double time,
                         Status *status) {
  const Domain *domain = &solution->domain;
  const Communicator *comm = domain->comm;
  Progress *progress = &solution->progress;
  const int index = (int)progress->snapshots - (progress->snapshot_step == progress->step);
  const bool distribution = setting_is_on(&output->setup->settings.output_distribution);
  SnapshotLabel label = label_of(output, progress, time);
  if (!snapshot_fingerprint(domain, cells, distribution, &label, status)) return false;
  Estimator *estimator = output->setup->estimator;
  if (estimator && observe_in_time(estimator, output->setup, solution, status))
    observe_cell_errors(comm, estimator, time, &label.errors, status);
  if (status_ok(status) && output->directory)
    save_snapshot(output, domain, cells, index, label, status);
  if (status_ok(status)) record(output, domain, cells, label, status);
  free(label.errors);
  if (!status_ok(status)) return false;

  progress->snapshots = index + 1;
  progress->snapshot_step = time == progress->time ? progress->step : -1;
  if (comm->rank == 0) enter_snapshot(output, &solution->series, index, label, status);
  return comm_all_ok(comm, status);
}

static bool write_snapshot(Output *output, Solution *solution, Slab *cells, double time,
                           Status *status) {
  const double start = wall_clock();
  if (!event_begin(EVENT_SNAPSHOT, status)) return false;
  add_snapshot(output, solution, cells, time, status);
  interrupts_note_write(output->interrupts, wall_clock() - start);
  event_end(EVENT_SNAPSHOT, status);
  return status_ok(status);
}

static bool write_present_snapshot(Output *output, Solution *solution, Status *status) {
  return write_snapshot(output, solution, solution->domain.slab, solution->progress.time, status);
}

bool output_checkpoint(Output *output, Solution *solution, Status *status) {
  if (!output->directory) return true;
  const Path path = path_in(output->directory, CHECKPOINT_FILE);
  const double start = wall_clock();
  if (!event_begin(EVENT_CHECKPOINT, status)) return false;
  const Estimator *estimator = output->setup->estimator;
  if (estimator) record_write(solution->domain.comm, output->directory, &estimator->record, status);
  if (status_ok(status))
    checkpoint_write(&solution->domain, &path, &solution->progress, output->setup->resolved_options,
                     solution_records(solution), &output->checkpoint_id, status);
  interrupts_note_write(output->interrupts, wall_clock() - start);
  interrupts_note_checkpoint(output->interrupts);
  event_end(EVENT_CHECKPOINT, status);
  return status_ok(status);
}

static bool check_snapshot_limit(Output *output, Solution *solution, Status *status) {
  const Progress *progress = &solution->progress;
  if (!schedule_is_exhausted(&output->setup->settings, progress->snapshots, progress->time))
    return true;
  if (!output_checkpoint(output, solution, status)) return false;
  return run_failed(status,
                    "-output_interval has given the limit of %d snapshots; go on with -restart "
                    "auto and a longer interval",
                    SNAPSHOTS_MAX);
}

bool output_snapshot(Output *output, Solution *solution, Status *status) {
  /* The present state's snapshot may date from before a restart that asks for g_K. */
  const bool has_one = solution->progress.snapshot_step == solution->progress.step;
  if (has_one && !setting_is_on(&output->setup->settings.output_distribution)) return true;
  if (!write_present_snapshot(output, solution, status)) return false;
  return check_snapshot_limit(output, solution, status);
}

bool output_snapshots_since(Output *output, Solution *solution, Slab *before, double start,
                            Status *status) {
  const Settings *settings = &output->setup->settings;
  const Domain *domain = &solution->domain;
  const double now = solution->progress.time;
  double time = schedule_next(settings, start);
  while (time < now) {
    if (before && !slab_move_towards(before, domain->slab, (time - start) / (now - start)))
      (void)out_of_memory(status);
    if (!comm_all_ok(domain->comm, status)) return false;
    if (!write_snapshot(output, solution, before, time, status)) return false;
    start = time;
    time = schedule_next(settings, start);
  }
  if (time > now) return check_snapshot_limit(output, solution, status);
  return output_snapshot(output, solution, status);
}

bool output_dump(const Output *output, const Solution *solution, const Path *path, Status *status) {
  const Domain *domain = &solution->domain;
  const SnapshotLabel label = label_of(output, &solution->progress, solution->progress.time);
  const bool distribution = domain->problem->model != MODEL_FLUID;
  return snapshot_write(domain, domain->slab, (SnapshotTarget){path}, label, distribution, NULL,
                        status);
}

/* What a run must write before its first step in a directory. */
typedef struct {
  bool snapshot, checkpoint;
} MissingFiles;

/* For rank 0. */
static bool take_directory(Output *output, Progress *progress, Series *series,
                           MissingFiles *missing, Status *status) {
  if (!directory_make(output->directory, status)) return false;
  if (!lock_acquire(output->directory, &output->lock, status)) return false;
  const RunRecord run = {progress, series, output->checkpoint_id, output->setup->resolved_options,
                         output->setup->estimator != NULL};
  bool has_checkpoint;
  output->backup = (BackupDirectory){0};
  if (!takeover_directory(output->directory, run, &output->backup, &has_checkpoint, status))
    return false;
  if (progress->snapshots == 0) {
    missing->snapshot = true;
    return true;
  }
  missing->snapshot =
      progress->snapshot_step == progress->step && isnan(series->time[progress->snapshots - 1]);
  /* Or else, were the run killed now, -restart auto would start it from the beginning. */
  missing->checkpoint = !has_checkpoint;
  if (missing->snapshot) return true; /* which brings the index with it */
  return xdmf_write(output->directory, &output->setup->problem, series, status);
}

bool output_open(Output *output, Solution *solution, Status *status) {
  const Communicator *comm = solution->domain.comm;
  MissingFiles missing = {.snapshot = !output->directory};
  if (comm->rank == 0 && output->directory)
    take_directory(output, &solution->progress, &solution->series, &missing, status);
  if (!comm_all_ok(comm, status)) return false;
  if (!comm_broadcast(comm, &missing, sizeof missing, status)) return false;
  output->is_open = true;
  if (missing.snapshot && !write_present_snapshot(output, solution, status)) return false;
  if (!missing.snapshot && !output_record(output, solution, status)) return false;
  if (missing.checkpoint && !output_checkpoint(output, solution, status)) return false;
  return true;
}

void output_leave(Output *output) {
  lock_release(&output->lock);
  output->is_open = false;
}

bool output_close_series(Output *output, const Series *series, Status *status) {
  if (!output->directory) return true;
  if (!takeover_snapshots_from(output->directory, series->count, &output->backup, status))
    return false;
  return xdmf_write(output->directory, &output->setup->problem, series, status);
}
