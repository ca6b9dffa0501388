/* The warnings on a steady solution. */
#ifndef MMPAR_RUN_STEADY_DOUBTS_H
#define MMPAR_RUN_STEADY_DOUBTS_H

#include "run/output/warnings.h"
#include "scheme/steady/iteration.h"

/* Warns of a mesh, a velocity grid or a domain that is too small, and of round-off. */
void doubt_solution(Warnings *warnings, const Iteration *iteration);

#endif
