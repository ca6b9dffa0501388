/* The discrete molecular velocities along x. Distributions on them are stored multiplied by the
 * quadrature weight of their node, so that a moment is a plain sum. */
#ifndef MMPAR_PHYSICS_VELOCITY_GRID_H
#define MMPAR_PHYSICS_VELOCITY_GRID_H

#include <stdbool.h>

/* The equilibrium needs four nodes with room around them. The upper limit stops a runaway choice.
 */
enum { VELOCITY_NODES_MIN = 8, VELOCITY_NODES_MAX = 8192 };

typedef enum {
  GRID_UNIFORM,    /* equal steps, with a node on each bound */
  GRID_HALF_RANGE, /* a Gauss-Legendre rule on each side of v = 0, where a wall makes f jump */
  GRID_GRADED /* on each side of v = 0, steps that shrink in proportion to v below the `knee` */
} GridKind;

/* All but GRID_UNIFORM need low = -high and an even number of nodes. */
typedef struct {
  GridKind kind;
  int nodes;
  double low, high;
  double knee, slowest; /* of GRID_GRADED; below `slowest`, a few nodes cover all that is left */
} GridPlan;

typedef struct {
  GridPlan plan;
  int nodes;
  double spacing;     /* the largest distance between neighbouring nodes */
  double *v, *weight; /* in rising order of v; mirror images to the bit if low = -high */
} VelocityGrid;

/* Returns false if memory runs out. */
bool velocity_grid_new(GridPlan plan, VelocityGrid *grid);

void velocity_grid_release(VelocityGrid *grid);

/* The plan with the fewest nodes whose spacing is at most `spacing`, within the limits above. */
GridPlan grid_plan_with_spacing(GridKind kind, double low, double high, double spacing);

/* A plan of GRID_GRADED, whose nodes well below the knee differ by the factor exp(step). */
GridPlan grid_plan_graded(double high, double knee, double slowest, double step);

#endif
