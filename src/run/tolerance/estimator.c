#include "run/tolerance/estimator.h"

#include <stdlib.h>

const char *const part_names[PARTS] = {"mesh", "velocities", "thresholds", "collisions"};

/* The factor of safety of a grid convergence index (Roache, Annu. Rev. Fluid Mech. 29 (1997) 123).
 */
static const double SAFETY = 1.25;

/* A contact that the scheme smears converges at an order of 5/6, the lowest that is usual. */
static const double LOWEST_ORDER = 0.6, LOWEST_USUAL_ORDER = 0.85;

/* Below the schemes' own: behind an error that falls fast, one that falls slowly often hides. */
static const double HIGHEST_ORDER_IN_TIME = 1.7, HIGHEST_ORDER_STEADY = 3;

/* The order of three meshes is partly luck: it depends on where in a cell each front lies. So it
 * has this weight, and the order believed until then has the rest. */
static const double NEW_ORDER_WEIGHT = 0.5;

double estimator_difference(const Estimator *estimator, Comparison runs) {
  return frame_difference(record_last_frame(&estimator->record, runs.coarse),
                          record_last_frame(&estimator->record, runs.fine));
}

/* Richardson: if errors go as cells^-order, two meshes differ by this many times the error of the
 * finer. */
static double difference_over_error(Comparison meshes, double order) {
  return pow(ratio_of_cells(meshes.fine, meshes.coarse), order) - 1;
}

/* The finer mesh's error times cells^order. At the true order that is the same for all meshes. */
static double error_constant(const Estimator *estimator, Comparison meshes, double order) {
  return estimator_difference(estimator, meshes) / difference_over_error(meshes, order) *
         pow(meshes.fine.of[PART_MESH], order);
}

/* Whether the last two differences fall at this order or faster. */
static bool falls_at_order(const Estimator *estimator, double order) {
  return error_constant(estimator, estimator->part[PART_MESH], order) <=
         error_constant(estimator, estimator->earlier_meshes, order);
}

/* The order that explains both of the last two differences, found by bisection. */
static double observed_order(const Estimator *estimator) {
  double low = LOWEST_ORDER;
  double high = estimator->is_steady ? HIGHEST_ORDER_STEADY : HIGHEST_ORDER_IN_TIME;
  for (int halving = 0; halving < 10; halving++) {
    const double order = 0.5 * (low + high);
    if (falls_at_order(estimator, order))
      low = order;
    else
      high = order;
  }
  return low;
}

static bool has_three_meshes(const Estimator *estimator) {
  return estimator->earlier_meshes.coarse.of[PART_MESH] > 0 &&
         record_last_frame(&estimator->record, estimator->present);
}

/* An unusually low order is believed once it has shown twice running. */
static Order present_order(const Estimator *estimator) {
  const Order earlier = estimator->earlier_order;
  if (!has_three_meshes(estimator)) return earlier;
  const double observed = observed_order(estimator);
  const double credible = fmax(observed, fmin(earlier.observed, LOWEST_USUAL_ORDER));
  return (Order){.observed = observed,
                 .believed =
                     NEW_ORDER_WEIGHT * credible + (1 - NEW_ORDER_WEIGHT) * earlier.believed};
}

static Comparison comparison_for(const Estimator *estimator, Part part, double order) {
  Comparison runs = estimator->part[part];
  if (part != PART_MESH) return runs;
  runs.factor = SAFETY / difference_over_error(runs, order);
  return runs;
}

/* ---- Where Richardson's law fails, in time */

/* Differences that fall more slowly than at the first of these orders have not begun to converge.
 * A fall faster than at the second is chance. */
static const double STALLED_ORDER = 0.3, IMPLAUSIBLE_ORDER = 3;

/* Differences d that grow with the N cells come from a layer that is thinner than a cell. Its
 * effect grows as N until N' cells resolve it. With the amplitude A, that effect is then both
 * d N' / N and A / N', so it is sqrt(A d / N). */
static double error_of_thin_layer(const Estimator *estimator) {
  const Comparison meshes = estimator->part[PART_MESH];
  const int cells = meshes.fine.of[PART_MESH];
  if (cells * estimator->thinnest_layer > 1 || falls_at_order(estimator, STALLED_ORDER)) return 0;
  return SAFETY * sqrt(estimator->variation * estimator_difference(estimator, meshes) / cells);
}

/* The cell at a cold wall holds dense gas, which is slow to cool. It draws too much heat, and each
 * doubling of the cells removes about the same error until the layer is resolved. The number of
 * doublings is fitted to walls at 0.1 to 0.7 of the gas's temperature. */
static double error_of_cold_end(const Estimator *estimator) {
  const Comparison meshes = estimator->part[PART_MESH];
  const double coldness = frame_coldness_of_end(record_last_frame(&estimator->record, meshes.fine));
  if (coldness < 0.1 || falls_at_order(estimator, 1)) return 0;
  const double doublings = 1 + 3 * fmin(coldness, 1);
  return SAFETY * doublings * estimator_difference(estimator, meshes) /
         log2(ratio_of_cells(meshes.fine, meshes.coarse));
}

/* The mesh's error, given what the law makes of the last difference. */
static double error_of_mesh(const Estimator *estimator, double by_richardson) {
  if (estimator->is_steady) return by_richardson;
  double error = fmax(by_richardson + estimator->cut_cells_error, estimator->lost_wave);
  if (!has_three_meshes(estimator)) return error;
  const Comparison meshes = estimator->part[PART_MESH];
  const double steepest_fall = pow(ratio_of_cells(meshes.fine, meshes.coarse), IMPLAUSIBLE_ORDER);
  error = fmax(error, estimator->earlier_error / steepest_fall);
  return fmax(error, fmax(error_of_thin_layer(estimator), error_of_cold_end(estimator)));
}

/* ---- The estimate */

bool estimator_estimate(const Estimator *estimator, Estimate *estimate) {
  if (!record_last_frame(&estimator->record, estimator->present)) return false;
  *estimate = (Estimate){.order = present_order(estimator)};
  for (Part part = PART_MESH; part < PARTS; part++) {
    const Comparison runs = comparison_for(estimator, part, estimate->order.believed);
    if (runs.factor > 0) estimate->part[part] = runs.factor * estimator_difference(estimator, runs);
    if (part == PART_MESH) estimate->part[part] = error_of_mesh(estimator, estimate->part[part]);
    estimate->total += estimate->part[part];
  }
  return true;
}

double *estimator_cell_errors(const Estimator *estimator, double time) {
  const Record *record = &estimator->record;
  const size_t count = (size_t)estimator->present.of[PART_MESH] * ESTIMATED_FIELDS;
  double *errors = calloc(count, sizeof *errors);
  const Frame *present = record_frame_at(record, estimator->present, time);
  const double order = present_order(estimator).believed;
  for (Part part = PART_MESH; errors && part < PARTS; part++) {
    const Comparison runs = comparison_for(estimator, part, order);
    if (runs.factor == 0) continue;
    const Frame *coarse = record_frame_at(record, runs.coarse, time);
    const Frame *fine = record_frame_at(record, runs.fine, time);
    if (!present || !coarse || !fine) {
      for (size_t k = 0; k < count; k++) errors[k] = NAN;
    } else if (!frame_add_differences(coarse, fine, runs.factor, present, errors)) {
      free(errors);
      return NULL;
    }
  }
  return errors;
}
