/* The time loop. Both functions are collective. */
#ifndef MMPAR_RUN_LOOP_H
#define MMPAR_RUN_LOOP_H

#include "run/simulation.h"

/* Steps to exactly `time`, and writes nothing. */
bool loop_advance(Mmpar *m, double time);

/* Runs to the end with all output. A run that stops early leaves MMPAR_STOPPED in the status. */
bool loop_run(Mmpar *m);

#endif
