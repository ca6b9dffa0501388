/* A run with -steady from its first file to its last line. All functions are collective. */
#ifndef MMPAR_RUN_STEADY_REPORT_H
#define MMPAR_RUN_STEADY_REPORT_H

#include "run/output/warnings.h"
#include "run/steady/solver.h"

/* Solves the case unless that is done, and warns of what the solution does not resolve. */
bool steady_solve_once(const Communicator *comm, const Setup *setup, Interrupts *interrupts,
                       Warnings *warnings, SteadySolution *solution, Status *status);

/* Takes the directory, solves, and writes the snapshot, its index, the summary and the closing
 * lines. After a failure it writes the summary alone. */
bool steady_run(const Communicator *comm, const Setup *setup, const Invocation *invocation,
                Interrupts *interrupts, Warnings *warnings, SteadySolution *solution,
                Status *status);

/* Solves the case unless that is done, and records the snapshot, with g_K if `distribution` says
 * so, and the summary. */
bool steady_inspect(const Communicator *comm, const Setup *setup, Interrupts *interrupts,
                    Warnings *warnings, SteadySolution *solution, bool distribution,
                    Recording *recording, Status *status);

#endif
