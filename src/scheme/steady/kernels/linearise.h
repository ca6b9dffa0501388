/* The coefficients of the synthetic equations at a point. With xi = c / sqrt(theta), the error of f
 * is a sum of MOMENTS modes, made from a mixture of f and its Maxwellian:
 *   four that multiply all of it by 1, xi, xi^2 and xi^3;
 *   two that multiply the molecules' energy epsilon by 1 and xi;
 *   two that add sqrt(theta) times 1 and xi to their velocity eta.
 * Near equilibrium these hold every change of the Maxwellian, and of its Chapman-Enskog term. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_LINEARISE_H
#define MMPAR_SCHEME_STEADY_KERNELS_LINEARISE_H

#include "scheme/steady/kernels/points.h"

#define linearise SIMD_NAME(steady_linearise)

/* Each array has one entry for each mode. */
typedef struct {
  RawMoments flux[SIDES][MOMENTS]; /* times |v|, of the molecules that fly towards that side */
  RawMoments loss[MOMENTS];        /* to collisions, less the gain from the forcing */
  RawMoments change[MOMENTS];      /* of the first CORRECTED_UNKNOWNS unknowns */
} Linearisation;

/* At point k of a block, about the last sweep's f. */
void linearise(const Sweep *sweep, int block, int k, Linearisation *result);

#endif
