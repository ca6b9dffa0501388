#include "scheme/probe.h"

#include "scheme/deviation.h"

const OutputField probe_outputs[PROBE_VALUES] = {
    OUTPUT_DENSITY, OUTPUT_VELOCITY,  OUTPUT_TEMPERATURE,         OUTPUT_PRESSURE,
    OUTPUT_STRESS,  OUTPUT_HEAT_FLUX, OUTPUT_TANGENTIAL_VELOCITY, OUTPUT_SHEAR_STRESS};

Probe probe_at(const Mesh *mesh, double x) {
  const double place = fmin(fmax((x - mesh->left) / mesh_step(mesh) - 0.5, 0), mesh->cells - 1);
  const int left = (int)place;
  return (Probe){x, {left, place > left ? left + 1 : left}, place - left};
}

void probe_read(const Probe *probe, const Slab *slab, Reading reading[SIDES]) {
  for (Side side = LEFT; side < SIDES; side++) {
    const int own = probe->cell[side] - slab->first;
    if (own < 0 || own >= slab->cells) continue;
    const Primitive s = slab_primitive(slab, HALO + own);
    const CellDeviation d = slab_deviation(slab, HALO + own);
    reading[side] = (Reading){{s.density, s.velocity, s.theta / slab->problem->gas.constant,
                               s.density * s.theta, d.stress, d.heat_flux, s.tangential_velocity,
                               d.shear_stress}};
  }
}

Reading probe_interpolate(const Probe *probe, const Reading reading[SIDES]) {
  Reading result = reading[LEFT];
  for (int k = 0; k < PROBE_VALUES; k++)
    result.value[k] += probe->share * (reading[RIGHT].value[k] - reading[LEFT].value[k]);
  return result;
}
