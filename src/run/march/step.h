/* Taking a rank's cells through time steps, and measuring that work. */
#ifndef MMPAR_RUN_MARCH_STEP_H
#define MMPAR_RUN_MARCH_STEP_H

#include "parallel/monitor.h"
#include "run/march/probes.h"

typedef struct {
  Domain *domain;
  TileGhosts *tile_ghosts;
  double (*clock)(void); /* that times the work */
  Workload workload;     /* since the last report */
  long long fault_step;  /* in which the slab's fault arose; 0 if in none */
  double fault_time;
  bool has_stepped; /* in this process */
  Probes probes;    /* which its owner opens and closes */
} Stepper;

/* Collective. Needs stepper_release even after a failure. */
bool stepper_new(Domain *domain, Stepper *stepper, Status *status);
void stepper_release(Stepper *stepper);

/* Collective. Takes the steps of a burst. Ghosts are valid before and after, and a rank talks to
 * its two neighbours only.
 *
 * After a fault a rank takes no later step, which keeps the cell as it is for inspection. It goes
 * on exchanging ghosts until the others learn of it. */
bool stepper_advance(Stepper *stepper, const Burst *burst, Status *status);

/* Enters this rank's fault and work in a report that has its step and time, and counts the work
 * anew. */
void stepper_report(Stepper *stepper, Report *report);

#endif
