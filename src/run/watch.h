/* Keeping all ranks informed of faults, signals, workload and the state of the whole mesh. All
 * functions are collective, and fail on all ranks once any has had a fault. */
#ifndef MMPAR_RUN_WATCH_H
#define MMPAR_RUN_WATCH_H

#include "run/simulation.h"

bool watch_start(Mmpar *m);

/* Call after each burst. Every few steps it collects the report that was posted the time before,
 * which has long arrived, and posts the next. */
bool watch_after_step(Mmpar *m);

/* Brings everything up to date, and checks that the state is fit to be written. It blocks, but has
 * no effect on the course of the run. */
bool watch_catch_up(Mmpar *m);

#endif
