/* What a run prints at its start and its end. Any rank may call these; only rank 0 prints. */
#ifndef MMPAR_RUN_OUTPUT_CONSOLE_H
#define MMPAR_RUN_OUTPUT_CONSOLE_H

#include "run/output/figures.h"
#include "run/output/warnings.h"

/* Answers -help and -version. */
bool console_inform(const Communicator *comm, const Settings *settings, Status *status);

/* The resolved case; for a dry run, with all of its options. */
void console_header(const Communicator *comm, const Invocation *invocation, const Setup *setup);

/* For rank 0. The closing lines that all solvers print: the figures of the flow, and the warnings
 * on them. `wall` is NULL if no loads are known yet. */
void console_flow(const Setup *setup, const WallLoad wall[SIDES], const Measurements *measured,
                  const Warnings *warnings);

/* The results of a run in time that has finished or stopped. Job scripts read the first line. */
void console_closing(const Setup *setup, const Solution *solution, const Measurements *measured,
                     const Warnings *warnings, const char *directory, bool finished);

#endif
