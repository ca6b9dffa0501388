/* One time step on all ranks. */
#ifndef MMPAR_RUN_STEP_H
#define MMPAR_RUN_STEP_H

#include "run/simulation.h"

/* Collective. Takes the longest stable step, or lands exactly on `until`. Ghosts are valid before
 * and after. With the default scheme a rank talks to its two neighbours only.
 *
 * A rank whose slab has a fault keeps its cells as they are, for inspection, and goes on
 * exchanging ghosts until the others learn of it. */
bool step_take(Mmpar *m, double until);

#endif
