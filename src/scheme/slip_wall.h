/* A diffuse wall in the fluid model, where the Navier-Stokes equations hold up to the wall. */
#ifndef MMPAR_SCHEME_SLIP_WALL_H
#define MMPAR_SCHEME_SLIP_WALL_H

#include "scheme/slab.h"

/* In the gas at the wall. */
typedef struct {
  double shear_stress, heat_flux, tangential_velocity;
} SlipFlow;

SlipFlow slip_wall_flow(const Slab *slab, Side side);

#endif
