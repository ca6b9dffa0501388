/* What a run tells its user when the answer may be wrong, and how to mend that. */
#ifndef MMPAR_RUN_ADVICE_H
#define MMPAR_RUN_ADVICE_H

#include "run/simulation.h"

/* Warns of what the resolved case shows already. */
void advise_on_case(Mmpar *m);

/* Warns if the kinetic gas up to `time` has outgrown the velocity grid. */
void advise_on_grid(Mmpar *m, double time);

/* Warns if the velocity grid is too coarse for the time that the molecules have flown by now. */
void advise_on_staircases(Mmpar *m);

/* Warns of what is wrong with the state in which a run has finished. */
void advise_on_result(Mmpar *m);

/* Records the report's fault as an error, and returns false. */
bool advise_on_fault(Mmpar *m, const Report *report);

#endif
