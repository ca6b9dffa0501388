/* What stands behind the library's handle. The files of src/run each work on one side of it. */
#ifndef MMPAR_RUN_SIMULATION_H
#define MMPAR_RUN_SIMULATION_H

#include "io/directory.h"
#include "io/lock.h"
#include "mmpar/mmpar.h"
#include "parallel/balancer.h"
#include "parallel/monitor.h"
#include "run/initial_source.h"
#include "scheme/tiles.h"

#include <signal.h>
#include <time.h>

typedef enum {
  WARNING_IDLE_RANKS,
  WARNING_FLUID_WALL,
  WARNING_HIDDEN_WALL_FLOW,
  WARNING_LATE_OUTPUT,
  WARNING_OPEN_END,
  WARNING_PAST_OUTPUT,
  WARNING_EDITED_FILE,
  WARNING_MEMORY,
  WARNING_GRID_NARROW,
  WARNING_GRID_COARSE,
  WARNING_STAIRCASES,
  WARNING_WALL_LAYER,
  WARNING_NOT_STEADY,
  WARNINGS
} Warning;

/* See run/watch.h. */
typedef struct {
  Monitor monitor;
  Workload workload; /* this rank's, since its last report */
  long long fault_step;
  double fault_time;
  int interval;            /* steps between reports: a divisor of SURVEY_STEPS */
  bool is_slow;            /* they take so long that a report is collected at once */
  long long reported_step; /* of the last report that was collected */
  Survey survey;           /* the last one of the whole mesh */
  bool stop_due, checkpoint_due;
  bool has_stepped; /* since this process started */
} Watch;

/* See run/rebalance.h. */
typedef struct {
  Balancer balancer;
  double fluid_cell_seconds, block_cell_seconds; /* recent cost of one cell for one step */
  double move_seconds;                           /* of the last repartition, on the slowest rank */
  long long considered_survey; /* the step of the last survey that the balancer was asked about */
  int *new_cuts;
} Balancing;

/* See run/burst.h. */
typedef struct {
  size_t bytes; /* of a tile; 0 for no tiles */
  Seams *seams;
} Tiling;

/* See run/output.h. */
typedef struct {
  char *directory;
  DirectoryLock lock;
  BackupDirectory backup;
  Series series;
  History history;
  long long checkpoint_id; /* of the one last read or written */
  bool is_open;
  bool collective; /* all snapshots so far went by collective transfer */
  double last_checkpoint_clock, longest_write_seconds;
} Output;

/* See run/console.h. */
typedef struct {
  bool draws_bar, bar_is_open;
  double start_clock, start_fraction, last_clock, last_fraction;
} Console;

struct Mmpar {
  Communicator comm;
  Status status; /* of the last call */
  bool is_dead;  /* an error has left nothing to go on from */
  bool uses_petsc, is_started;
  double start_clock;
  volatile sig_atomic_t stop_requested;

  OptionList options;
  Settings settings;
  Profile profile;
  InitialNotes initial_notes;
  Problem problem;
  char *resolved_options; /* NULL until the initial state is known */
  Kernels kernels;
  Scheme scheme;

  Restart restart;

  Domain domain;
  Progress progress;
  Watch watch;
  Balancing balancing;
  Tiling tiling;
  Output output;
  Console console;
  char warning[WARNINGS][512];
};

static inline double clock_seconds(clockid_t clock) {
  struct timespec now = {0};
  clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline double wall_clock(void) { return clock_seconds(CLOCK_MONOTONIC); }

#endif
