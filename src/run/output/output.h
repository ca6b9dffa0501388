/* The snapshots and checkpoints of a run, and the directory that holds them. Functions that take a
 * solution are collective, and need it free of faults and with valid ghosts. */
#ifndef MMPAR_RUN_OUTPUT_OUTPUT_H
#define MMPAR_RUN_OUTPUT_OUTPUT_H

#include "io/directory.h"
#include "io/lock.h"
#include "run/output/interrupts.h"
#include "run/setup/solution.h"

typedef struct {
  const Setup *setup;
  const Restart *restart;
  Interrupts *interrupts; /* is told of the writes */
  const char *directory;  /* NULL: no file is touched */
  Recording *recording;   /* also gets the snapshots, unless it is NULL */
  DirectoryLock lock;
  BackupDirectory backup;
  long long checkpoint_id; /* of the one last read or written */
  bool is_open;
  bool collective; /* all snapshots so far went by collective transfer */
} Output;

/* Touches no file. The arguments must outlive it. */
Output output_new(const Invocation *invocation, const Setup *setup, Interrupts *interrupts);

/* Makes the directory, locks it, and moves away the files that are not this run's. A new run gets
 * its first snapshot, and one that resumes from elsewhere a checkpoint. */
bool output_open(Output *output, Solution *solution, Status *status);

/* Leaves the directory to other runs, whether or not output_open has succeeded. */
void output_leave(Output *output);

/* Writes the next snapshot, unless the present state has one. */
bool output_snapshot(Output *output, Solution *solution, Status *status);

/* Writes the snapshots that were due in the last step, which began at `start` with the cells
 * `before`. They are interpolated, which uses those cells up. */
bool output_snapshots_since(Output *output, Solution *solution, Slab *before, double start,
                            Status *status);

/* Adds the present state to the recording, if there is one, but not to the series. */
bool output_record(const Output *output, const Solution *solution, Status *status);

bool output_checkpoint(Output *output, Solution *solution, Status *status);

/* Writes the present state to `path`, outside the series and with g_K. It may have a fault. */
bool output_dump(const Output *output, const Solution *solution, const Path *path, Status *status);

/* For rank 0. Completes the index of the snapshots. A killed run may have left later ones that this
 * run has not come to, and those are moved away. */
bool output_close_series(Output *output, const Series *series, Status *status);

#endif
