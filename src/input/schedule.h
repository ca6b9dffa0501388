/* When snapshots are due. The schedule has no state: it is a function of the time reached. */
#ifndef MMPAR_INPUT_SCHEDULE_H
#define MMPAR_INPUT_SCHEDULE_H

#include "input/settings.h"

enum { SNAPSHOTS_MAX = 1000000 };

/* Sorts -output_times and checks the number of snapshots. */
bool schedule_prepare(Settings *settings, Status *status);

/* Checks the number of snapshots of a run without -time_final, as far as it can be foreseen. */
bool schedule_check_open_end(const Settings *settings, double time_step, int cells, Status *status);

/* Whether such a run has used up the limit, with this many snapshots by this time. */
bool schedule_is_exhausted(const Settings *settings, long long snapshots, double time);

/* Takes the times before `earliest` out of -output_times, except 0 and those that `earlier` has
 * too. Returns how many those are. */
int schedule_drop_before(Settings *settings, double earliest, const Settings *earlier);

/* -time_final, or infinity if something else ends the run. */
double schedule_end(const Settings *settings);

/* The first output time after `time`, and at most the end. Times that agree to twelve digits count
 * as one. */
double schedule_next(const Settings *settings, double time);

#endif
