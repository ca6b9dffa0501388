/* Breakdown criteria: where the gas is kinetic. docs/method.md defines each of them. */
#ifndef MMPAR_SCHEME_KERNELS_CRITERION_H
#define MMPAR_SCHEME_KERNELS_CRITERION_H

#include "scheme/kernels/cells.h"

#define measure_cells SIMD_NAME(measure_cells)
#define choose_zones SIMD_NAME(choose_zones)
#define keep_walls_kinetic SIMD_NAME(keep_walls_kinetic)

/* Fills WORK_MEASURE with the non-equilibrium measure, beta_4 from the Chapman-Enskog fluxes, or
 * the Knudsen number. Needs the primitives, and with Navier-Stokes the viscosity too. */
void measure_cells(Slab *slab, CriterionName name);

/* Sets FIELD_BREAKDOWN and WORK_NEXT_H from one of those measures, or from prescribed zones. */
void choose_zones(Slab *slab, Step step);

/* Returns h of the cells i, i + 1, ..., raised to 1 next to a diffuse wall or a vacuum. */
vec keep_walls_kinetic(const Slab *slab, int i, vec h);

/* h as a function of the breakdown parameter. */
static inline vec transition(const Slab *slab, int i, vec breakdown) {
  const Criterion *criterion = &slab->problem->criterion;
  const vec rise = (breakdown - criterion->low) * (1 / (criterion->high - criterion->low));
  const vec h = clamp(rise, 0, 1);
  const bool near_an_end = i < 2 * HALO || i + LANES > slab->cells;
  return near_an_end ? keep_walls_kinetic(slab, i, h) : h;
}

/* The energy flux of the Maxwellian. */
static inline vec equilibrium_energy_flux(const Gas *gas, Flow s) {
  return 0.5 * s.density * s.velocity * (s.velocity * s.velocity + (gas_dof(gas) + 2) * s.theta);
}

/* beta_4 for a perturbation with this energy flux. The floor stands in for gas at rest. */
static inline vec heat_flux_breakdown(const Gas *gas, Flow s, vec thermal_speed, vec energy_flux) {
  const vec floor = 1e-10 * s.density * s.theta * thermal_speed;
  return vabs(energy_flux) / vmax(vabs(equilibrium_energy_flux(gas, s)), floor);
}

#endif
