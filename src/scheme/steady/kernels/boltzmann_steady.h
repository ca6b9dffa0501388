/* Boltzmann's operator in a sweep: Shakhov's model, with the source nu C. The correction C of
 * physics/boltzmann/kernels/correction.h is kept in Sweep.correction, and lags one sweep behind. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_BOLTZMANN_STEADY_H
#define MMPAR_SCHEME_STEADY_KERNELS_BOLTZMANN_STEADY_H

#include "scheme/steady/kernels/points.h"

#define boltzmann_steady_update SIMD_NAME(boltzmann_steady_update)

/* SteadyKernels.update_correction */
void boltzmann_steady_update(Sweep *sweep, int begin, int end);

#endif
