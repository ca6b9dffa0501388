/* What ends a run or asks for a checkpoint from outside the flow: a signal, -walltime and
 * -checkpoint_seconds. Each rank has its own clock and signals, so the solver asks each rank for
 * its requests, reduces them, and grants the result on all ranks. */
#ifndef MMPAR_RUN_OUTPUT_INTERRUPTS_H
#define MMPAR_RUN_OUTPUT_INTERRUPTS_H

#include "input/settings.h"

#include <signal.h>

typedef struct {
  bool stop, checkpoint;
} Requests;

/* Start from zeros, and set `start_clock` to the wall clock. */
typedef struct {
  volatile sig_atomic_t stop_signalled; /* a signal handler may set it */
  double start_clock, last_checkpoint_clock;
  double longest_write_seconds;
  Requests granted; /* the same on all ranks */
} Interrupts;

/* Call when a solver starts. */
void interrupts_start(Interrupts *interrupts);

/* This rank's requests. `delay` is the most seconds that the solver takes to act on them. */
Requests interrupts_poll(const Interrupts *interrupts, const Settings *settings, double delay);

/* Takes in the requests of all ranks. They stay granted until they are met. */
void interrupts_grant(Interrupts *interrupts, Requests requests);

/* Call when a file has taken this long to write, when a checkpoint is written, and when the run has
 * stopped. */
void interrupts_note_write(Interrupts *interrupts, double seconds);
void interrupts_note_checkpoint(Interrupts *interrupts);
void interrupts_note_stop(Interrupts *interrupts);

#endif
