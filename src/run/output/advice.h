/* What a run tells its user when the answer may be wrong, and how to mend that. */
#ifndef MMPAR_RUN_OUTPUT_ADVICE_H
#define MMPAR_RUN_OUTPUT_ADVICE_H

#include "parallel/monitor.h"
#include "run/output/warnings.h"

/* Warns of what resolving the flow has let pass. */
void advise_on_setup(Warnings *warnings, const Setup *setup, const Restart *restart);

/* Warns of what the resolved case shows already, when it is about to run on this many ranks. */
void advise_on_case(Warnings *warnings, const Setup *setup, const Restart *restart, int ranks);

/* Warns if the kinetic gas up to `time`, with its `demand`, has outgrown the velocity grid. */
void advise_on_grid(Warnings *warnings, const Problem *problem, GridDemand demand, double time);

/* Warns if the velocity grid is too coarse for the time that the molecules have flown by now. */
void advise_on_staircases(Warnings *warnings, const Setup *setup, const Progress *progress);

/* Warns of what is wrong with the present state. */
void advise_on_state(Warnings *warnings, const Setup *setup, const Solution *solution);

/* The same for the state in which a run has finished, which may have had to be steady. */
void advise_on_result(Warnings *warnings, const Setup *setup, const Solution *solution);

/* Records the fault as an error, and returns false. */
bool advise_on_fault(const Problem *problem, const TimedFault *first, Status *status);

#endif
