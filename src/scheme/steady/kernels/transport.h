/* The transport of a sweep, for any number of distributions. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_TRANSPORT_H
#define MMPAR_SCHEME_STEADY_KERNELS_TRANSPORT_H

#include "scheme/steady/kernels/points.h"

#define transport SIMD_NAME(steady_transport)

/* Needs S in Sweep.f, the source, the rates, the widths and the ends' equilibria. Sets g, f, and f
 * on the ends' faces. */
void transport(Sweep *sweep);

#endif
