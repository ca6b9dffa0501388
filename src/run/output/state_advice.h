/* Warnings on the state that a run in time has reached. Its survey must be of that state. */
#ifndef MMPAR_RUN_OUTPUT_STATE_ADVICE_H
#define MMPAR_RUN_OUTPUT_STATE_ADVICE_H

#include "run/output/warnings.h"
#include "run/setup/solution.h"

/* Warns of what is wrong with the present state. */
void advise_on_state(Warnings *warnings, const Setup *setup, const Solution *solution);

/* The same for the state in which a run has finished, which may have had to be steady. */
void advise_on_result(Warnings *warnings, const Setup *setup, const Solution *solution);

#endif
