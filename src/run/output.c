#include "run/output.h"

#include "input/schedule.h"
#include "io/directory.h"
#include "io/snapshot.h"
#include "run/petsc_session.h"
#include "run/resume.h"

#include <string.h>

bool output_open(Mmpar *m) {
  Output *output = &m->output;
  if (output->is_open) return true;
  if (m->team.rank == 0 && directory_make(output->directory, &m->status)) {
    if (m->restart_path)
      resume_series(m);
    else
      directory_archive(output->directory, 0, true, &m->status);
  }
  output->collective = true;
  /* A run that resumes elsewhere lacks the snapshot of its present state, and writes it again. */
  const int last = (int)m->progress.snapshots - 1;
  bool lacks_last = m->progress.snapshot_step == m->progress.step &&
                    (last >= output->series.count || isnan(output->series.time[last]));
  output->is_open = team_agree(&m->team, &m->status) &&
                    team_broadcast(&m->team, &lacks_last, sizeof lacks_last, &m->status);
  if (!output->is_open || !(lacks_last || m->progress.snapshots == 0)) return output->is_open;
  m->progress.snapshots -= lacks_last;
  m->progress.snapshot_step = -1;
  return output_snapshot(m);
}

static SnapshotLabel label_of(const Mmpar *m) {
  return (SnapshotLabel){m->progress.time, m->progress.step, m->progress.run_id,
                         m->resolved_options};
}

/* For rank 0. Moves away the snapshots that a killed run left ahead of this one, and that this one
 * turns out not to write. */
static bool drop_later_snapshots(Mmpar *m) {
  Series *series = &m->output.series;
  if (series->count <= m->progress.snapshots) return true;
  series->count = (int)m->progress.snapshots;
  return directory_archive(m->output.directory, series->count, false, &m->status);
}

/* Rewriting the index for every one of very many snapshots would take quadratic time. */
static bool index_is_due(int count) { return count <= 128 || (count & (count - 1)) == 0; }

static bool write_snapshot(Mmpar *m) {
  Output *output = &m->output;
  Status *status = &m->status;
  const int index = (int)m->progress.snapshots;
  bool exists = index < output->series.count && output->series.time[index] == m->progress.time;
  if (m->team.rank == 0 && !exists) drop_later_snapshots(m);
  if (!team_agree(&m->team, status) || !team_broadcast(&m->team, &exists, sizeof exists, status))
    return false;

  const Path path = snapshot_path(output->directory, index);
  if (!exists &&
      !snapshot_write(&m->domain, &path, label_of(m),
                      setting_is_on(&m->settings.output_distribution), &output->collective, status))
    return false;
  m->progress.snapshots++;
  m->progress.snapshot_step = m->progress.step;
  if (m->team.rank == 0 && series_set(&output->series, index, m->progress.time, status) &&
      index_is_due(index + 1))
    xdmf_write(output->directory, &m->problem, &output->series, status);
  return team_agree(&m->team, status);
}

static bool write_checkpoint(Mmpar *m) {
  const Path path = path_in(m->output.directory, CHECKPOINT_FILE);
  const bool written = checkpoint_write(&m->domain, &path, &m->progress, m->resolved_options,
                                        &m->output.history, &m->status);
  m->output.last_checkpoint_clock = wall_clock();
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

bool output_snapshot(Mmpar *m) {
  return m->progress.snapshot_step == m->progress.step || timed(m, EVENT_SNAPSHOT, write_snapshot);
}

bool output_snapshots_since(Mmpar *m, Slab *before, double start) {
  Slab *const present = m->domain.slab;
  const double now = m->progress.time;
  for (double time; (time = schedule_next(&m->settings, start)) < now; start = time) {
    if (before && !slab_move_towards(before, present, (time - start) / (now - start)))
      (void)out_of_memory(&m->status);
    if (!team_agree(&m->team, &m->status)) return false;
    m->domain.slab = before;
    m->progress.time = time;
    const bool written = timed(m, EVENT_SNAPSHOT, write_snapshot);
    m->domain.slab = present;
    m->progress.time = now;
    m->progress.snapshot_step = -1;
    if (!written) return false;
  }
  return schedule_next(&m->settings, start) > now || output_snapshot(m);
}

bool output_checkpoint(Mmpar *m) { return timed(m, EVENT_CHECKPOINT, write_checkpoint); }

bool output_close(Mmpar *m, bool finished, ShockShape *shock) {
  Output *output = &m->output;
  const Progress *progress = &m->progress;
  if (m->team.rank == 0 && (!finished || drop_later_snapshots(m)))
    xdmf_write(output->directory, &m->problem, &output->series, &m->status);
  const HistoryRow last = history_row(progress->step, progress->time, progress->in_effect.residual,
                                      &m->watch.survey, m->domain.ranks, m->domain.cuts);
  return team_agree(&m->team, &m->status) &&
         history_write(&m->team, output->directory, &m->problem, output->history, &last,
                       &m->status) &&
         summary_write(m, finished ? "finished" : "stopped", shock, &m->status);
}

void output_failure(Mmpar *m) {
  if (!m->output.is_open || m->status.code == MMPAR_BROKEN) return;
  const FaultKind kind = m->watch.monitor.merged.fault.kind;
  const Path path = path_in(m->output.directory, FAILURE_FILE);
  Status further = {0};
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
