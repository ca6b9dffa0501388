/* Continuing f beyond a diffuse wall, an inflow or a vacuum, so that the stencil of streaming keeps
 * its order up to that end. */
#ifndef MMPAR_SCHEME_EXTRAPOLATION_H
#define MMPAR_SCHEME_EXTRAPOLATION_H

#include "scheme/slab.h"

/* The ghost cells that streaming reads. */
enum { EXTRAPOLATED_CELLS = HALO - 1 };

/* Sets those `ghost` cells that are not NULL on the parabola through the three nearest `cell`s.
 * Both lists lead away from the end, and in all cells rows are `lanes` apart. `smooth` is from 0 at
 * a jump to 1 in smooth flow. */
void extrapolate_f(const Slab *slab, Side side, const double *const cell[3], double smooth,
                   double *const ghost[EXTRAPOLATED_CELLS]);

#endif
