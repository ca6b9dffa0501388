/* Warnings that the gas has outgrown the velocity grid, with the options for a better one. */
#ifndef MMPAR_RUN_OUTPUT_GRID_ADVICE_H
#define MMPAR_RUN_OUTPUT_GRID_ADVICE_H

#include "run/output/warnings.h"
#include "run/setup/solution.h"

/* Warns if the kinetic gas up to `time`, with its `demand`, has outgrown the velocity grid. */
void advise_on_grid(Warnings *warnings, const Problem *problem, GridDemand demand, double time);

/* Warns if the velocity grid is too coarse for the time that the molecules have flown by now. */
void advise_on_staircases(Warnings *warnings, const Setup *setup, const Progress *progress);

#endif
