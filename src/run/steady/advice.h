/* The warnings on a steady solution. */
#ifndef MMPAR_RUN_STEADY_ADVICE_H
#define MMPAR_RUN_STEADY_ADVICE_H

#include "run/output/warnings.h"
#include "run/steady/solver.h"

/* Warns of a mesh, a velocity grid or a domain that is too small, of round-off, and of gradients
 * that are too strong. */
void advise_on_steady_solution(Warnings *warnings, const Setup *setup,
                               const SteadySolution *solution);

#endif
