/* A run in time: it calls the time loop from one snapshot or checkpoint to the next. Functions that
 * take the loop are collective. */
#ifndef MMPAR_RUN_MARCH_MARCH_H
#define MMPAR_RUN_MARCH_MARCH_H

#include "run/march/loop.h"
#include "run/output/output.h"

/* Refuses a run that nothing would end, or that would write too many snapshots. */
bool march_check_end(const Setup *setup, Status *status);

/* Steps to exactly `time`, and writes nothing. */
bool march_to_time(TimeLoop *loop, const Setup *setup, double time, Status *status);

/* The same, but ends at `last_step` if that comes first, and warns as the end of a run does. If it
 * is asked to stop before either, it leaves MMPAR_STOPPED in the status. */
bool march_until_stopped(TimeLoop *loop, const Setup *setup, long long last_step, double time,
                         Status *status);

/* Runs to the end with all output. A run that stops early leaves MMPAR_STOPPED in the status. */
bool march_to_end(TimeLoop *loop, Output *output, ProgressBar *bar, Status *status);

#endif
