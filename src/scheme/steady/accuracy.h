/* Measures of the errors that the mesh, the length of the domain and round-off leave in a steady
 * solution. Each function needs an iteration that is current. */
#ifndef MMPAR_SCHEME_STEADY_ACCURACY_H
#define MMPAR_SCHEME_STEADY_ACCURACY_H

#include "scheme/steady/iteration.h"

/* The largest jump of the gas from one cell's parabolas to the next's, as a share of the flow's
 * strength. */
double accuracy_largest_jump(const Iteration *iteration);

/* Whether some cell is so many mean free paths wide, and its true flux so small, that the
 * upwinding's may matter though the gas hardly jumps. */
bool accuracy_has_thick_cell(const Iteration *iteration);

/* How far a solution is from that on halved cells: the largest difference in a cell's gas,
 * likewise, or in a flux through an end, as a share of the largest that the flow causes. */
double accuracy_mesh_error(const Iteration *coarse, const Iteration *halved);

/* The error that round-off may have left, as a share of the flow's strength. */
double accuracy_round_off(const Iteration *iteration);

/* How far the gas at that end is from the equilibrium that lies beyond it, likewise. */
double accuracy_mismatch_at_end(const Iteration *iteration, Side side);

#endif
