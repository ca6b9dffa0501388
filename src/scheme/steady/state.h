/* What the steady solver iterates on: a mesh of uneven cells, and at each of their points the
 * moments that define the collision target. A sweep makes f from these alone. */
#ifndef MMPAR_SCHEME_STEADY_STATE_H
#define MMPAR_SCHEME_STEADY_STATE_H

#include "scheme/problem.h"
#include "scheme/steady/element.h"

#include <stddef.h>

/* Logarithms keep density and temperature positive whatever step is taken. The mass flux stands in
 * for the velocity, because its equation is then linear. */
typedef enum {
  LOG_DENSITY,
  MASS_FLUX,
  LOG_THETA,
  TANGENTIAL_VELOCITY,
  STRESS, /* P_xx - p */
  SHEAR_STRESS,
  HEAT_FLUX,
  TANGENTIAL_HEAT_FLUX,
  TANGENTIAL_STRESS, /* P_yy - p */
  UNKNOWNS
} Unknown;

/* The gas at a point, or a change of it. */
typedef struct {
  double of[UNKNOWNS];
} Point;

Point point_of_gas(Primitive gas);
Primitive point_gas(const Point *point);

/* The natural size of each unknown in that gas: 1, rho sqrt(theta), p, and so on. */
Point point_units(const Point *point);

/* Point k of cell i is point[POINTS i + k]. Two more follow the last cell's: the equilibria that
 * the left and the right end emit. Start from zeros. */
typedef struct {
  int cells;
  double *face; /* cells + 1 positions, rising */
  Point *point;
} SteadyState;

/* A state on even cells, whose points are all zero. Returns false if memory runs out, and needs
 * steady_state_release either way. */
bool steady_state_new(const Mesh *mesh, SteadyState *state);

void steady_state_release(SteadyState *state);

/* Both have the same number of cells. */
void steady_state_copy(const SteadyState *from, SteadyState *to);

/* Sets the points of `to`, whose faces are in place, from the parabolas of `from`. */
void steady_state_interpolate(const SteadyState *from, SteadyState *to);

/* The number of points in the cells, and with the ends. */
static inline int inner_points(const SteadyState *state) { return POINTS * state->cells; }
static inline int all_points(const SteadyState *state) { return inner_points(state) + SIDES; }

static inline int end_point(const SteadyState *state, Side side) {
  return inner_points(state) + (int)side;
}

/* The point in the cells that is nearest to that end. */
static inline int point_beside_end(const SteadyState *state, Side side) {
  return side == LEFT ? 0 : inner_points(state) - 1;
}

static inline double cell_width(const SteadyState *state, int cell) {
  return state->face[cell + 1] - state->face[cell];
}

static inline double point_place(const SteadyState *state, int p) {
  return state->face[p / POINTS] + POINT_PLACE[p % POINTS] * cell_width(state, p / POINTS);
}

/* The length that a point stands for in an integral over x. */
static inline double point_length(const SteadyState *state, int p) {
  return POINT_WEIGHT[p % POINTS] * cell_width(state, p / POINTS);
}

/* The parabolas of a cell, at the place xi from 0 to 1. */
Point steady_state_in_cell(const SteadyState *state, int cell, double xi);

/* The mean over `cells` cells of one width, from `first` on. Velocities and temperature are
 * weighted by mass. */
Primitive steady_state_mean_gas(const SteadyState *state, int first, int cells);

/* The cell that holds x, or the nearest. */
int steady_state_find_cell(const SteadyState *state, double x);

/* How strong the flow is: the largest relative difference in density, temperature or velocity
 * within it, the ends included, and at most 1. */
double steady_state_variation(const SteadyState *state);

/* The rarefaction parameter of a unit of length, p / (mu sqrt(2 theta)). */
double point_rarefaction(const Gas *gas, const Point *point);

/* Its integral over the domain: about the number of mean free paths between the ends. */
double steady_state_rarefaction(const Gas *gas, const SteadyState *state);

#endif
