#include "scheme/outputs.h"

#include "scheme/deviation.h"

#include <string.h>

void outputs_compute(const Scheme *scheme, Slab *slab, int rank, double *values) {
  const Problem *problem = slab->problem;
  const size_t cells = (size_t)slab->cells;
  for (int i = HALO; i < slab_end(slab); i++) {
    const Primitive s = slab_primitive(slab, i);
    const CellDeviation deviation = slab_deviation(slab, i);
    double value[OUTPUTS] = {[OUTPUT_X] = mesh_centre(&problem->mesh, slab->first + i - HALO),
                             [OUTPUT_DENSITY] = s.density,
                             [OUTPUT_VELOCITY] = s.velocity,
                             [OUTPUT_TEMPERATURE] = s.theta / problem->gas.constant,
                             [OUTPUT_PRESSURE] = s.density * s.theta,
                             [OUTPUT_STRESS] = deviation.stress,
                             [OUTPUT_HEAT_FLUX] = deviation.heat_flux,
                             [OUTPUT_H] = slab->field[FIELD_H][i],
                             [OUTPUT_BREAKDOWN] = slab->field[FIELD_BREAKDOWN][i],
                             [OUTPUT_RANK] = rank,
                             [OUTPUT_TANGENTIAL_VELOCITY] = s.tangential_velocity,
                             [OUTPUT_SHEAR_STRESS] = deviation.shear_stress,
                             [OUTPUT_TANGENTIAL_HEAT_FLUX] = slab_tangential_heat_flux(slab, i)};
    for (size_t k = 0; k < OUTPUTS; k++) values[k * cells + (size_t)(i - HALO)] = value[k];
  }
  const double *measured = slab->work[WORK_MEASURE] + HALO;
  scheme->measure(slab, CRITERION_KNUDSEN);
  memcpy(values + OUTPUT_KNUDSEN * cells, measured, cells * sizeof *values);
  if (problem->model != MODEL_HYBRID || problem->criterion.name == CRITERION_PRESCRIBED) {
    scheme->measure(slab, CRITERION_NONEQUILIBRIUM);
    memcpy(values + OUTPUT_BREAKDOWN * cells, measured, cells * sizeof *values);
  }
}
