#include "run/tolerance/trial.h"

#include "input/schedule.h"
#include "io/directory.h"
#include "parallel/timing.h"
#include "run/march/loop.h"
#include "run/tolerance/observe.h"

#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* What one refinement does. The range of velocities grows by this share on each side. */
static const double MORE_NODES = 1.5, WIDER_RANGE = 0.04, LOWER_THRESHOLDS = 0.125;
enum { HIGHER_ORDER = 4 };

/* Of the steady iteration, whose error the estimate leaves out. */
static const double LOOSEST_RESIDUAL = 1e-7;

static bool __attribute__((format(printf, 4, 5)))
override(Trial *trial, Status *status, const char *name, const char *format, ...) {
  char value[64];
  va_list numbers;
  va_start(numbers, format);
  vsnprintf(value, sizeof value, format, numbers);
  va_end(numbers);
  return option_list_add(&trial->invocation.options, (Option){name, value, "", ""}, status);
}

/* The grid must follow the mesh, as mmpar's own does: finer cells show a fixed one's staircases.
 * Loose thresholds may open no zone even when refined, and would then seem to leave no error. */
static bool is_chosen_anew(const char *name) {
  static const char *const names[] = {"velocity_nodes", "velocity_range", "criterion_thresholds",
                                      "criterion_scale"};
  for (size_t k = 0; k < sizeof names / sizeof *names; k++)
    if (strcmp(name, names[k]) == 0) return true;
  return false;
}

static bool drop_options_chosen_anew(Trial *trial, Status *status) {
  OptionList given = trial->invocation.options, *kept = &trial->invocation.options;
  *kept = (OptionList){0};
  Option option;
  for (size_t position = 0; status_ok(status) && option_list_next(&given, &position, &option);)
    if (!is_chosen_anew(option.name)) option_list_add(kept, option, status);
  option_list_release(&given);
  return status_ok(status);
}

static bool resolve(const TrialCase *shared, Trial *trial, Status *status) {
  const Communicator *comm = shared->comm;
  if (!comm_all_ok(comm, status)) return false;
  setup_release(&trial->setup);
  if (!setup_resolve_method(comm, &trial->invocation, &trial->setup, status)) return false;
  return setup_resolve_flow(comm, &trial->invocation, shared->source, &trial->setup, status);
}

/* The steady solver chooses its range itself, and its nodes only as it solves. */
static bool refine_velocities(const TrialCase *shared, int times, Trial *trial, Status *status) {
  const Problem *problem = &trial->setup.problem;
  const GridPlan plan = problem->grid.plan;
  const double usual =
      problem->steady ? shared->estimator->record.frame[0]->velocity_nodes : plan.nodes;
  const double room = WIDER_RANGE * times * (plan.high - plan.low);
  const double nodes = 2 * ceil(0.5 * usual * pow(MORE_NODES, times));
  if (!override(trial, status, "velocity_nodes", "%.0f", nodes)) return false;
  return problem->steady ||
         override(trial, status, "velocity_range", "%.5g,%.5g", plan.low - room, plan.high + room);
}

static bool refine_thresholds(int times, Trial *trial, Status *status) {
  const Criterion *criterion = &trial->setup.problem.criterion;
  const double share = pow(LOWER_THRESHOLDS, times);
  return override(trial, status, "criterion_thresholds", "%.3g,%.3g", share * criterion->low,
                  share * criterion->high);
}

/* The other parts are refined from what the case has on this mesh, so that is resolved first. */
bool trial_prepare(const TrialCase *shared, Resolution resolution, Trial *trial, Status *status) {
  const int *times = resolution.of;
  if (invocation_copy(shared->invocation, &trial->invocation, status) &&
      drop_options_chosen_anew(trial, status))
    override(trial, status, "mesh_cells", "%d", resolution.of[PART_MESH]);
  if (!resolve(shared, trial, status)) return false;
  const bool is_loose = trial->setup.problem.steady &&
                        trial->setup.settings.steady_tolerance.number > LOOSEST_RESIDUAL;
  if (is_loose) override(trial, status, "steady_tolerance", "%g", LOOSEST_RESIDUAL);
  if (!is_loose && !times[PART_VELOCITIES] && !times[PART_THRESHOLDS] && !times[PART_COLLISIONS])
    return true;
  if (times[PART_VELOCITIES]) refine_velocities(shared, times[PART_VELOCITIES], trial, status);
  if (times[PART_THRESHOLDS]) refine_thresholds(times[PART_THRESHOLDS], trial, status);
  if (times[PART_COLLISIONS])
    override(trial, status, "collision_order", "%d",
             trial->setup.problem.boltzmann.order + HIGHER_ORDER * times[PART_COLLISIONS]);
  return resolve(shared, trial, status);
}

bool trial_find_checkpoint(const TrialCase *shared, bool with_files, Trial *trial, Status *status) {
  const Setup *setup = &trial->setup;
  const char *directory = trial->invocation.output_directory;
  Restart *restart = &trial->invocation.restart;
  if (setup->problem.steady || !directory) return true;
  if (!restart_open(shared->comm, &setup->settings, directory, restart, status)) return false;
  if (restart->path && strcmp(restart->header.options, setup->resolved_options) == 0 &&
      restart_began_with(restart, &setup->profile, &setup->problem) &&
      (!with_files || restart->header.progress.snapshots > 0))
    return resolve(shared, trial, status);
  restart_release(restart);
  *restart = (Restart){0};
  return true;
}

/* The record goes first, so that it has all frames up to any checkpoint. */
static bool save(const TrialCase *shared, const Trial *trial, Solution *solution, Status *status) {
  const char *directory = trial->invocation.output_directory;
  const double start = wall_clock();
  if (directory && record_write(shared->comm, directory, &shared->estimator->record, status)) {
    const Path path = path_in(directory, CHECKPOINT_FILE);
    checkpoint_write(&solution->domain, &path, &solution->progress, trial->setup.resolved_options,
                     solution_records(solution), &(long long){0}, status);
  }
  interrupts_note_write(shared->interrupts, wall_clock() - start);
  interrupts_note_checkpoint(shared->interrupts);
  return status_ok(status);
}

static bool march(const TrialCase *shared, const Trial *trial, TimeLoop *loop, Status *status) {
  const Settings *settings = &trial->setup.settings;
  Solution *solution = loop->solution;
  const Progress *progress = &solution->progress;
  const Requests *granted = &shared->interrupts->granted;
  const double end = schedule_end(settings);
  const long long period = (long long)settings->checkpoint_steps.number;
  if (progress->step == 0 && !observe_in_time(shared->estimator, &trial->setup, solution, status))
    return false;
  while (progress->time < end) {
    const long long pause = period ? (progress->step / period + 1) * period : LLONG_MAX;
    const Target target = {schedule_next(settings, progress->time), pause, end, HUGE_VAL,
                           .may_end_early = true};
    if (!loop_advance(loop, target, NULL, status)) return false;
    if (progress->time == target.time &&
        !observe_in_time(shared->estimator, &trial->setup, solution, status))
      return false;
    const bool saves = granted->stop || granted->checkpoint || progress->step == pause;
    if (saves && !save(shared, trial, solution, status)) return false;
    if (granted->stop) {
      status_set(status, MMPAR_STOPPED, "stopped at step %lld", progress->step);
      return false;
    }
  }
  return true;
}

static bool run_in_time(const TrialCase *shared, const Trial *trial, Status *status) {
  const Restart *restart = &trial->invocation.restart;
  Warnings unheard = {0};
  Solution solution = {0};
  TimeLoop loop = {0};
  if (solution_new(shared->comm, &trial->setup, restart, &solution, status) &&
      loop_new(&trial->setup.settings, &solution, shared->interrupts, &unheard,
               restart->path != NULL, &loop, status))
    march(shared, trial, &loop, status);
  loop_release(&loop, status);
  solution_release(&solution, status);
  return status_ok(status);
}

static bool run_steady(const TrialCase *shared, const Trial *trial, Status *status) {
  SteadySolution solution = {0};
  if (steady_solve(shared->comm, &trial->setup, shared->interrupts, &solution, status))
    observe_steady(shared->comm, shared->estimator, &solution, status);
  steady_solution_release(&solution);
  return status_ok(status);
}

bool trial_run(const TrialCase *shared, const Trial *trial, Status *status) {
  if (trial->setup.problem.steady) return run_steady(shared, trial, status);
  return run_in_time(shared, trial, status);
}

void trial_release(Trial *trial) {
  setup_release(&trial->setup);
  invocation_release(&trial->invocation);
  *trial = (Trial){0};
}
