#include "run/output/interrupts.h"

#include "parallel/timing.h"

/* The job's clock began before mmpar's: the launcher gets this share of -walltime, or less. */
static const double LAUNCH_SHARE = 0.1, LAUNCH_MOST_SECONDS = 30;

/* A run that is about to stop may still write a snapshot, the checkpoint, and the history. */
static const double LAST_WRITES = 3;

void interrupts_start(Interrupts *interrupts) {
  interrupts->last_checkpoint_clock = wall_clock();
  interrupts->granted = (Requests){false, false};
}

Requests interrupts_poll(const Interrupts *interrupts, const Settings *settings, double delay) {
  const Setting *walltime = &settings->walltime, *period = &settings->checkpoint_seconds;
  const double now = wall_clock();
  const double reserve = fmin(LAUNCH_SHARE * walltime->number, LAUNCH_MOST_SECONDS) +
                         LAST_WRITES * interrupts->longest_write_seconds + delay;
  const bool time_is_up =
      walltime->given && now - interrupts->start_clock + reserve >= walltime->number;
  const bool period_is_up =
      period->given && now - interrupts->last_checkpoint_clock >= period->number;
  return (Requests){.stop = interrupts->stop_signalled || time_is_up, .checkpoint = period_is_up};
}

void interrupts_grant(Interrupts *interrupts, Requests requests) {
  interrupts->granted.stop |= requests.stop;
  interrupts->granted.checkpoint |= requests.checkpoint;
}

void interrupts_note_write(Interrupts *interrupts, double seconds) {
  interrupts->longest_write_seconds = fmax(interrupts->longest_write_seconds, seconds);
}

void interrupts_note_checkpoint(Interrupts *interrupts) {
  interrupts->last_checkpoint_clock = wall_clock();
  interrupts->granted.checkpoint = false;
}

void interrupts_note_stop(Interrupts *interrupts) {
  interrupts->stop_signalled = false;
  interrupts->granted.stop = false;
}
