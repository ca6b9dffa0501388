/* How often the ranks report to each other (parallel/monitor.h). Reports should be rare enough to
 * cost nothing, and frequent enough to answer a signal promptly. No result depends on this. */
#ifndef MMPAR_RUN_MARCH_CADENCE_H
#define MMPAR_RUN_MARCH_CADENCE_H

#include <stdbool.h>

/* The same on all ranks. */
typedef struct {
  int interval;        /* steps between reports: a divisor of SURVEY_STEPS */
  bool is_blocking;    /* they take so long that a report is collected at once */
  long long last_step; /* of the last report that was collected */
} Cadence;

/* Reports after every step, until the time of a step is known. */
static inline Cadence cadence_new(long long step) { return (Cadence){1, false, step}; }

static inline bool cadence_is_due(const Cadence *cadence, long long step) {
  return step % cadence->interval == 0;
}

/* Takes in that the slowest rank has computed for `seconds` between the last report and that of
 * `step`. A burst can have up to `burst_steps` steps. */
void cadence_update(Cadence *cadence, long long step, double seconds, int burst_steps);

/* The most seconds from one rank's request until all act on it. */
double cadence_delay(const Cadence *cadence, double step_seconds, int burst_steps);

#endif
