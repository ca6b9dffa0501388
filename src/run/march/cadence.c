#include "run/march/cadence.h"

#include "scheme/survey.h"

/* Reports come about this often in runs with slow steps: mpirun kills a second after SIGTERM. */
static const double REPORT_SECONDS = 0.03;

/* A report ends a burst, so runs in tiles report less often, and then wait for the answer. */
static const double BURST_SECONDS = 2;

/* A request waits for the next report, and that for the one after; the third is a margin. */
static const double DELAY_INTERVALS = 3;

void cadence_update(Cadence *cadence, long long step, double seconds, int burst_steps) {
  if (step == cadence->last_step) return;
  const double step_seconds = seconds / (double)(step - cadence->last_step);
  int interval = SURVEY_STEPS;
  while (interval > 1 &&
         interval * step_seconds > (interval > burst_steps ? REPORT_SECONDS : BURST_SECONDS))
    interval /= 2;
  *cadence = (Cadence){interval, interval > 1 && interval * step_seconds > REPORT_SECONDS, step};
}

double cadence_delay(const Cadence *cadence, double step_seconds, int burst_steps) {
  return DELAY_INTERVALS * cadence->interval * step_seconds +
         fmin(burst_steps * step_seconds, BURST_SECONDS);
}
