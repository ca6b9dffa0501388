#include "run/march/loop.h"

#include "parallel/timing.h"
#include "run/march/diagnostics.h"
#include "run/output/fault.h"
#include "run/output/figures.h"
#include "run/output/grid_advice.h"
#include "run/output/order_advice.h"

/* ---- Reports: each part of the loop has its say in them, and takes its share of the answer. */

static Requests own_requests(const TimeLoop *loop) {
  const Progress *progress = &loop->solution->progress;
  const double step_seconds = progress->loop_seconds / fmax((double)progress->step, 1);
  const int burst_steps = burst_most_steps(loop->solution, loop->tiling);
  const double delay = cadence_delay(&loop->cadence, step_seconds, burst_steps);
  return interrupts_poll(loop->interrupts, loop->settings, delay);
}

/* Steps leave a changing reservoir's ghost cells as they were in the middle of the last one, and a
 * new slab has those of the start. Surveys and snapshots read them, so they get the present. */
static void show_reservoirs(const Solution *solution) {
  Slab *slab = solution->domain.slab;
  const double now = solution->progress.time;
  for (Side side = LEFT; slab && side < SIDES; side++) {
    const Boundary *end = &slab->problem->boundary[side];
    if (timetable_varies(&end->timetable))
      boundary_show_reservoir(slab, side, timetable_state(&end->timetable, end->state, now, now));
  }
}

typedef enum { NO_SURVEY, REGULAR_SURVEY, FULL_SURVEY } SurveyKind;

static bool post_report(TimeLoop *loop, SurveyKind kind, Status *status) {
  const Solution *solution = loop->solution;
  const Requests requests = own_requests(loop);
  Report report = {solution->progress.step, solution->progress.time, survey_none(),
                   .wants_stop = requests.stop, .wants_checkpoint = requests.checkpoint};
  show_reservoirs(solution);
  const bool with_extremes =
      kind == FULL_SURVEY || loop->settings->steady_tolerance.given ||
      diagnostics_follow_variation(solution->domain.problem, &solution->progress);
  if (kind != NO_SURVEY) report.survey = diagnostics_survey(&solution->domain, with_extremes);
  stepper_report(&loop->stepper, &report);
  rebalancer_weigh(&loop->rebalancer, &report);
  return monitor_post(&loop->monitor, &report, status);
}

/* Waits for the pending report, and takes in what every report has. */
static bool collect_report(TimeLoop *loop, Status *status) {
  Solution *solution = loop->solution;
  const Report *report = &loop->monitor.merged;
  if (!monitor_collect(&loop->monitor, status)) return false;
  rebalancer_take_workload(&loop->rebalancer, report, &solution->progress);
  solution->progress.frozen_cells += report->workload.frozen_cells;
  const int burst_steps = burst_most_steps(solution, loop->tiling);
  cadence_update(&loop->cadence, report->step, 1e-9 * (double)report->most_nanoseconds,
                 burst_steps);
  if (loop_fault(loop) != FAULT_NONE)
    return fault_explain(solution->domain.problem, &report->first_fault, status);
  interrupts_grant(loop->interrupts, (Requests){report->wants_stop, report->wants_checkpoint});
  return true;
}

static bool take_survey(TimeLoop *loop, const Report *report, Status *status) {
  Solution *solution = loop->solution;
  diagnostics_keep_survey(solution, &report->survey, loop->stepper.has_stepped);
  advise_on_grid(loop->warnings, solution->domain.problem, solution->progress.demand, report->time);
  advise_on_order(loop->warnings, solution->domain.problem, solution->progress.order_demand);
  rebalancer_take_survey(&loop->rebalancer, report);
  return order_check_stability(solution->domain.problem, solution->progress.order_demand,
                               solution->progress.frozen_cells, status);
}

/* Collects the report that exchange_reports has posted, if it is still pending. */
static bool collect_regular_report(TimeLoop *loop, Status *status) {
  if (!loop->monitor.pending) return true;
  if (!collect_report(loop, status)) return false;
  const Report *report = &loop->monitor.merged;
  if (report->step % SURVEY_STEPS != 0) return true;
  if (!take_survey(loop, report, status)) return false;
  diagnostics_update(loop->solution, loop->settings, report);
  return true;
}

/* Collects the last report, which has long arrived, and posts the next. */
static bool exchange_reports(TimeLoop *loop, Status *status) {
  Progress *progress = &loop->solution->progress;
  const bool is_survey_step = progress->step % SURVEY_STEPS == 0;
  if (!collect_regular_report(loop, status)) return false;
  if (!post_report(loop, is_survey_step ? REGULAR_SURVEY : NO_SURVEY, status)) return false;
  if (is_survey_step) diagnostics_take_effect(progress);
  if (loop->cadence.is_blocking) return collect_regular_report(loop, status);
  return true;
}

static bool exchange_reports_logged(TimeLoop *loop, Status *status) {
  if (!event_begin(EVENT_MONITOR, status)) return false;
  exchange_reports(loop, status);
  event_end(EVENT_MONITOR, status);
  return status_ok(status);
}

/* Brings everything up to date, and checks that the state is fit to be written. It blocks, but has
 * no effect on the course of the run. */
static bool synchronise(TimeLoop *loop, Status *status) {
  Slab *slab = loop->solution->domain.slab;
  if (slab) survey_check_finite(slab);
  if (!collect_regular_report(loop, status)) return false;
  if (!post_report(loop, FULL_SURVEY, status)) return false;
  if (!collect_report(loop, status)) return false;
  return take_survey(loop, &loop->monitor.merged, status);
}

/* ---- The loop */

bool loop_rebalance(TimeLoop *loop, Target target, Status *status) {
  Domain *domain = &loop->solution->domain;
  Progress *progress = &loop->solution->progress;
  const double steps_left =
      fmin((target.final_time - progress->time) / scheme_grid_time_step(domain->problem),
           target.final_step - (double)progress->step);
  if (!rebalancer_move_if_due(&loop->rebalancer, domain, progress, steps_left, status))
    return false;
  show_reservoirs(loop->solution);
  return true;
}

static bool has_arrived(const TimeLoop *loop, Target target) {
  const Progress *progress = &loop->solution->progress;
  if (progress->time >= target.time || progress->step >= target.step) return true;
  const Requests granted = loop->interrupts->granted;
  if (!target.may_end_early) return target.may_stop && granted.stop;
  return granted.stop || granted.checkpoint || flow_has_settled(loop->settings, progress);
}

static void count_seconds(TimeLoop *loop) {
  const double now = wall_clock();
  loop->solution->progress.loop_seconds += now - loop->counted_clock;
  loop->counted_clock = now;
}

static bool take_steps(TimeLoop *loop, Target target, ProgressBar *bar, Status *status) {
  Solution *solution = loop->solution;
  do {
    const BurstEnd end = {target.time, target.step, loop->cadence.interval};
    Burst burst;
    if (!loop_rebalance(loop, target, status)) return false;
    if (!burst_plan(solution, loop->tiling, end, &burst, status)) return false;
    if (!stepper_advance(&loop->stepper, &burst, status)) return false;
    burst_advance_time(&burst, solution->domain.problem, &solution->progress);
    if (cadence_is_due(&loop->cadence, solution->progress.step)) {
      if (!exchange_reports_logged(loop, status)) return false;
      count_seconds(loop);
      if (bar) progress_bar_update(bar, loop->settings, solution);
    }
  } while (!has_arrived(loop, target));
  return true;
}

bool loop_advance(TimeLoop *loop, Target target, ProgressBar *bar, Status *status) {
  const unsigned floating_point_mode = scheme_enter();
  loop->counted_clock = wall_clock();
  take_steps(loop, target, bar, status);
  count_seconds(loop);
  if (bar) progress_bar_update(bar, loop->settings, loop->solution);
  if (status_ok(status)) synchronise(loop, status);
  scheme_leave(floating_point_mode);
  return status_ok(status);
}

bool loop_new(const Settings *settings, Solution *solution, Interrupts *interrupts,
              Warnings *warnings, bool is_resumed, TimeLoop *loop, Status *status) {
  Domain *domain = &solution->domain;
  *loop = (TimeLoop){settings, solution, interrupts, warnings,
                     .cadence = cadence_new(solution->progress.step)};
  if (!burst_choose_tiling(domain, settings, &loop->tiling, status)) return false;
  if (!stepper_new(domain, &loop->stepper, status)) return false;
  if (!rebalancer_new(settings, domain, &loop->rebalancer, status)) return false;
  if (!monitor_new(domain->comm, &loop->monitor, status)) return false;
  interrupts_start(interrupts);
  if (!synchronise(loop, status)) return false;
  if (is_resumed) return true; /* the checkpoint has the diagnostics */
  diagnostics_update(solution, settings, &loop->monitor.merged);
  diagnostics_take_effect(&solution->progress);
  return true;
}

bool loop_release(TimeLoop *loop, Status *status) {
  rebalancer_release(&loop->rebalancer);
  stepper_release(&loop->stepper);
  if (status->code == MMPAR_BROKEN) return false;
  return monitor_release(&loop->monitor, status);
}
