/* Boltzmann's operator on the modes. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_KERNELS_GALERKIN_H
#define MMPAR_PHYSICS_BOLTZMANN_KERNELS_GALERKIN_H

#include "physics/boltzmann/boltzmann.h"
#include "simd/simd.h"

#define galerkin_correction SIMD_NAME(galerkin_correction)

/* `g` are the modes of (f - E) / density, in a basis that is `widening` times as hot as the gas.
 * Sets `out` to those of
 *   (1 - collisions L)^-1 ((Q(f) - (S - f)) / density - known),
 * where S is Shakhov's target, L is Q linearised, and the unit of time is the gas's mu / p. */
void galerkin_correction(const Boltzmann *boltzmann, vec widening, vec collisions, const vec *g,
                         const vec *known, vec *out);

#endif
