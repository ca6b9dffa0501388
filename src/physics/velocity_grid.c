#include "physics/velocity_grid.h"

#include <math.h>
#include <stdlib.h>

static void fill_uniform(VelocityGrid *grid) {
  const GridPlan plan = grid->plan;
  grid->spacing = (plan.high - plan.low) / (plan.nodes - 1);
  for (int j = 0; j < plan.nodes; j++) {
    grid->v[j] = 0.5 * (plan.low + plan.high) + (j - 0.5 * (plan.nodes - 1)) * grid->spacing;
    grid->weight[j] = grid->spacing;
  }
}

/* Root `k`, in rising order, of the Legendre polynomial of degree n, and its weight. From this
 * first guess, six of Newton's steps reach round-off. */
static double legendre_root(int n, int k, double *weight) {
  double x = -cos(M_PI * (k + 0.75) / (n + 0.5)), slope = 1;
  for (int iteration = 0; iteration < 6; iteration++) {
    double value = 1, previous = 0;
    for (int m = 1; m <= n; m++) {
      const double next = ((2 * m - 1) * x * value - (m - 1) * previous) / m;
      previous = value;
      value = next;
    }
    slope = n * (x * value - previous) / (x * x - 1);
    x -= value / slope;
  }
  *weight = 2 / ((1 - x * x) * slope * slope);
  return x;
}

static void fill_half_range(VelocityGrid *grid) {
  const int half = grid->nodes / 2;
  for (int k = 0; k < half; k++) {
    double weight;
    const double v = 0.5 * grid->plan.high * (1 + legendre_root(half, k, &weight));
    grid->v[half + k] = v;
    grid->v[half - 1 - k] = -v;
    grid->weight[half + k] = grid->weight[half - 1 - k] = 0.5 * grid->plan.high * weight;
    grid->spacing = fmax(grid->spacing, v - grid->v[half + k - 1]);
  }
}

bool velocity_grid_new(GridPlan plan, VelocityGrid *grid) {
  double *storage = calloc(2 * (size_t)plan.nodes, sizeof *storage);
  if (!storage) return false;
  *grid = (VelocityGrid){plan, plan.nodes, 0, storage, storage + plan.nodes};
  (plan.kind == GRID_UNIFORM ? fill_uniform : fill_half_range)(grid);
  return true;
}

void velocity_grid_release(VelocityGrid *grid) {
  free(grid->v);
  *grid = (VelocityGrid){0};
}

GridPlan grid_plan_with_spacing(GridKind kind, double low, double high, double spacing) {
  /* Gauss-Legendre nodes are at most pi/2 times as far apart as equal steps. */
  const double nodes =
      kind == GRID_UNIFORM ? ceil((high - low) / spacing) + 1 : 2 * ceil(M_PI_2 * high / spacing);
  return (GridPlan){kind, (int)fmax(VELOCITY_NODES_MIN, fmin(nodes, VELOCITY_NODES_MAX)), low,
                    high};
}
