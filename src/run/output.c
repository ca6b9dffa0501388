#include "run/output.h"

#include "input/schedule.h"
#include "io/snapshot.h"
#include "io/xdmf.h"
#include "run/petsc_session.h"
#include "run/takeover.h"

#include <stdlib.h>
#include <string.h>

/* The state in a checkpoint owes nothing to the options that change at its restart. */
static SnapshotLabel label_of(const Mmpar *m) {
  const Restart *restart = &m->restart;
  const bool predates_change = restart->path && m->progress.step == restart->header.progress.step &&
                               restart_changes_flow(restart, m->resolved_options);
  return (SnapshotLabel){m->progress.time, m->progress.step, m->progress.run_id,
                         predates_change ? restart->header.options : m->resolved_options};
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

/* Rewriting the index for every one of very many snapshots would take quadratic time. */
static bool index_is_due(int count) { return count <= 128 || (count & (count - 1)) == 0; }

/* For rank 0. */
static bool enter_snapshot(Output *output, const Problem *problem, int index, SnapshotLabel label,
                           Status *status) {
  if (!series_resize(&output->series, index + 1, status)) return false;
  output->series.time[index] = label.time;
  output->series.fingerprint[index] = (double)label.fingerprint;
  return !index_is_due(index + 1) ||
         xdmf_write(output->directory, problem, &output->series, status);
}

/* A state that has had a snapshot keeps its number. */
static bool write_snapshot(Mmpar *m) {
  Output *output = &m->output;
  Progress *progress = &m->progress;
  Status *status = &m->status;
  const int index = (int)progress->snapshots - (progress->snapshot_step == progress->step);
  const bool distribution = setting_is_on(&m->settings.output_distribution);
  SnapshotLabel label = label_of(m);
  if (!snapshot_fingerprint(&m->domain, distribution, &label, status)) return false;

  bool exists = m->comm.rank == 0 && holds_snapshot(output, index, label.fingerprint, status);
  if (!comm_all_ok(&m->comm, status)) return false;
  if (!comm_broadcast(&m->comm, &exists, sizeof exists, status)) return false;
  const Path path = snapshot_path(output->directory, index);
  if (!exists &&
      !snapshot_write(&m->domain, &path, label, distribution, &output->collective, status))
    return false;

  progress->snapshots = index + 1;
  progress->snapshot_step = progress->step;
  if (m->comm.rank == 0) enter_snapshot(output, &m->problem, index, label, status);
  return comm_all_ok(&m->comm, status);
}

static bool write_checkpoint(Mmpar *m) {
  Output *output = &m->output;
  const Path path = path_in(output->directory, CHECKPOINT_FILE);
  const bool written = checkpoint_write(&m->domain, &path, &m->progress, m->resolved_options,
                                        (Records){&output->history, &output->series},
                                        &output->checkpoint_id, &m->status);
  output->last_checkpoint_clock = wall_clock();
  m->watch.checkpoint_due = false;
  return written;
}

static bool timed(Mmpar *m, Event event, bool (*write)(Mmpar *)) {
  const double start = wall_clock();
  if (!event_begin(event, &m->status)) return false;
  const bool written = write(m);
  m->output.longest_write_seconds = fmax(m->output.longest_write_seconds, wall_clock() - start);
  return event_end(event, &m->status) && written;
}

static bool check_snapshot_limit(Mmpar *m) {
  if (!schedule_is_exhausted(&m->settings, m->progress.snapshots, m->progress.time)) return true;
  if (!output_checkpoint(m)) return false;
  return run_failed(&m->status,
                    "-output_interval has given the limit of %d snapshots; go on with -restart "
                    "auto and a longer interval",
                    SNAPSHOTS_MAX);
}

bool output_snapshot(Mmpar *m) {
  /* The present state's snapshot may date from before a restart that asks for g_K. */
  const bool has_one = m->progress.snapshot_step == m->progress.step;
  if (has_one && !setting_is_on(&m->settings.output_distribution)) return true;
  if (!timed(m, EVENT_SNAPSHOT, write_snapshot)) return false;
  return check_snapshot_limit(m);
}

bool output_snapshots_since(Mmpar *m, Slab *before, double start) {
  Slab *const present = m->domain.slab;
  const double now = m->progress.time;
  for (double time; (time = schedule_next(&m->settings, start)) < now; start = time) {
    if (before && !slab_move_towards(before, present, (time - start) / (now - start)))
      (void)out_of_memory(&m->status);
    if (!comm_all_ok(&m->comm, &m->status)) return false;
    m->domain.slab = before;
    m->progress.time = time;
    const bool written = timed(m, EVENT_SNAPSHOT, write_snapshot);
    m->domain.slab = present;
    m->progress.time = now;
    m->progress.snapshot_step = -1;
    if (!written) return false;
  }
  return schedule_next(&m->settings, start) > now ? check_snapshot_limit(m) : output_snapshot(m);
}

bool output_checkpoint(Mmpar *m) { return timed(m, EVENT_CHECKPOINT, write_checkpoint); }

/* What a run must write before its first step in a directory. */
typedef struct {
  bool snapshot, checkpoint;
} MissingFiles;

/* For rank 0. */
static bool take_directory(Output *output, RunRecord run, const Problem *problem,
                           MissingFiles *missing, Status *status) {
  if (!directory_make(output->directory, status)) return false;
  if (!lock_acquire(output->directory, &output->lock, status)) return false;
  bool has_checkpoint;
  output->backup = (BackupDirectory){0};
  if (!takeover_directory(output->directory, run, &output->backup, &has_checkpoint, status))
    return false;
  const Progress *progress = run.progress;
  if (progress->snapshots == 0) {
    missing->snapshot = true;
    return true;
  }
  missing->snapshot = progress->snapshot_step == progress->step &&
                      isnan(output->series.time[progress->snapshots - 1]);
  /* Or else, were the run killed now, -restart auto would start it from the beginning. */
  missing->checkpoint = !has_checkpoint;
  return missing->snapshot || xdmf_write(output->directory, problem, &output->series, status);
}

bool output_open(Mmpar *m) {
  Output *output = &m->output;
  Status *status = &m->status;
  const RunRecord run = {&m->progress, &output->series, output->checkpoint_id, m->resolved_options};
  MissingFiles missing = {false, false};
  if (m->comm.rank == 0) take_directory(output, run, &m->problem, &missing, status);
  if (!comm_all_ok(&m->comm, status)) return false;
  if (!comm_broadcast(&m->comm, &missing, sizeof missing, status)) return false;
  output->is_open = true;
  if (missing.snapshot && !timed(m, EVENT_SNAPSHOT, write_snapshot)) return false;
  return !missing.checkpoint || output_checkpoint(m);
}

void output_leave(Output *output) {
  lock_release(&output->lock);
  output->is_open = false;
}

/* For rank 0. A killed run may have left later snapshots that this one has not come to. */
static bool close_series(Output *output, const Problem *problem, Status *status) {
  if (!takeover_snapshots_from(output->directory, output->series.count, &output->backup, status))
    return false;
  return xdmf_write(output->directory, problem, &output->series, status);
}

bool output_close(Mmpar *m, bool finished, ShockShape *shock) {
  Output *output = &m->output;
  Progress *progress = &m->progress;
  progress->summary_id = output->checkpoint_id;
  if (m->comm.rank == 0) close_series(output, &m->problem, &m->status);
  const HistoryRow last = history_row(progress->step, progress->time, progress->in_effect.residual,
                                      &m->watch.survey, m->domain.ranks, m->domain.partition);
  return comm_all_ok(&m->comm, &m->status) &&
         history_write(&m->comm, output->directory, &m->problem, output->history, &last,
                       &m->status) &&
         summary_write(m, finished ? "finished" : "stopped", shock, &m->status);
}

void output_failure(Mmpar *m) {
  if (!m->output.is_open || m->status.code == MMPAR_BROKEN) return;
  const FaultKind kind = m->watch.monitor.merged.first_fault.fault.kind;
  const Path path = path_in(m->output.directory, FAILURE_FILE);
  Status further = {0};
  if (m->comm.rank == 0) close_series(&m->output, &m->problem, &(Status){0});
  if ((kind == FAULT_STATE || kind == FAULT_MAXWELLIAN) &&
      snapshot_write(&m->domain, &path, label_of(m), m->problem.model != MODEL_FLUID, &(bool){true},
                     &further)) {
    const size_t length = strlen(m->status.message);
    snprintf(m->status.message + length, sizeof m->status.message - length,
             ". The state is in %.900s", path.text);
  }
  if (further.code != MMPAR_BROKEN) further = (Status){0};
  if (status_ok(&further)) summary_write(m, "failed", &(ShockShape){0}, &further);
  if (further.code == MMPAR_BROKEN) m->status.code = MMPAR_BROKEN;
}
