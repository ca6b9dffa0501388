#include "scheme/kernels/criterion.h"
#include "scheme/kernels/navier_stokes.h"
#include "scheme/kernels/schemes.h"

static void measure(Slab *slab, CriterionName name) {
  find_viscous_primitives(slab, (Step){0});
  measure_cells(slab, name);
}

/* The paper starts from h = 0. The default scheme looks at the initial gradients first, so that a
 * discontinuity is kinetic from the first step on. */
static void first_zones(Slab *slab) {
  const Problem *problem = slab->problem;
  if (problem->model != MODEL_HYBRID) return;
  if (problem->scheme == SCHEME_HIGH_ORDER || problem->criterion.name == CRITERION_PRESCRIBED) {
    find_viscous_primitives(slab, (Step){0});
    choose_zones(slab, (Step){0});
  }
  for (int i = 0; i < slab_span(slab); i += LANES)
    store(slab->field[FIELD_H] + i, keep_walls_kinetic(slab, i, load(slab->work[WORK_NEXT_H] + i)));
}

Scheme select_scheme(const Problem *problem) {
  Scheme scheme =
      problem->scheme == SCHEME_HIGH_ORDER ? high_order_scheme(problem) : published_scheme(problem);
  if (problem->model == MODEL_FLUID) scheme.relax = NULL;
  scheme.lanes = LANES;
  scheme.first_zones = first_zones;
  scheme.measure = measure;
  return scheme;
}
