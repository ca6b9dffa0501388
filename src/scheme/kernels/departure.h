/* How far the gas is from the Navier-Stokes equations. */
#ifndef MMPAR_SCHEME_KERNELS_DEPARTURE_H
#define MMPAR_SCHEME_KERNELS_DEPARTURE_H

#include "scheme/kernels/cells.h"

#define measure_departure SIMD_NAME(measure_departure)

/* Relative differences below this are round-off, which narrow cells would magnify. */
static const double ROUND_OFF = 1e-14;

/* Fills WORK_MEASURE with the error of their stresses and heat flux, as a share of the pressure and
 * of Criterion.scale. Needs find_viscous_primitives. */
void measure_departure(Slab *slab, Step step);

#endif
