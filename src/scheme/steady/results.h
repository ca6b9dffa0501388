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

WallLoad results_wall_load(const Iteration *iteration, Side side);

typedef struct {
  Conserved totals;
  double tangential_heat_flow; /* the integral of q_y */
  double steepest_density_slope;
} Integrals;

Integrals results_integrals(const Iteration *iteration);

/* The largest jump of the gas from one cell's parabolas to the next's, as a share of the flow's
 * strength. */
double results_largest_jump(const Iteration *iteration);

/* Whether the true flux in some cell is so small that the upwinding's may matter, though the gas
 * hardly jumps. */
bool results_has_opaque_cell(const Iteration *iteration);

/* How far a solution is from that on halved cells: the largest difference in a cell's gas,
 * likewise, or in a flux through an end, as a share of the largest that the flow causes. */
double results_difference(const Iteration *coarse, const Iteration *halved);

/* The error that round-off may have left, as a share of the flow's strength. */
double results_round_off(const Iteration *iteration);

/* How far the gas at that end is from the equilibrium that lies beyond it, likewise. */
double results_mismatch_at_end(const Iteration *iteration, Side side);

#endif
