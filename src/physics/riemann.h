/* Exact jump relations of Euler's equations. */
#ifndef MMPAR_PHYSICS_RIEMANN_H
#define MMPAR_PHYSICS_RIEMANN_H

#include "physics/state.h"

/* The states to the left (star[0]) and right (star[1]) of the contact in the Riemann problem.
 * Where a vacuum opens, they are the two thin, cold edges of the gas. */
void riemann_star_states(const Gas *gas, Primitive left, Primitive right, Primitive star[2]);

/* The gas that stays at the place of the initial jump. */
Primitive riemann_state_at_origin(const Gas *gas, Primitive left, Primitive right);

/* The state behind a wave that runs into `s` in `direction` (-1 or 1) and leaves `pressure`. */
Primitive riemann_behind_wave(const Gas *gas, Primitive s, double pressure, int direction);

static inline Primitive primitive_mirrored(Primitive gas) {
  gas.velocity = -gas.velocity;
  return gas;
}

/* The state behind a shock at rest, which the supersonic `upstream` enters from the left. */
Primitive shock_downstream(const Gas *gas, Primitive upstream);

#endif
