#include "run/watch.h"

#include "run/advice.h"
#include "run/burst.h"
#include "run/petsc_session.h"
#include "run/rebalance.h"

/* Reports come about this often in runs with slow steps, so that a signal is answered promptly. */
static const double REPORT_SECONDS = 0.03;

/* A report ends a burst, so runs in tiles report less often, and then wait for the answer. */
static const double BURST_SECONDS = 2;

/* The signal speed that limits the time step is some steps old. */
static const double SIGNAL_MARGIN = 1.25;

/* Leaves time for two rounds of reports, a burst, the checkpoint, and start-up that mmpar did not
 * see. */
static bool walltime_is_near(const Mmpar *m, double now) {
  const Setting *walltime = &m->settings.walltime;
  const double step_seconds = m->progress.loop_seconds / fmax((double)m->progress.step, 1);
  const double reserve = fmin(0.1 * walltime->number, 30) + 3 * m->output.longest_write_seconds +
                         3 * m->watch.interval * step_seconds +
                         fmin(burst_most_steps(m) * step_seconds, BURST_SECONDS);
  return walltime->given && now - m->start_clock + reserve >= walltime->number;
}

static bool post(Mmpar *m, bool surveys) {
  Watch *watch = &m->watch;
  Slab *slab = m->domain.slab;
  const Setting *period = &m->settings.checkpoint_seconds;
  const double now = wall_clock();
  Report report = {m->progress.step, m->progress.time, survey_none(), watch->workload};
  if (slab && surveys)
    report.survey = survey_slab(&m->scheme, slab, m->settings.steady_tolerance.given);
  for (Side side = LEFT; surveys && side < SIDES; side++)
    if (m->domain.exterior[side].slab)
      survey_add_exterior(&report.survey, &m->scheme, m->domain.exterior[side].slab);
  if (slab) report.first_fault.fault = slab->fault;
  for (Side side = LEFT; side < SIDES; side++) {
    const Slab *beyond = m->domain.exterior[side].slab;
    if (beyond)
      report.exterior[side] =
          (ExteriorSize){beyond->blocks * beyond->lanes, beyond->open_blocks * beyond->lanes};
  }
  report.first_fault.step = watch->fault_step ? watch->fault_step : report.step;
  report.first_fault.time = watch->fault_step ? watch->fault_time : report.time;
  report.workload.work = rebalance_work(m, report.workload);
  report.most_work = report.workload.work;
  report.most_nanoseconds = report.workload.fluid_nanoseconds + report.workload.kinetic_nanoseconds;
  report.wants_stop = m->stop_requested || walltime_is_near(m, now);
  report.wants_checkpoint =
      period->given && now - m->output.last_checkpoint_clock >= period->number;
  watch->workload = (Workload){0};
  return monitor_post(&watch->monitor, &report, &m->status);
}

static void take_effort(Mmpar *m, const Report *report) {
  Progress *progress = &m->progress;
  const Workload workload = report->workload;
  const double ranks = m->domain.ranks, slowest = 1e-9 * (double)report->most_nanoseconds;
  progress->kinetic_weight += workload.kinetic_weight;
  progress->mean_compute_seconds +=
      1e-9 * (double)(workload.fluid_nanoseconds + workload.kinetic_nanoseconds) / ranks;
  progress->most_compute_seconds += slowest;
  progress->mean_work += (double)workload.work / ranks;
  progress->most_work += (double)report->most_work;
  rebalance_learn_costs(m, workload);

  const double steps = (double)(report->step - m->watch.reported_step);
  m->watch.reported_step = report->step;
  if (steps == 0) return;
  const int burst = burst_most_steps(m);
  int interval = SURVEY_STEPS;
  while (interval > 1 &&
         interval * slowest / steps > (interval > burst ? REPORT_SECONDS : BURST_SECONDS))
    interval /= 2;
  m->watch.interval = interval;
  m->watch.is_slow = interval > 1 && interval * slowest / steps > REPORT_SECONDS;
}

static void take_survey(Mmpar *m, const Report *report) {
  m->watch.survey = report->survey;
  for (Side side = LEFT; side < SIDES; side++) {
    if (m->watch.has_stepped) m->progress.wall[side] = report->survey.wall[side];
    m->watch.survey.wall[side] = m->progress.wall[side];
  }
  grid_demand_merge(&m->progress.demand, report->survey.demand);
  advise_on_grid(m, report->time);
  balancer_observe_exteriors(&m->balancing.balancer, report->exterior);
  balancer_observe(&m->balancing.balancer, &report->survey.zones, report->step);
}

static void take_findings(Mmpar *m, const Report *report) {
  Progress *progress = &m->progress;
  progress->reported = (Diagnostics){SIGNAL_MARGIN * report->survey.signal_speed, 1};
  if (m->settings.steady_tolerance.given && report->step > 0) {
    const Steadiness found =
        convergence_update(&progress->convergence, &m->problem, progress->initial_end[LEFT],
                           &report->survey, report->time);
    progress->reported.residual = found.residual;
    progress->reported.stall = found.stall;
  }
  const HistoryRow row = history_row(report->step, report->time, progress->reported.residual,
                                     &report->survey, m->domain.ranks, m->domain.partition);
  history_add(&m->output.history, &row);
}

/* A regular report is one that watch_after_step posted. */
static bool collect(Mmpar *m, bool is_regular) {
  if (!m->watch.monitor.pending) return true;
  if (!monitor_collect(&m->watch.monitor, &m->status)) return false;
  const Report *report = &m->watch.monitor.merged;
  take_effort(m, report);
  if (report->first_fault.fault.kind != FAULT_NONE) return advise_on_fault(m, report);
  m->watch.stop_due |= report->wants_stop;
  m->watch.checkpoint_due |= report->wants_checkpoint;
  const bool is_due = report->step % SURVEY_STEPS == 0;
  if (is_due || !is_regular) take_survey(m, report);
  if (is_due && is_regular) take_findings(m, report);
  return true;
}

bool watch_after_step(Mmpar *m) {
  if (m->progress.step % m->watch.interval != 0) return true;
  const bool surveys = m->progress.step % SURVEY_STEPS == 0;
  if (!event_begin(EVENT_MONITOR, &m->status)) return false;
  bool good = collect(m, true) && post(m, surveys);
  if (surveys) m->progress.in_effect = m->progress.reported;
  if (good && m->watch.is_slow) good = collect(m, true);
  return event_end(EVENT_MONITOR, &m->status) && good;
}

bool watch_catch_up(Mmpar *m) {
  if (m->domain.slab) survey_check_finite(m->domain.slab);
  return collect(m, true) && post(m, true) && collect(m, false);
}

bool watch_start(Mmpar *m) {
  m->watch = (Watch){.interval = 1, .reported_step = m->progress.step};
  m->output.last_checkpoint_clock = wall_clock();
  if (!monitor_new(&m->comm, &m->watch.monitor, &m->status) || !watch_catch_up(m)) return false;
  if (m->restart.path) return true;
  take_findings(m, &m->watch.monitor.merged);
  m->progress.in_effect = m->progress.reported;
  return true;
}
