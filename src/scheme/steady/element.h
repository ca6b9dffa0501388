/* The discontinuous Galerkin element of the steady solver (Reed and Hill, LA-UR-73-479, 1973).
 *
 * In a cell, every function is the parabola through its values at three Gauss points. With the
 * position xi from 0 to 1 along a molecule's path, and f_in the value that enters the cell,
 *   (df/dxi at point i) = sum over k of UPWIND[i][k] f_k  -  LIFT[i] f_in.
 * This keeps the Navier-Stokes limit in cells of any width (Larsen and Morel, J. Comput. Phys. 83
 * (1989) 212), and what leaves a cell is exact to fifth order. */
#ifndef MMPAR_SCHEME_STEADY_ELEMENT_H
#define MMPAR_SCHEME_STEADY_ELEMENT_H

enum { POINTS = 3, MIDDLE_POINT = 1, LAST_POINT = 2 };

#define GAUSS_OFFSET 0.38729833462074169 /* sqrt(15) / 10 */

/* The parabola that is 1 at point k and 0 at the others, and its slope, at s = xi - 1/2. */
#define BASIS(k, s)                                                                                \
  ((k) == 1 ? 1 - (s) * (s) / 0.15 : (s) * ((s) + (-1 + (k)) * GAUSS_OFFSET) / 0.3)
#define BASIS_SLOPE(k, s) ((k) == 1 ? -(s) / 0.075 : (2 * (s) + (-1 + (k)) * GAUSS_OFFSET) / 0.3)

#define WEIGHT_OF(i) ((i) == 1 ? 8.0 / 18 : 5.0 / 18)
#define LIFT_OF(i) (BASIS(i, -0.5) / WEIGHT_OF(i))
#define UPWIND_OF(i, k) (BASIS_SLOPE(k, (-1 + (i)) * GAUSS_OFFSET) + LIFT_OF(i) * BASIS(k, -0.5))

static const double POINT_PLACE[POINTS] = {0.5 - GAUSS_OFFSET, 0.5, 0.5 + GAUSS_OFFSET};
static const double POINT_WEIGHT[POINTS] = {WEIGHT_OF(0), WEIGHT_OF(1), WEIGHT_OF(2)};
static const double LIFT[POINTS] = {LIFT_OF(0), LIFT_OF(1), LIFT_OF(2)};
static const double UPWIND[POINTS][POINTS] = {{UPWIND_OF(0, 0), UPWIND_OF(0, 1), UPWIND_OF(0, 2)},
                                              {UPWIND_OF(1, 0), UPWIND_OF(1, 1), UPWIND_OF(1, 2)},
                                              {UPWIND_OF(2, 0), UPWIND_OF(2, 1), UPWIND_OF(2, 2)}};

/* The share of each point in the value that leaves the cell, at xi = 1. */
static const double AT_EXIT[POINTS] = {BASIS(0, 0.5), BASIS(1, 0.5), BASIS(2, 0.5)};

static inline double element_basis(int k, double xi) { return BASIS(k, xi - 0.5); }

static inline double element_basis_slope(int k, double xi) { return BASIS_SLOPE(k, xi - 0.5); }

#endif
