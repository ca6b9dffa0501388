/* The temperature of the Hermite basis. A Hermite series diverges if f has a tail more than twice
 * as hot as its basis, as ahead of a strong shock. High moments show how hot the tail is. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_KERNELS_WIDENING_H
#define MMPAR_PHYSICS_BOLTZMANN_KERNELS_WIDENING_H

#include "physics/boltzmann/boltzmann.h"
#include "physics/flow.h"
#include "physics/velocity_grid.h"

#define widening_for SIMD_NAME(widening_for)

/* The theta of the basis over that of the gas `s`, for f = E + weight g. It is exactly 1 near
 * equilibrium. */
vec widening_for(const Boltzmann *boltzmann, const VelocityGrid *grid, Flow s, vec weight,
                 const vec *g);

#endif
