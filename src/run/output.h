/* The files of a run. All functions are collective, and need watch_catch_up to have passed since
 * the last step, except output_failure. */
#ifndef MMPAR_RUN_OUTPUT_H
#define MMPAR_RUN_OUTPUT_H

#include "run/summary.h"

/* Makes the directory, locks it, and moves away the files that are not this run's. A new run gets
 * its first snapshot, and one that resumes from elsewhere a checkpoint. */
bool output_open(Mmpar *m);

/* Leaves the directory to other runs, whether or not output_open has succeeded. */
void output_leave(Output *output);

/* Writes the next snapshot, unless the present state has one. */
bool output_snapshot(Mmpar *m);

/* Writes the snapshots that were due in the last step, which began at `start` with the cells
 * `before`. They are interpolated, which uses those cells up. */
bool output_snapshots_since(Mmpar *m, Slab *before, double start);

bool output_checkpoint(Mmpar *m);

/* Writes the history and the summary of a run that has finished or stopped. Sets `shock` as
 * summary_write does. */
bool output_close(Mmpar *m, bool finished, ShockShape *shock);

/* After an error, which stays in the status: saves the state if the gas was at fault, and writes
 * the summary if that is still possible. */
void output_failure(Mmpar *m);

#endif
