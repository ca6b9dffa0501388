/* Anderson's acceleration (J. ACM 12 (1965) 547) of the steady solver's iteration, by PETSc's SNES.
 *
 * The function whose zero is sought is minus the iteration's change. Its unknowns are the state's
 * departure from where a cycle began, in the units of point_units there. A cycle ends when those
 * units or the synthetic equations no longer fit, and the next begins without a history. */
#ifndef MMPAR_RUN_STEADY_ANDERSON_H
#define MMPAR_RUN_STEADY_ANDERSON_H

#include "parallel/communicator.h"
#include "scheme/steady/iteration.h"

typedef struct Anderson Anderson;

/* Asked after each sweep. Returns false to end the cycle. */
typedef bool (*MayGoOn)(void *context);

/* Each rank has a solver of its own, and only rank 0's prints. -snes_type may choose another
 * method. Needs anderson_release even after a failure. */
bool anderson_new(const Communicator *comm, Iteration *iteration, Anderson **anderson,
                  Status *status);

/* Whether the cycles together have taken as many steps as -snes_max_it allows. */
bool anderson_is_exhausted(const Anderson *anderson);

bool anderson_release(Anderson *anderson, Status *status);

/* Collective. Moves the state towards the solution, until its distance is at most `goal` or the
 * cycle ends. Needs an iteration that is current, and after a long step leaves one that is not. */
bool anderson_cycle(Anderson *anderson, double goal, MayGoOn may_go_on, void *context,
                    Status *status);

#endif
