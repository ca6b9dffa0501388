/* What an end that oscillates asks of the mesh and of the velocity grid. */
#ifndef MMPAR_SCHEME_OSCILLATION_H
#define MMPAR_SCHEME_OSCILLATION_H

#include "scheme/staircase.h"

/* The phase of the fastest oscillation that sound would span in the domain; 0 if there is none. */
double oscillation_radians(const Problem *problem);

/* The widest spacing of the nodes that carries the oscillations; infinite if there is none. */
double oscillation_spacing(const Problem *problem, FreeFlight flight);

/* The cells that the mesh needs for an error of about a percent of the amplitude of that end's
 * oscillation, in `gas`; 0 if it has none. The error falls with their square. */
double oscillation_cells(const Problem *problem, Side side, Primitive gas);

#endif
