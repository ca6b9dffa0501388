/* What Boltzmann's operator adds to Shakhov's model with the same viscosity and Prandtl number:
 *   Q(f) = (p / mu) (S - f + C).
 * The model takes the stiff part of collisions, and the correction C is explicit. That is the
 * penalisation of Filbet and Jin, J. Comput. Phys. 229 (2010) 7625. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_KERNELS_CORRECTION_H
#define MMPAR_PHYSICS_BOLTZMANN_KERNELS_CORRECTION_H

#include "physics/boltzmann/boltzmann.h"
#include "physics/flow.h"
#include "physics/velocity_grid.h"

#define boltzmann_correction SIMD_NAME(boltzmann_correction)

/* The gas at a vector of points: f = E[flow] + weight g. The rows of g are those of all the
 * operator's distributions, and have no mass, momentum or energy. */
typedef struct {
  Flow flow;
  vec weight;
  const vec *g;
  vec widening; /* of physics/boltzmann/kernels/widening.h */
} KineticGas;

/* Sets the rows `out`, which are not those of g, to
 *   (1 - collisions L)^-1 (C - known),
 * where L is Q linearised, in units of p / mu. `known` may be NULL for zero; otherwise it has no
 * mass, momentum or energy, and is destroyed.
 *
 * `out` has no mass, momentum or energy, on any grid. C is zero where g is, and where the grid has
 * fewer than three nodes within the gas. */
void boltzmann_correction(const Boltzmann *boltzmann, const VelocityGrid *grid, KineticGas gas,
                          vec collisions, vec *known, vec *out);

#endif
