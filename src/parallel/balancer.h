/* Deciding when to repartition, and for which future. Arithmetic only, like parallel/cuts.h: every
 * rank runs it on the same numbers and comes to the same cuts. */
#ifndef MMPAR_PARALLEL_BALANCER_H
#define MMPAR_PARALLEL_BALANCER_H

#include "parallel/cuts.h"
#include "scheme/slab.h"

#include <stdbool.h>

/* Finding that a cell is quiet takes about this share of its step. */
static const double QUIET_COST = 0.04;

/* The seconds that one step of a cell takes, as lately measured; 0 until then. */
typedef struct {
  double fluid_seconds;
  double kinetic_seconds; /* in addition, in a block that holds g_K */
} CellCosts;

/* The cells that are computed beyond an open end (scheme/exterior.h). They stay with the rank at
 * that end, whatever the cuts. */
typedef struct {
  int cells, kinetic_cells;
} ExteriorSize;

typedef struct {
  int cells, ranks;
  double kinetic_cost; /* what a cell in a kinetic zone costs beyond a fluid cell, in fluid cells */

  /* The zones as last seen, and the speeds of their two ends in cells per step. */
  ZoneList zones;
  double speed[ZONES_MAX][2];
  Span disturbed; /* likewise for the cells that steps do not pass over */
  double disturbed_speed[2];
  long long observed_at;
  ExteriorSize exterior[SIDES]; /* as last seen */

  double planned_at;    /* the step of the last plan */
  double planned_steps; /* how long it was meant to hold */
  double tolerated;     /* largest over mean work, below which no new plan can pay */
  double next_plan_at;  /* no plan is made before this step */
} Balancer;

/* Starts with a first guess of kinetic_cost for this many rows of g_K. */
Balancer balancer_new(int cells, int ranks, int rows);

/* Takes in the zones and the disturbed cells of the whole mesh at `step`, unless it has seen that
 * step or a later one. */
void balancer_observe(Balancer *balancer, const ZoneList *zones, Span disturbed, long long step);

void balancer_observe_exteriors(Balancer *balancer, const ExteriorSize exterior[SIDES]);

/* The time over which a plan can pay, and its price. */
typedef struct {
  double step;               /* the present one */
  double steps_to_next_plan; /* steps until the next chance to repartition */
  double steps_left;         /* in the run */
  double move_cost;          /* the work that a repartition takes on each rank */
} Horizon;

/* What a repartition is expected to take on each rank, where it has not been measured. */
double balancer_move_cost(const Balancer *balancer);

/* Returns true, with `new_cuts`, if moving to them now is expected to pay. */
bool balancer_plan(Balancer *balancer, const int cuts[], Horizon horizon, int new_cuts[]);

#endif
