/* A run with -steady from its first file to its last line. Both functions are collective. */
#ifndef MMPAR_RUN_STEADY_REPORT_H
#define MMPAR_RUN_STEADY_REPORT_H

#include "run/output/warnings.h"
#include "run/steady/solver.h"

/* Solves the case unless that is done, and warns of what the solution does not resolve. */
bool steady_solve_once(const Communicator *comm, const Setup *setup, Interrupts *interrupts,
                       Warnings *warnings, SteadySolution *solution, Status *status);

/* Takes the directory, solves, and writes the snapshot, its index, the summary and the closing
 * lines. After a failure it writes the summary alone. */
bool steady_run(const Communicator *comm, const Setup *setup, const char *directory,
                Interrupts *interrupts, Warnings *warnings, SteadySolution *solution,
                Status *status);

#endif
