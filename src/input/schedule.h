/* When snapshots are due. The schedule has no state: it is a function of the time reached. */
#ifndef MMPAR_INPUT_SCHEDULE_H
#define MMPAR_INPUT_SCHEDULE_H

#include "input/settings.h"

enum { SNAPSHOTS_MAX = 1000000 };

/* Sorts -output_times and checks the number of snapshots. */
bool schedule_prepare(Settings *settings, Status *status);

/* -time_final, or infinity if something else ends the run. */
double schedule_end(const Settings *settings);

/* The first output time after `time`, and at most the end. Times that agree to twelve digits count
 * as one. */
double schedule_next(const Settings *settings, double time);

#endif
