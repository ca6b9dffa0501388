/* The state of a run beside that of its cells. The solver keeps it up, and a checkpoint holds all
 * of it: a new member needs an entry in io/checkpoint_header.c. */
#ifndef MMPAR_IO_PROGRESS_H
#define MMPAR_IO_PROGRESS_H

#include "io/probe_file.h"
#include "scheme/convergence.h"
#include "scheme/staircase.h"
#include "scheme/survey.h"

/* The figures from a survey of the whole mesh that steer the run. */
typedef struct {
  double signal_speed;
  double residual;  /* see scheme/convergence.h */
  long long stall;  /* a Stall */
  double variation; /* the largest survey_variation so far, until that passes Criterion.scale */
} Diagnostics;

typedef struct {
  long long run_id; /* a checksum of the options and the initial state that the run began with */
  long long step;
  double time;
  long long snapshots, snapshot_step; /* how many are written, and the step of the last */
  long long summary_id; /* of the checkpoint that was written with the last summary, or 0 */
  ProbeMark probes;     /* how much of probes.csv is written */

  /* Diagnostics take effect at fixed steps, a while after they are reported. So the run does not
   * depend on when a report arrives. */
  Diagnostics in_effect, reported;
  Convergence convergence;

  /* All that a resumed run needs of the initial state, whose file may be gone by then. */
  Primitive initial_end[SIDES];
  FreeFlight flight;
  double ends_changed_at;  /* the time of the last restart that changed a boundary value, or 0 */
  FreeFlight later_flight; /* of the gas that has entered since */
  double initial_least_density;
  long long initial_checksum;    /* 0 for a run begun in format 1 */
  long long overridden_checksum; /* of the options whose place a function took, or 0 */

  /* For the summary. */
  WallLoad wall[SIDES];
  GridDemand demand;
  OrderDemand order_demand;
  long long frozen_cells; /* summed over the steps */
  Conserved initial_totals;
  double kinetic_weight, ticks; /* sums over the steps: cells with h > 0 times ticks, and ticks */
  double loop_seconds, repartition_seconds;
  long long repartitions;
  double mean_compute_seconds, most_compute_seconds, mean_work, most_work;
} Progress;

#endif
