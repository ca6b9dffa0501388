/* PETSc's life cycle, its options database and its log of phases. */
#ifndef MMPAR_RUN_PETSC_SESSION_H
#define MMPAR_RUN_PETSC_SESSION_H

#include "input/option_list.h"
#include "parallel/communicator.h"
#include "scheme/scheme.h"

/* The phases that -log_view shows. The first PHASES are those of a scheme. */
typedef enum {
  EVENT_GHOSTS = PHASES,
  EVENT_MONITOR,
  EVENT_REPARTITION,
  EVENT_SNAPSHOT,
  EVENT_CHECKPOINT,
  EVENTS
} Event;

/* Collective. Initialises PETSc unless it is so already, with those of `options` that are PETSc's.
 * What PETSc has then found in PETSC_OPTIONS and .petscrc goes in front of `options` on rank 0.
 * Sets *is_open if the session needs closing, which it may even after a failure. */
bool petsc_session_open(const Communicator *comm, OptionList *options, bool *is_open,
                        Status *status);

/* Collective. The last session finalises PETSc if the first initialised it. `options` are entered
 * in its database first, so that -options_view and -log_view show them. */
bool petsc_session_close(const OptionList *options, Status *status);

/* `event` is a Phase or an Event. */
bool event_begin(int event, Status *status);
bool event_end(int event, Status *status);

const char *petsc_version(void);

#endif
