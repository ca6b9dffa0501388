/* A look at a run in time between two calls of its solver. */
#ifndef MMPAR_RUN_OUTPUT_INSPECTION_H
#define MMPAR_RUN_OUTPUT_INSPECTION_H

#include "io/recording.h"
#include "parallel/balancer.h"
#include "run/output/warnings.h"
#include "run/setup/solution.h"

/* Collective. Records the present snapshot, with g_K if `distribution` says so, and the summary so
 * far. `costs` are what the solver has measured. */
bool inspection_record(const Setup *setup, const Solution *solution, const Warnings *warnings,
                       CellCosts costs, bool distribution, Recording *recording, Status *status);

#endif
