/* The face fluxes of the default scheme. */
#ifndef MMPAR_SCHEME_KERNELS_EULER_H
#define MMPAR_SCHEME_KERNELS_EULER_H

#include "scheme/kernels/cells.h"

#define blend_fluxes SIMD_NAME(blend_fluxes)

/* Turns the kinetic fluxes in WORK_FLUX into h * kinetic + (1 - h) * fluid, where h is the mean
 * of the two at a face, or 0 if either is. Then limits the result so that density and temperature
 * stay positive. The fluid flux is MUSCL-Hancock with HLLC. Needs the primitives. */
void blend_fluxes(Slab *slab, Step step);

#endif
