/* What ends that oscillate ask of the mesh and of the velocity grid. The factors here come from the
 * exact solutions for an oscillating plate and for sound, which docs/flows.md lists. */
#ifndef MMPAR_SCHEME_OSCILLATION_H
#define MMPAR_SCHEME_OSCILLATION_H

#include "scheme/staircase.h"

/* The highest angular frequency of an end; 0 if none oscillates. */
static inline double oscillation_omega(const Problem *problem) {
  return fmax(problem->boundary[LEFT].timetable.omega, problem->boundary[RIGHT].timetable.omega);
}

/* The phase that sound of that frequency spans in the domain. */
double oscillation_radians(const Problem *problem);

/* The spacing of the nodes that keeps the error under a thousandth of the amplitude for `duration`.
 * Four times that leaves about a percent. Infinite if nothing oscillates. */
double oscillation_spacing(const Problem *problem, FreeFlight flight, double duration);

/* The cells that keep the error in `gas` at about a percent of the amplitude. It falls with their
 * square. 0 if nothing oscillates. */
double oscillation_cells(const Problem *problem, Primitive gas);

#endif
