/* Checkpoints: all that a run needs to go on with the same bits, in global cell order.
 * docs/output.md gives the format. */
#ifndef MMPAR_IO_CHECKPOINT_H
#define MMPAR_IO_CHECKPOINT_H

#include "io/history.h"
#include "io/probe_file.h"
#include "io/series.h"
#include "parallel/domain.h"
#include "scheme/convergence.h"
#include "scheme/staircase.h"

enum { CHECKPOINT_FORMAT_VERSION = 2 };

/* The figures from a survey of the whole mesh that steer the run. */
typedef struct {
  double signal_speed;
  double residual;  /* see scheme/convergence.h */
  long long stall;  /* a Stall */
  double variation; /* the largest survey_variation so far, until that passes Criterion.scale */
} Diagnostics;

/* The state of a run beside that of its cells. */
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

typedef struct {
  long long version; /* of the file's format */
  Progress progress;
  long long history_count, history_stride;
  long long tangential; /* 1 if the run has tangential flow */
  long long exterior_cells[SIDES];
  long long distributions; /* that a kinetic cell carries; 0 in format 1 */
  long long id;            /* the checksum of the attributes, which tells checkpoints apart */
  char *options;           /* the resolved options, as an options file */
} CheckpointHeader;

/* What rank 0 keeps of a run's past. */
typedef struct {
  History *history;
  Series *series;
} Records;

/* For one rank. The id of the checkpoint at `path`, or 0 if there is none. */
long long checkpoint_read_id(const char *path);

/* The functions below are collective. `label` names the file in messages. */

bool checkpoint_write(const Domain *domain, const Path *path, const Progress *progress,
                      const char *options, Records records, long long *id, Status *status);

/* The caller frees header->options, even after a failure. */
bool checkpoint_read_header(const Communicator *comm, const char *path, const char *label,
                            CheckpointHeader *header, Status *status);

/* Fills a new domain, whose ghosts are then not valid yet, and the records. */
bool checkpoint_read_cells(Domain *domain, const char *path, const char *label,
                           const CheckpointHeader *header, Records records, Status *status);

#endif
