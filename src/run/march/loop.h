/* The time loop: it steps a solution, keeps the ranks balanced and informed, and writes no file.
 * All functions are collective, and fail on all ranks once any has had a fault. */
#ifndef MMPAR_RUN_MARCH_LOOP_H
#define MMPAR_RUN_MARCH_LOOP_H

#include "run/march/cadence.h"
#include "run/march/rebalance.h"
#include "run/march/step.h"
#include "run/output/interrupts.h"
#include "run/output/warnings.h"

/* Start from zeros. */
typedef struct {
  /* Borrowed. */
  const Settings *settings;
  Solution *solution;
  Interrupts *interrupts;
  Warnings *warnings;

  Tiling tiling;
  Stepper stepper;
  Rebalancer rebalancer;
  Monitor monitor;
  Cadence cadence;
  double counted_clock; /* up to which Progress.loop_seconds is counted */
} TimeLoop;

/* Readies a loop for the solution, and surveys that. The arguments must outlive the loop, which
 * must not be moved, and needs loop_release even after a failure. */
bool loop_new(const Settings *settings, Solution *solution, Interrupts *interrupts,
              Warnings *warnings, bool is_resumed, TimeLoop *loop, Status *status);

/* Keeps an earlier error in the status, as solution_release does. */
bool loop_release(TimeLoop *loop, Status *status);

/* How far one call of the loop goes. */
typedef struct {
  double time;                   /* the last step is shortened to end there */
  long long step;                /* or this one ends it, if it comes first */
  double final_time, final_step; /* of the whole run: a move of cells must pay by then */
  bool may_end_early;            /* at an interrupt, or when the flow has settled */
  bool may_stop;                 /* at least when it is asked to stop */
} Target;

/* Takes at least one step. Afterwards the solution is fit to be written, and its survey is of the
 * present state. `bar` may be NULL. */
bool loop_advance(TimeLoop *loop, Target target, ProgressBar *bar, Status *status);

/* Moves cells now if the next step would. That step then leaves each rank its cells. */
bool loop_rebalance(TimeLoop *loop, Target target, Status *status);

/* The kind of fault that has made the loop fail, if any has. */
static inline FaultKind loop_fault(const TimeLoop *loop) {
  return loop->monitor.merged.first_fault.fault.kind;
}

#endif
