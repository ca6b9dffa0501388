#include "parallel/timing.h"

#include "parallel/communicator.h"

#include <petscsys.h>
#include <time.h>

static double read_clock(clockid_t clock) {
  struct timespec now = {0};
  clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double wall_clock(void) { return read_clock(CLOCK_MONOTONIC); }

double cpu_clock(void) { return read_clock(CLOCK_THREAD_CPUTIME_ID); }

/* PETSc's log is global, so this is too. */
static PetscLogEvent events[EVENTS];

bool events_register(Status *status) {
  static const char *const names[EVENTS] = {[PHASE_FLUID] = "MmparFluid",
                                            [PHASE_CRITERION] = "MmparCriterion",
                                            [PHASE_STREAM] = "MmparStream",
                                            [PHASE_RELAX] = "MmparRelax",
                                            [EVENT_GHOSTS] = "MmparGhosts",
                                            [EVENT_MONITOR] = "MmparMonitor",
                                            [EVENT_REPARTITION] = "MmparRepartition",
                                            [EVENT_SNAPSHOT] = "MmparSnapshot",
                                            [EVENT_CHECKPOINT] = "MmparCheckpoint"};
  PetscClassId class_id;
  CHECKED(PetscClassIdRegister("mmpar", &class_id));
  for (int k = 0; k < EVENTS; k++) CHECKED(PetscLogEventRegister(names[k], class_id, &events[k]));
  return true;
}

bool event_begin(int event, Status *status) {
  CHECKED(PetscLogEventBegin(events[event], 0, 0, 0, 0));
  return true;
}

bool event_end(int event, Status *status) {
  CHECKED(PetscLogEventEnd(events[event], 0, 0, 0, 0));
  return true;
}
