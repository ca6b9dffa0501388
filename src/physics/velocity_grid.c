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

/* The trapezoidal rule in s, where v = knee ln(1 + exp(y)) and y = s - exp(s_0 - s). It converges
 * exponentially even for exp(-1/v), which is what molecules keep of a wall (Takahasi and Mori,
 * Publ. RIMS 9 (1974) 721). It starts this far below s_0, at 1e-4 of the slowest speed. */
static const double GRADED_LEAD = 2;

static double graded_span(GridPlan plan) {
  return plan.high / plan.knee - log(plan.slowest / plan.knee) + GRADED_LEAD;
}

static void fill_graded(VelocityGrid *grid) {
  const GridPlan plan = grid->plan;
  const int half = grid->nodes / 2;
  const double step = graded_span(plan) / (half - 1), s_0 = log(plan.slowest / plan.knee);
  for (int k = 0; k < half; k++) {
    const double beyond = k * step - GRADED_LEAD, y = s_0 + beyond - exp(-beyond);
    const double v = plan.knee * (fmax(y, 0) + log1p(exp(-fabs(y))));
    grid->v[half + k] = v;
    grid->v[half - 1 - k] = -v;
    grid->weight[half + k] = grid->weight[half - 1 - k] =
        step * plan.knee * (1 + exp(-beyond)) / (1 + exp(-y));
  }
  grid->spacing = step * plan.knee;
}

bool velocity_grid_new(GridPlan plan, VelocityGrid *grid) {
  double *storage = calloc(2 * (size_t)plan.nodes, sizeof *storage);
  if (!storage) return false;
  *grid = (VelocityGrid){plan, plan.nodes, 0, storage, storage + plan.nodes};
  if (plan.kind == GRID_UNIFORM) fill_uniform(grid);
  if (plan.kind == GRID_HALF_RANGE) fill_half_range(grid);
  if (plan.kind == GRID_GRADED) fill_graded(grid);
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

GridPlan grid_plan_graded(double high, double knee, double slowest, double step) {
  GridPlan plan = {GRID_GRADED, 0, -high, high, knee, slowest};
  plan.nodes = (int)fmin(2 * (ceil(graded_span(plan) / step) + 1), VELOCITY_NODES_MAX);
  return plan;
}
