#include "io/fields.h"

#include "scheme/deviation.h"

#include <stdlib.h>
#include <string.h>

const struct OutputName output_names[OUTPUTS] = {
    {"x", "m"},
    {"density", "kg/m^3"},
    {"velocity", "m/s"},
    {"temperature", "K"},
    {"pressure", "Pa"},
    {"stress", "Pa"},
    {"heat_flux", "W/m^2"},
    {"h", "1"},
    {"knudsen", "1"},
    {"breakdown", "1"},
    {"rank", "1"},
    {"tangential_velocity", "m/s"},
    {"shear_stress", "Pa"},
};

double *fields_compute(const Domain *domain, Slab *slab) {
  const size_t cells = (size_t)domain_cells(domain);
  double *fields = malloc((OUTPUTS * cells + 1) * sizeof *fields);
  if (!fields || !slab) return fields;
  const Problem *problem = domain->problem;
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
                             [OUTPUT_RANK] = domain->comm->rank,
                             [OUTPUT_TANGENTIAL_VELOCITY] = s.tangential_velocity,
                             [OUTPUT_SHEAR_STRESS] = deviation.shear_stress};
    for (size_t k = 0; k < OUTPUTS; k++) fields[k * cells + (size_t)(i - HALO)] = value[k];
  }
  const double *measured = slab->work[WORK_MEASURE] + HALO;
  domain->scheme->measure(slab, CRITERION_KNUDSEN);
  memcpy(fields + OUTPUT_KNUDSEN * cells, measured, cells * sizeof *fields);
  if (problem->model != MODEL_HYBRID || problem->criterion.name == CRITERION_PRESCRIBED) {
    domain->scheme->measure(slab, CRITERION_NONEQUILIBRIUM);
    memcpy(fields + OUTPUT_BREAKDOWN * cells, measured, cells * sizeof *fields);
  }
  return fields;
}
