/* How a run ends, whichever solver has made it: its last files, and its closing lines. Both
 * functions are collective. `costs` are what the solver has measured. */
#ifndef MMPAR_RUN_OUTPUT_CLOSING_H
#define MMPAR_RUN_OUTPUT_CLOSING_H

#include "parallel/balancer.h"
#include "run/output/output.h"
#include "run/output/warnings.h"

/* For a run that has finished, or else stopped early. Needs an open output, and a solution whose
 * survey is of its present state. */
bool closing_write(Output *output, Solution *solution, Warnings *warnings, CellCosts costs,
                   bool finished, Status *status);

/* After an error, which stays in the status: saves the state if the gas was at fault, and writes
 * the summary if that is still possible. */
void closing_after_failure(Output *output, const Solution *solution, const Warnings *warnings,
                           CellCosts costs, FaultKind fault, Status *status);

#endif
