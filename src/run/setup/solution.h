/* The state of a run, which a solver advances and the output writes: all that a checkpoint holds,
 * and the last survey. Both functions are collective. */
#ifndef MMPAR_RUN_SETUP_SOLUTION_H
#define MMPAR_RUN_SETUP_SOLUTION_H

#include "run/setup/setup.h"

/* Start from zeros. */
typedef struct {
  Domain domain; /* the cells */
  Progress progress;
  History history;
  Series series;
  Survey survey; /* the last one of the whole mesh; the solver keeps it up */
} Solution;

/* Shares out the mesh and fills it, from the initial state or the checkpoint. Its ghosts are then
 * valid. `comm` and `setup` must outlive it, and it needs solution_release even after a failure. */
bool solution_new(const Communicator *comm, const Setup *setup, const Restart *restart,
                  Solution *solution, Status *status);

/* Keeps an earlier error in the status. If that is MMPAR_BROKEN, the other ranks may not join in,
 * so it frees only what needs no communication, and returns false. */
bool solution_release(Solution *solution, Status *status);

static inline Records solution_records(Solution *solution) {
  return (Records){&solution->history, &solution->series};
}

#endif
