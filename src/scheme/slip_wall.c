#include "scheme/slip_wall.h"

#include "physics/slip.h"

/* Velocity and temperature run linearly from the middle of the last cell to the wall's own values,
 * which they reach a slip or jump length behind the wall. */
SlipFlow slip_wall_flow(const Slab *slab, Side side) {
  const Gas *gas = &slab->problem->gas;
  const Boundary *wall = &slab->problem->boundary[side];
  const Primitive cell = slab_primitive(slab, slab_from_end(slab, side, 0));
  const double half_cell = 0.5 * mesh_step(&slab->problem->mesh), inward = side == LEFT ? 1 : -1;
  const double warmer = cell.theta - slab->end[side].theta;
  const double faster = cell.tangential_velocity - slab->end[side].tangential_velocity;

  /* The lengths belong to the gas at the wall, whose temperature follows from them. */
  const double guess = half_cell * slip_inverse_lengths(gas, cell, wall->accommodation).of_jump;
  Primitive at_wall = {.theta = slab->end[side].theta + warmer / (1 + guess)};
  at_wall.density = cell.density * cell.theta / at_wall.theta;
  const InverseLengths inverse = slip_inverse_lengths(gas, at_wall, wall->accommodation);

  const double mu = gas_viscosity(gas, 0.5 * (cell.theta + at_wall.theta));
  const double slip = faster / (1 + half_cell * inverse.of_slip);
  const double jump = warmer / (1 + half_cell * inverse.of_jump);
  return (SlipFlow){-inward * mu * slip * inverse.of_slip,
                    -inward * gas_conductivity_factor(gas) * mu * jump * inverse.of_jump,
                    slab->end[side].tangential_velocity + slip};
}
