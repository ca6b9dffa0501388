/* The way from the first guess to the solution. Where the iteration does not find it directly, it
 * is led there through easier problems:
 *   from BGK to the true Prandtl number, for a shock;
 *   from thin gas to the true viscosity;
 *   from a vacuum to an outflow, if the flow may choke. */
#ifndef MMPAR_RUN_STEADY_CONTINUATION_H
#define MMPAR_RUN_STEADY_CONTINUATION_H

#include "run/steady/outer_iteration.h"

/* Collective. Sets the iteration's state to a solution that has no shock on an outflow, on a mesh
 * that suits it. Otherwise it returns false with the reason in the status, and the iteration may be
 * left with one of the easier problems. */
bool continuation_solve(OuterIteration *outer, double tolerance);

#endif
