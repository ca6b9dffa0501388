/* The steady iteration with Boltzmann's operator. Its unknowns are the state and the correction of
 * scheme/steady/kernels/boltzmann_steady.h, which is as long as f.
 *
 * Every rank sweeps the whole mesh, but collides and mixes only its own run of blocks. All get all
 * corrections before a sweep, so the bits do not depend on the ranks. */
#ifndef MMPAR_RUN_STEADY_BOLTZMANN_CYCLE_H
#define MMPAR_RUN_STEADY_BOLTZMANN_CYCLE_H

#include "parallel/communicator.h"
#include "run/steady/anderson.h"

/* Collective. Starts from the sweep that iteration_find_change has just made, and iterates on the
 * same velocities and synthetic equations. The distance then counts the correction's step too.
 *
 * Returns true when that is at most `goal`, with the iteration current. Otherwise it has left a
 * state that is not yet swept, because the gas has moved far, progress is slow, or `may_go_on` said
 * no; or the distance is NaN, or the status has an error. */
bool boltzmann_cycle(const Communicator *comm, Iteration *iteration, double goal, MayGoOn may_go_on,
                     void *context, Status *status);

#endif
