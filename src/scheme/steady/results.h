/* What users see of a steady solution. Each function needs an iteration that is current, and
 * reports the moments of its last sweep's f. */
#ifndef MMPAR_SCHEME_STEADY_RESULTS_H
#define MMPAR_SCHEME_STEADY_RESULTS_H

#include "scheme/boundary.h"
#include "scheme/steady/iteration.h"

/* Each of the fields of cell i is a mean over it; those of velocities and temperature are weighted
 * by mass. */
void results_of_cell(const Iteration *iteration, int i, double values[OUTPUTS]);

/* Fills `g` with a cell's mean f less the equilibrium of its mean state, one value for each row. */
void results_perturbation(Iteration *iteration, int cell, double *g);

/* The fluxes along x through an end, corrected by the synthetic equations. */
Conserved results_end_flux(const Iteration *iteration, Side side);

WallLoad results_wall_load(const Iteration *iteration, Side side);

typedef struct {
  Conserved totals;
  double tangential_heat_flow; /* the integral of q_y */
  double steepest_density_slope;
} Integrals;

Integrals results_integrals(const Iteration *iteration);

#endif
