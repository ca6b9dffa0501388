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
  return pow((double)meshes.fine.of[PART_MESH] / meshes.coarse.of[PART_MESH], order) - 1;
}

/* The finer mesh's error times cells^order. At the true order that is the same for all meshes. */
static double error_constant(const Estimator *estimator, Comparison meshes, double order) {
  return estimator_difference(estimator, meshes) / difference_over_error(meshes, order) *
         pow(meshes.fine.of[PART_MESH], order);
}

/* The order that explains both of the last two differences, found by bisection. */
static double observed_order(const Estimator *estimator) {
  const Comparison first = estimator->earlier_meshes, second = estimator->part[PART_MESH];
  double low = LOWEST_ORDER;
  double high = estimator->is_steady ? HIGHEST_ORDER_STEADY : HIGHEST_ORDER_IN_TIME;
  for (int halving = 0; halving < 10; halving++) {
    const double order = 0.5 * (low + high);
    if (error_constant(estimator, second, order) <= error_constant(estimator, first, order))
      low = order;
    else
      high = order;
  }
  return low;
}

/* An unusually low order is believed once it has shown twice running. */
static Order present_order(const Estimator *estimator) {
  const Order earlier = estimator->earlier_order;
  const bool has_three_meshes = estimator->earlier_meshes.coarse.of[PART_MESH] > 0 &&
                                record_last_frame(&estimator->record, estimator->present);
  if (!has_three_meshes) return earlier;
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

bool estimator_estimate(const Estimator *estimator, Estimate *estimate) {
  if (!record_last_frame(&estimator->record, estimator->present)) return false;
  *estimate = (Estimate){.order = present_order(estimator)};
  for (Part part = PART_MESH; part < PARTS; part++) {
    const Comparison runs = comparison_for(estimator, part, estimate->order.believed);
    if (runs.factor > 0) estimate->part[part] = runs.factor * estimator_difference(estimator, runs);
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
