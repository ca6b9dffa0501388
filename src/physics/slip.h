/* What a Knudsen layer does to the gas outside it: at a wall, that gas slips and its temperature
 * jumps, as if the wall lay a little further away. */
#ifndef MMPAR_PHYSICS_SLIP_H
#define MMPAR_PHYSICS_SLIP_H

#include "physics/state.h"

/* The reciprocals of those distances; zero at a wall that mirrors all molecules. */
typedef struct {
  double of_slip, of_jump;
} InverseLengths;

/* For Maxwell's wall with this accommodation, beside gas in the state `s`. */
InverseLengths slip_inverse_lengths(const Gas *gas, Primitive s, double accommodation);

#endif
