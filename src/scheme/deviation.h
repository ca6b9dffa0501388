/* Stress and heat flux in a cell. */
#ifndef MMPAR_SCHEME_DEVIATION_H
#define MMPAR_SCHEME_DEVIATION_H

#include "scheme/slab.h"

typedef struct {
  double stress, shear_stress, heat_flux; /* P_xx - p, P_xy and q_x */
} CellDeviation;

/* With Euler's fluid, that of g_K, so zero in a fluid cell. With Navier-Stokes, that of g in a
 * kinetic cell, and the fluid's own in the others. */
CellDeviation slab_deviation(const Slab *slab, int i);

/* q_y of an own cell, in the same sense; zero in a run that does not carry it. Needs valid ghost
 * cells. */
double slab_tangential_heat_flux(const Slab *slab, int i);

#endif
