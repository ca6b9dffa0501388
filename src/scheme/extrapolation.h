/* Continuing f beyond a diffuse wall or an inflow, so that the stencil of streaming keeps its order
 * up to that end. */
#ifndef MMPAR_SCHEME_EXTRAPOLATION_H
#define MMPAR_SCHEME_EXTRAPOLATION_H

#include "scheme/slab.h"

/* Sets `ghost`, `depth` cells beyond the end, on the parabola through the three nearest `cell`s. In
 * all of them rows are `lanes` apart. `smooth` is from 0 at a jump to 1 in smooth flow. */
void extrapolate_f(const Slab *slab, Side side, const double *const cell[3], int depth,
                   double smooth, double *ghost);

#endif
