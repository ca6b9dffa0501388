#include "run/march/march.h"

#include "input/schedule.h"
#include "run/output/closing.h"
#include "run/output/figures.h"
#include "run/output/grid_advice.h"
#include "run/output/state_advice.h"

#include <limits.h>

/* Whole steps end at least this share of a step before a snapshot, against round-off. */
static const double STEP_MARGIN = 0.001;

bool march_check_end(const Setup *setup, Status *status) {
  const Settings *s = &setup->settings;
  const Problem *problem = &setup->problem;
  if (!s->time_final.given && !s->time_max_steps.given && !s->steady_tolerance.given)
    return setting_refuse(s, &s->time_final, status,
                          "is required, unless -time_max_steps or -steady_tolerance ends the run");
  return schedule_check_open_end(s, scheme_grid_time_step(problem), problem->mesh.cells, status);
}

bool march_to_time(TimeLoop *loop, const Setup *setup, double time, Status *status) {
  const Progress *progress = &loop->solution->progress;
  if (time == progress->time) return true;
  const Target target = {time, LLONG_MAX, .final_time = time, .final_step = HUGE_VAL};
  if (!loop_advance(loop, target, NULL, status)) return false;
  advise_on_staircases(loop->warnings, setup, progress);
  return true;
}

bool march_until_stopped(TimeLoop *loop, const Setup *setup, long long last_step, double time,
                         Status *status) {
  const Progress *progress = &loop->solution->progress;
  if (time == progress->time || last_step == progress->step) return true;
  const Target target = {time, last_step, time, (double)last_step, .may_stop = true};
  if (!loop_advance(loop, target, NULL, status)) return false;
  advise_on_state(loop->warnings, setup, loop->solution);
  interrupts_note_stop(loop->interrupts);
  if (progress->time < time && progress->step < last_step)
    status_set(status, MMPAR_STOPPED, "stopped at step %lld", progress->step);
  return true;
}

static long long final_step(const Settings *settings) {
  return settings->time_max_steps.given ? (long long)settings->time_max_steps.number : LLONG_MAX;
}

static long long next_checkpoint_step(const Settings *settings, long long step) {
  const long long period = (long long)settings->checkpoint_steps.number;
  return period ? (step / period + 1) * period : LLONG_MAX;
}

static bool is_finished(const Settings *settings, const Progress *progress) {
  return progress->time >= schedule_end(settings) || progress->step >= final_step(settings) ||
         flow_has_settled(settings, progress);
}

/* Calls the time loop, and writes what the probes have recorded. After a fault, that is the steps
 * before it. */
static bool advance(TimeLoop *loop, Target target, ProgressBar *bar, Status *status) {
  Probes *probes = &loop->stepper.probes;
  if (loop_advance(loop, target, bar, status))
    return probes_write(probes, loop->solution, loop->solution->progress.step, status);
  if (loop_fault(loop) == FAULT_NONE || status->code == MMPAR_BROKEN) return false;
  Status further = {0};
  probes_write(probes, loop->solution, loop->monitor.merged.first_fault.step - 1, &further);
  if (further.code == MMPAR_BROKEN) status->code = MMPAR_BROKEN;
  return false;
}

/* Shortens the last step so that it ends on the time of the next snapshot, and writes that. */
static bool march_onto_snapshot(TimeLoop *loop, Target target, Output *output, ProgressBar *bar,
                                Status *status) {
  Solution *solution = loop->solution;
  if (!advance(loop, target, bar, status)) return false;
  if (solution->progress.time < target.time) return true;
  advise_on_staircases(loop->warnings, output->setup, &solution->progress);
  return output_snapshot(output, solution, status);
}

/* Takes the one step that `target` allows, and interpolates the snapshots that fall within it. */
static bool step_over_snapshots(TimeLoop *loop, Target target, Output *output, ProgressBar *bar,
                                Status *status) {
  Solution *solution = loop->solution;
  const Domain *domain = &solution->domain;
  const double start = solution->progress.time;
  if (!loop_rebalance(loop, target, status)) return false; /* not between the two states */
  Slab *before = domain->slab ? slab_copy(domain->slab) : NULL;
  if (domain->slab && !before) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status)) advance(loop, target, bar, status);
  if (status_ok(status)) output_snapshots_since(output, solution, before, start, status);
  slab_release(before);
  return status_ok(status);
}

/* A steady state depends a little on the time step, so a shortened step would set the march back.
 * This takes whole steps towards the next snapshot, or the one that passes it. */
static bool march_past_snapshot(TimeLoop *loop, Target target, Output *output, ProgressBar *bar,
                                Status *status) {
  const Progress *progress = &loop->solution->progress;
  const double dt = scheme_grid_time_step(loop->solution->domain.problem);
  const double steps_before = ceil((target.time - progress->time) / dt - (1 + STEP_MARGIN));
  const double last_step = (double)progress->step + fmax(steps_before, 1);
  if (last_step < (double)target.step) target.step = (long long)last_step;
  target.time = target.final_time;
  if (steps_before > 0) return advance(loop, target, bar, status);
  return step_over_snapshots(loop, target, output, bar, status);
}

static long long earlier(long long a, long long b) { return a < b ? a : b; }

/* Steps until the next snapshot is written, `checkpoint_step` is reached, the probes' table is
 * full, or the run is interrupted or over. */
static bool march_to_next_output(TimeLoop *loop, long long checkpoint_step, Output *output,
                                 ProgressBar *bar, Status *status) {
  const Settings *settings = loop->settings;
  const long long last_step = final_step(settings);
  const long long pause = earlier(checkpoint_step, probes_last_step(&loop->stepper.probes));
  const Target target = {.time = schedule_next(settings, loop->solution->progress.time),
                         .step = earlier(pause, last_step),
                         .final_time = schedule_end(settings),
                         .final_step = (double)last_step,
                         .may_end_early = true};
  const Setting *interval = &settings->output_interval;
  const bool every_step_is_short =
      interval->given && interval->number < scheme_grid_time_step(loop->solution->domain.problem);
  if (settings->steady_tolerance.given && target.time < target.final_time && !every_step_is_short)
    return march_past_snapshot(loop, target, output, bar, status);
  return march_onto_snapshot(loop, target, output, bar, status);
}

static bool march_with_output(TimeLoop *loop, Output *output, ProgressBar *bar, Status *status) {
  const Settings *settings = loop->settings;
  Solution *solution = loop->solution;
  const Progress *progress = &solution->progress;
  const Requests *granted = &loop->interrupts->granted;
  const Communicator *comm = solution->domain.comm;
  Probes *probes = &loop->stepper.probes;
  if (!output_open(output, solution, status)) return false;
  if (!probes_open(output, solution, loop->warnings, probes, status)) return false;
  while (!is_finished(settings, progress)) {
    const long long checkpoint_step = next_checkpoint_step(settings, progress->step);
    if (!march_to_next_output(loop, checkpoint_step, output, bar, status)) return false;
    if (granted->stop || is_finished(settings, progress)) break;
    if (progress->step != checkpoint_step && !granted->checkpoint) continue;
    if (!probes_make_durable(probes, comm, status)) return false;
    if (!output_checkpoint(output, solution, status)) return false;
  }
  if (!probes_make_durable(probes, comm, status)) return false;
  return closing_write(output, solution, loop->warnings, loop->rebalancer.costs,
                       is_finished(settings, progress), status);
}

bool march_to_end(TimeLoop *loop, Output *output, ProgressBar *bar, Status *status) {
  const Solution *solution = loop->solution;
  march_with_output(loop, output, bar, status);
  probes_close(&loop->stepper.probes);
  if (!status_ok(status)) {
    closing_after_failure(output, solution, loop->warnings, loop->rebalancer.costs,
                          loop_fault(loop), status);
    return false;
  }
  interrupts_note_stop(loop->interrupts);
  if (!is_finished(loop->settings, &solution->progress))
    status_set(status, MMPAR_STOPPED, "stopped%s at step %lld",
               output->directory ? " with a checkpoint" : "", solution->progress.step);
  return true;
}
