/* Boltzmann's operator in a sweep: Shakhov's model, with the source nu C. The correction C of
 * physics/boltzmann/kernels/correction.h is kept in Sweep.correction, and lags one sweep behind. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_BOLTZMANN_STEADY_H
#define MMPAR_SCHEME_STEADY_KERNELS_BOLTZMANN_STEADY_H

#include "scheme/steady/kernels/points.h"

#define update_correction SIMD_NAME(steady_update_correction)

/* A member of SteadyKernels. */
void update_correction(Sweep *sweep, int begin, int end);

#endif
