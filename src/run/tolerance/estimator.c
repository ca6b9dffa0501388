#include "run/tolerance/estimator.h"

#include <stdlib.h>

const char *const part_names[PARTS] = {"mesh", "velocities", "thresholds", "collisions"};

/* The factor of safety of a grid convergence index (Roache, Annu. Rev. Fluid Mech. 29 (1997) 123).
 * It is below his 1.25, because comparing on the coarser mesh already overrates errors at jumps. */
static const double SAFETY = 1.1;

/* A contact that the scheme smears converges at an order of 1/2 to 5/6. An order that rises from
 * mesh to mesh is believed only by degrees, for it may have been luck. */
static const double LOWEST_ORDER = 0.6, ORDER_RISE = 0.4;
static const double HIGHEST_ORDER_IN_TIME = 2, HIGHEST_ORDER_STEADY = 3;

double estimator_difference(const Estimator *estimator, Comparison runs) {
  return frame_difference(record_last_frame(&estimator->record, runs.coarse),
                          record_last_frame(&estimator->record, runs.fine));
}

/* Richardson: if errors go as cells^-order, two meshes differ by this many times the error of the
 * finer. */
static double difference_over_error(Comparison meshes, double order) {
  return pow((double)meshes.fine.of[PART_MESH] / meshes.coarse.of[PART_MESH], order) - 1;
}

/* The error of the finer mesh times cells^order, which is the same for all meshes at the true
 * order.
 */
static double error_constant(const Estimator *estimator, Comparison meshes, double order) {
  return estimator_difference(estimator, meshes) / difference_over_error(meshes, order) *
         pow(meshes.fine.of[PART_MESH], order);
}

/* The order that explains both of the last two differences, found by bisection. */
static double observed_order(const Estimator *estimator) {
  const Comparison first = estimator->earlier_meshes, second = estimator->part[PART_MESH];
  if (first.coarse.of[PART_MESH] == 0 || !record_last_frame(&estimator->record, second.fine))
    return estimator->earlier_order;
  double low = LOWEST_ORDER;
  double high = fmin(estimator->is_steady ? HIGHEST_ORDER_STEADY : HIGHEST_ORDER_IN_TIME,
                     estimator->earlier_order + ORDER_RISE);
  for (int halving = 0; halving < 10; halving++) {
    const double order = 0.5 * (low + high);
    const bool is_faster =
        error_constant(estimator, second, order) <= error_constant(estimator, first, order);
    *(is_faster ? &low : &high) = order;
  }
  return low;
}

static Comparison comparison_for(const Estimator *estimator, Part part, double order) {
  Comparison runs = estimator->part[part];
  if (part != PART_MESH) return runs;
  runs.factor = SAFETY / difference_over_error(runs, order);
  return runs;
}

bool estimator_estimate(const Estimator *estimator, Estimate *estimate) {
  if (!record_last_frame(&estimator->record, estimator->present)) return false;
  *estimate = (Estimate){.order = observed_order(estimator)};
  for (Part part = PART_MESH; part < PARTS; part++) {
    const Comparison runs = comparison_for(estimator, part, estimate->order);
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
  const double order = observed_order(estimator);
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
