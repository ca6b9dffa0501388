#include "io/fields.h"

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

/* With c = v - u:  stress = <c^2 g_F>,  P_xy = <c (g_H - w g_F)>,
 * q = <c ((c^2 + w^2) g_F / 2 + g_G - w g_H)>. */
static void add_deviation(const Slab *slab, int i, Primitive s, double value[]) {
  const VelocityGrid *grid = &slab->problem->grid;
  const double *g = slab->field[FIELD_H][i] > 0 ? slab_g(slab, i) : NULL, w = s.tangential_velocity;
  const ptrdiff_t next = (ptrdiff_t)grid->nodes * slab->lanes;
  for (int j = 0; g && j < grid->nodes; j++, g += slab->lanes) {
    const double c = grid->v[j] - s.velocity, g_h = slab->problem->tangential ? g[2 * next] : 0;
    value[OUTPUT_STRESS] += c * c * g[0];
    value[OUTPUT_SHEAR_STRESS] += c * (g_h - w * g[0]);
    value[OUTPUT_HEAT_FLUX] += c * (0.5 * (c * c + w * w) * g[0] + g[next] - w * g_h);
  }
}

double *fields_compute(const Domain *domain) {
  const size_t cells = (size_t)domain_cells(domain);
  double *fields = malloc((OUTPUTS * cells + 1) * sizeof *fields);
  Slab *slab = domain->slab;
  if (!fields || !slab) return fields;
  const Problem *problem = domain->problem;
  for (int i = HALO; i < slab_end(slab); i++) {
    const Primitive s = slab_primitive(slab, i);
    double value[OUTPUTS] = {[OUTPUT_X] = mesh_centre(&problem->mesh, slab->first + i - HALO),
                             [OUTPUT_DENSITY] = s.density,
                             [OUTPUT_VELOCITY] = s.velocity,
                             [OUTPUT_TEMPERATURE] = s.theta / problem->gas.constant,
                             [OUTPUT_PRESSURE] = s.density * s.theta,
                             [OUTPUT_H] = slab->field[FIELD_H][i],
                             [OUTPUT_BREAKDOWN] = slab->field[FIELD_BREAKDOWN][i],
                             [OUTPUT_RANK] = domain->team->rank,
                             [OUTPUT_TANGENTIAL_VELOCITY] = s.tangential_velocity};
    add_deviation(slab, i, s, value);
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
