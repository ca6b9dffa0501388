/* The ranks' non-blocking reduction: every few steps each posts a report, and some steps later all
 * collect the merged one. Merging is exact, so all get the same bits. */
#ifndef MMPAR_PARALLEL_MONITOR_H
#define MMPAR_PARALLEL_MONITOR_H

#include "parallel/balancer.h"
#include "parallel/communicator.h"
#include "scheme/survey.h"

/* What has been computed since the last report, and how long that took. */
typedef struct {
  long long fluid_nanoseconds, kinetic_nanoseconds;
  long long fluid_cells, block_cells; /* the cells that those times were spent on, over the steps */
  long long work;                     /* the two counts, weighted by their cost */
  double kinetic_weight;              /* cells with h > 0 times ticks of time: a whole number */
  long long frozen_cells;             /* see Slab.frozen_cells */
} Workload;

/* A fault, and the end of the step in which it arose. */
typedef struct {
  Fault fault;
  long long step;
  double time;
} TimedFault;

typedef struct {
  long long step;
  double time;
  Survey survey;
  Workload workload;
  long long most_nanoseconds, most_work; /* of any one rank */
  ExteriorSize exterior[SIDES];
  TimedFault first_fault;
  bool wants_stop, wants_checkpoint;
} Report;

typedef struct {
  const Communicator *comm;
  MPI_Datatype type;
  MPI_Op merge;
  MPI_Request request;
  bool ready, pending;
  Report own, merged;
} Monitor;

/* All functions are collective. */

bool monitor_new(const Communicator *comm, Monitor *monitor, Status *status);

/* Also takes a monitor that is all zeros. */
bool monitor_release(Monitor *monitor, Status *status);

/* Returns at once. No report may be pending. */
bool monitor_post(Monitor *monitor, const Report *own, Status *status);

/* Waits for the pending report, which is then in `merged`. */
bool monitor_collect(Monitor *monitor, Status *status);

#endif
