#include "scheme/steady/grading.h"

#include <stdlib.h>

/* Weights in the measure, of which a factor e in the distance from a layer is worth 1: the whole
 * domain, and a change of the state by the flow's own strength. */
static const double DOMAIN_WEIGHT = 8, CHANGE_WEIGHT = 3;

/* In mean free paths. A Knudsen layer goes as x ln x, and holds 1e-4 of its area within this. */
static const double LAYER_FOOT = 0.01;

/* Upwinding adds a heat flux that falls as the sixth power of the cells' width, while the true one
 * falls as 1 / delta. Beyond this delta, the curve therefore weighs more. */
static const double DENSE_GAS = 100;

/* Each pass interpolates the measure linearly between the faces of the last. They end early once no
 * cell has EVEN_ENOUGH times its share. */
enum { PASSES = 10 };
static const double EVEN_ENOUGH = 1.02;

/* Both sums are known at the ends and the points, and are linear between. */
typedef struct {
  double x;
  double curve, depth; /* from the left end: the curve's length, and the rarefaction parameter */
} Knot;

typedef struct {
  const Ends *ends;
  Knot *knot;
  int knots;
  double shock_depth;
} Measure;

static double change_between(const Point *a, const Point *b) {
  const Primitive one = point_gas(a), other = point_gas(b);
  const double density = a->of[LOG_DENSITY] - b->of[LOG_DENSITY];
  const double theta = a->of[LOG_THETA] - b->of[LOG_THETA];
  const double u = one.velocity - other.velocity;
  const double w = one.tangential_velocity - other.tangential_velocity;
  return sqrt(0.5 * (density * density + theta * theta) +
              (u * u + w * w) / (one.theta + other.theta));
}

static void set_knots(const Gas *gas, const SteadyState *state, Knot knot[]) {
  const int points = inner_points(state);
  const double left = state->face[0], right = state->face[state->cells];
  const double strength = fmax(steady_state_variation(state), 1e-9); /* above round-off */
  double last_rarefaction = point_rarefaction(gas, state->point);
  knot[0] = (Knot){left};
  for (int p = 0; p <= points; p++) {
    const Point *here = &state->point[p < points ? p : p - 1];
    const Point *last = &state->point[p > 0 ? p - 1 : 0];
    const double x = p < points ? point_place(state, p) : right, dx = x - knot[p].x;
    const double rarefaction = point_rarefaction(gas, here);
    const double along = DOMAIN_WEIGHT * dx / (right - left);
    const double across = CHANGE_WEIGHT * change_between(last, here) / strength;
    knot[p + 1] = (Knot){x, knot[p].curve + sqrt(along * along + across * across),
                         knot[p].depth + 0.5 * (last_rarefaction + rarefaction) * dx};
    last_rarefaction = rarefaction;
  }
}

/* *k is a knot at or before x, and moves on to the last such. */
static Knot knot_at(const Measure *measure, double x, int *k) {
  while (*k + 2 < measure->knots && measure->knot[*k + 1].x < x) ++*k;
  const Knot a = measure->knot[*k], b = measure->knot[*k + 1];
  const double t = (x - a.x) / (b.x - a.x);
  return (Knot){x, a.curve + t * (b.curve - a.curve), a.depth + t * (b.depth - a.depth)};
}

/* With the depth d of a face, and D of the whole domain, the measure there is
 *   weight * curve + ln(foot + d) - ln(foot + D - d) + 2 asinh(d - d at the shock),
 * but each of the last three terms only if its layer or shock exists. */
static void measure_faces(const Measure *measure, int cells, const double face[], double value[]) {
  const Ends *ends = measure->ends;
  const double whole = measure->knot[measure->knots - 1].depth;
  const double foot = LAYER_FOOT * fmin(whole, 1);
  const double curve_weight = pow(fmax(whole / DENSE_GAS, 1), 1.0 / 6);
  for (int i = 0, k = 0; i <= cells; i++) {
    const Knot at = knot_at(measure, face[i], &k);
    value[i] = curve_weight * at.curve;
    if (ends->end[LEFT].has_layer) value[i] += log(foot + at.depth);
    if (ends->end[RIGHT].has_layer) value[i] -= log(foot + fmax(whole - at.depth, 0));
    if (ends->kind == STEADY_SHOCK) value[i] += 2 * asinh(at.depth - measure->shock_depth);
  }
}

static double largest_share(int cells, const double value[]) {
  double largest = 0;
  for (int i = 0; i < cells; i++) largest = fmax(largest, value[i + 1] - value[i]);
  return largest * cells / (value[cells] - value[0]);
}

static void equidistribute(int cells, const double face[], const double value[], double even[]) {
  even[0] = face[0];
  for (int i = 1, k = 0; i < cells; i++) {
    const double wanted = value[0] + (value[cells] - value[0]) * i / cells;
    while (k + 1 < cells && value[k + 1] < wanted) k++;
    even[i] = face[k] + (face[k + 1] - face[k]) * (wanted - value[k]) / (value[k + 1] - value[k]);
  }
  even[cells] = face[cells];
}

/* `work` has room for two values on each face. */
static void move_faces(const Measure *measure, double *work, SteadyState *state) {
  const int cells = state->cells;
  double *value = work, *even = work + cells + 1;
  for (int pass = 0; pass < PASSES; pass++) {
    measure_faces(measure, cells, state->face, value);
    if (largest_share(cells, value) < EVEN_ENOUGH) return;
    equidistribute(cells, state->face, value, even);
    for (int i = 0; i <= cells; i++) state->face[i] = even[i];
  }
}

bool grade_mesh(const Gas *gas, const Ends *ends, double tolerated, SteadyState *state,
                bool *moved) {
  const int cells = state->cells;
  Measure measure = {ends, .knots = inner_points(state) + SIDES};
  measure.knot = malloc((size_t)measure.knots * sizeof *measure.knot);
  double *work = calloc(2 * ((size_t)cells + 1), sizeof *work);
  SteadyState old;
  const bool has_memory = steady_state_new(&(Mesh){0, 1, cells}, &old) && measure.knot && work;
  *moved = false;
  if (has_memory) {
    set_knots(gas, state, measure.knot);
    int k = 0;
    measure.shock_depth = knot_at(&measure, ends->shock_place, &k).depth;
    measure_faces(&measure, cells, state->face, work);
    *moved = largest_share(cells, work) > tolerated;
  }
  if (*moved) {
    steady_state_copy(state, &old);
    move_faces(&measure, work, state);
    steady_state_interpolate(&old, state);
  }
  steady_state_release(&old);
  free(measure.knot);
  free(work);
  return has_memory;
}
