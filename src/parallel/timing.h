/* Clocks, and the phases that PETSc's -log_view shows. */
#ifndef MMPAR_PARALLEL_TIMING_H
#define MMPAR_PARALLEL_TIMING_H

#include "scheme/scheme.h"
#include "status/status.h"

/* Seconds since some fixed moment. */
double wall_clock(void);

/* Seconds for which this thread has had a core. */
double cpu_clock(void);

/* The first PHASES events are those of a scheme. */
typedef enum {
  EVENT_GHOSTS = PHASES,
  EVENT_MONITOR,
  EVENT_REPARTITION,
  EVENT_SNAPSHOT,
  EVENT_CHECKPOINT,
  EVENTS
} Event;

/* Call once PETSc is initialised, before any event. */
bool events_register(Status *status);

/* `event` is a Phase or an Event. */
bool event_begin(int event, Status *status);
bool event_end(int event, Status *status);

#endif
