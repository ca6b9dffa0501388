/* Choosing a velocity grid for a case, and judging whether a grid holds a gas. */
#ifndef MMPAR_SCHEME_VELOCITY_CHOICE_H
#define MMPAR_SCHEME_VELOCITY_CHOICE_H

#include "physics/sampled_distribution.h"
#include "scheme/problem.h"

/* What a set of states asks of the velocity grid. Start from grid_demand_none(). */
typedef struct {
  double low, high; /* the extremes of u -+ reach * sqrt(theta) */
  double coldest;   /* the smallest sqrt(theta) */
} GridDemand;

static inline GridDemand grid_demand_none(void) {
  return (GridDemand){HUGE_VAL, -HUGE_VAL, HUGE_VAL};
}

void grid_demand_add(GridDemand *demand, Primitive state, double reach);
void grid_demand_merge(GridDemand *demand, GridDemand other);

/* The default scheme chooses a grid that reaches GRID_REACH thermal speeds beyond every expected
 * state. A run warns where kinetic gas has less than GRID_REACH_WARNED, or where a step of the grid
 * exceeds grid_spacing_warned thermal speeds. A Maxwellian has 6e-7 of its mass beyond five thermal
 * speeds, 6e-5 beyond four, and 3e-3 beyond three. */
static const double GRID_REACH = 5, GRID_REACH_WARNED = 4;
double grid_spacing_warned(const Problem *problem);

/* A grid with less reach or wider steps than these cannot hold a gas. */
static const double GRID_REACH_NEEDED = 3;
double grid_spacing_needed(const Problem *problem);

typedef struct {
  double widest_spacing; /* of scheme/staircase.h and scheme/oscillation.h */
  double forced_heat;    /* of scheme/channel.h */
  const double *range;   /* the user's, or NULL */
  int nodes;             /* the user's, or 0 */
  VelocityNeeds initial; /* of a distribution out of equilibrium, or zeros */
} GridWishes;

/* The grid for a problem whose other members are set. `states` are the initial ones from left to
 * right. */
GridPlan velocity_choose(const Problem *problem, const Primitive *states, int count,
                         GridWishes wishes);

/* What the initial gas, the inflows and the walls' emission at any time ask at this reach. */
GridDemand initial_demand(const Problem *problem, const Primitive *states, int count, double reach);

#endif
