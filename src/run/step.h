/* Time steps on all ranks. */
#ifndef MMPAR_RUN_STEP_H
#define MMPAR_RUN_STEP_H

#include "run/burst.h"

/* Collective. Takes the steps of a burst. Ghosts are valid before and after, and a rank talks to
 * its two neighbours only.
 *
 * After a fault a rank takes no later step, which keeps the cell as it is for inspection. It goes
 * on exchanging ghosts until the others learn of it. */
bool step_take(Mmpar *m, const Burst *burst);

#endif
