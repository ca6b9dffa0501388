/* The synthetic equations, which tell from one sweep how far the state has still to go.
 *
 * A sweep carries news about one mean free path, so sweeps alone would need delta^2 iterations. As
 * in Su, Zhu, Wang, Zhang and Wu (arXiv:1906.05280), equations for a few moments carry it across
 * the domain at once. Here they are a projection of the discrete kinetic equation itself: the error
 * of f is taken to be a sum of MOMENTS modes, and must satisfy as many moments of the linearised
 * equation. In dense gas these are the Navier-Stokes equations, and as they have the sweep's own
 * cells and upwinding, they are stable for any width of cell (Adams and Larsen, Prog. Nucl. Energy
 * 40 (2002) 3). They change the rate of convergence, not its limit. */
#ifndef MMPAR_SCHEME_STEADY_SYNTHETIC_H
#define MMPAR_SCHEME_STEADY_SYNTHETIC_H

#include "scheme/steady/sweep.h"

/* The coefficients of the error in a cell. */
enum { CELL_MODES = POINTS * MOMENTS };

/* The synthetic equations correct the unknowns before this one. */
enum { CORRECTED_UNKNOWNS = TANGENTIAL_HEAT_FLUX };

/* All matrices are stored column by column. */
typedef struct {
  double of[MOMENTS][MOMENTS];
} MomentMatrix;

/* One cell, after the cells on its left have been eliminated. */
typedef struct {
  MomentMatrix change[POINTS];                /* of the unknowns, for each coefficient */
  double leaving[SIDES][CELL_MODES][MOMENTS]; /* the fluxes through each face */
  double inverse[CELL_MODES][CELL_MODES];     /* coefficients from the residual */
  double from_right[MOMENTS][CELL_MODES];     /* and from the fluxes that enter on the right */
  double modes[CELL_MODES];                   /* of the solution at hand */
} SyntheticCell;

typedef struct {
  SyntheticCell *cell;
  MomentMatrix left_end, right_end; /* the fluxes that each returns for those that arrive */
  MomentMatrix echoes;              /* sums the reflections between the right end and the gas */
  Point *anchor_response;           /* at each point, to a unit of the anchor's log density */

  /* The errors of the conserved fluxes along x through the ends, and their like response. */
  Conserved flux_error[SIDES], anchor_flux[SIDES];
} Synthetic;

/* The anchor's equation, linearised about the state that a sweep has found: the sum over the points
 * from `first` to before `end` of weight * (the change of log density) must be `gap`. */
typedef struct {
  int first, end;
  double *weight; /* for each point of the mesh */
  double gap;
} Constraint;

#endif
