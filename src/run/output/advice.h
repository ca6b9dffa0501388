/* Warnings that a case earns before it runs: why its answer may be wrong, and how to mend that. */
#ifndef MMPAR_RUN_OUTPUT_ADVICE_H
#define MMPAR_RUN_OUTPUT_ADVICE_H

#include "run/output/warnings.h"
#include "run/setup/setup.h"

/* Warns of what resolving the flow has let pass. */
void advise_on_setup(Warnings *warnings, const Setup *setup, const Restart *restart);

/* Warns of what the resolved case shows already, when it is about to run on this many ranks. */
void advise_on_case(Warnings *warnings, const Setup *setup, const Restart *restart, int ranks);

/* Warns of an initial state out of equilibrium that the run holds poorly. */
void advise_on_distribution(Warnings *warnings, const Setup *setup);

#endif
