#include "scheme/kernels/criterion.h"

#include "scheme/boundary.h"

/* A zone reaches this many cells beyond those that need it, so that it stays ahead of the fastest
 * molecules. The gradients add one cell, which makes HALO. */
enum { MARGIN_CELLS = HALO - 1 };

/* The breakdown parameter falls by no more than this factor in a step, so zones do not flicker. */
static const double MEMORY = 0.95;

static vec central_difference(const double *values, int i) {
  return 0.5 * (load(values + i + 1) - load(values + i - 1));
}

/* stress = -2 (1 - 1/D) mu du/dx,  P_xy = -mu dw/dx,  q = -(D + 2)/2 (mu / Pr) dtheta/dx,
 * for D degrees of freedom. `mu_by_dx` is mu / dx. */
SIMD_INLINE Deviation chapman_enskog(const Slab *slab, const Gas *gas, int i, vec mu_by_dx) {
  const double dof = gas_dof(gas);
  Deviation d = {-2 * (1 - 1 / dof) * central_difference(slab->work[WORK_VELOCITY], i), splat(0),
                 -0.5 * (dof + 2) / gas->prandtl * central_difference(slab->work[WORK_THETA], i)};
  if (slab->problem->tangential)
    d.shear_stress = -central_difference(slab->work[WORK_TANGENTIAL_VELOCITY], i);
  return deviation_times(d, mu_by_dx);
}

/* The fluxes of g = g_K / h, which are zero in fluid cells. */
SIMD_INLINE Amounts perturbation_flux(const Slab *slab, int i) {
  const vec h = load(slab->field[FIELD_H] + i);
  const mask kinetic = above(h, 0);
  if (!any(kinetic)) return (Amounts){0};
  return amounts_plus((Amounts){0}, choose(kinetic, 1 / h, 0),
                      load_amounts(slab->field + FIELD_G_FLUX, i, slab->problem->tangential));
}

/* The mean free path times the steepest relative gradient of mass, momentum and energy. Momentum
 * is measured against no less than rho sqrt(theta), because it vanishes in gas at rest. */
SIMD_INLINE vec knudsen_number(const Slab *slab, int i, vec thermal_speed, vec mu_by_dx) {
  double *const *state = slab->field + FIELD_STATE;
  const vec thermal_momentum = load(state[MASS] + i) * thermal_speed;
  vec steepest = splat(0);
  for (int k = MASS; k <= ENERGY; k++) {
    const vec size = vmax(vabs(load(state[k] + i)), k == MOMENTUM ? thermal_momentum : splat(0));
    steepest = vmax(steepest, vabs(central_difference(state[k], i)) / size);
  }
  return gas_free_path_factor(&slab->problem->gas) * mu_by_dx / thermal_momentum * steepest;
}

SIMD_INLINE vec measure(const Slab *slab, const Gas *gas, int i, vec mu_by_dx, CriterionName name) {
  const vec thermal_speed = load(slab->work[WORK_THERMAL_SPEED] + i);
  if (name == CRITERION_KNUDSEN) return knudsen_number(slab, i, thermal_speed, mu_by_dx);

  const Flow s = load_flow(slab, i, slab->problem->tangential);
  const Deviation predicted = chapman_enskog(slab, gas, i, mu_by_dx);
  const Amounts flux = perturbation_flux(slab, i);
  if (name == CRITERION_HEAT_FLUX) {
    const vec expected = flux_of_deviation(s, predicted).of[ENERGY];
    return heat_flux_breakdown(gas, s, thermal_speed, vmax(vabs(expected), vabs(flux.of[ENERGY])));
  }
  /* max(|stress| / p, |q| / (p sqrt(theta))), over the predicted and the present values */
  const Deviation present = deviation_of_flux(s, flux);
  const vec stress = vmax(vmax(vabs(predicted.stress), vabs(present.stress)),
                          vmax(vabs(predicted.shear_stress), vabs(present.shear_stress)));
  const vec heat_flux = vmax(vabs(predicted.heat_flux), vabs(present.heat_flux));
  return vmax(stress * thermal_speed, heat_flux) / (s.density * s.theta * thermal_speed);
}

void measure_cells(Slab *slab, CriterionName name) {
  const Gas gas = slab->problem->gas;
  const double inverse_dx = 1 / mesh_step(&slab->problem->mesh);
  double *result = slab->work[WORK_MEASURE];
  fill_viscosity(slab, result);
  for (int i = 0; i < slab_span(slab); i += LANES)
    store(result + i, measure(slab, &gas, i, inverse_dx * load(result + i), name));
}

vec keep_walls_kinetic(const Slab *slab, int i, vec h) {
  const vec index = counting_from(i);
  if (boundary_is_diffuse(slab, LEFT)) h = choose(above(2.0 * HALO, index), 1, h);
  if (boundary_is_diffuse(slab, RIGHT)) h = choose(above(index, slab->cells - 1.0), 1, h);
  return h;
}

static vec prescribed_zones(const Slab *slab, int i) {
  const Problem *problem = slab->problem;
  const Criterion *criterion = &problem->criterion;
  const vec x = problem->mesh.left +
                (counting_from(slab->first + i - HALO) + 0.5) * mesh_step(&problem->mesh);
  vec h = splat(0);
  for (const double *zone = criterion->zones; zone < criterion->zones + 2L * criterion->zone_count;
       zone += 2) {
    const vec outside = vmax(zone[0] - x, x - zone[1]);
    const vec edge = criterion->buffer > 0 ? 1 - outside / criterion->buffer : splat(0);
    h = vmax(h, choose(above(outside, 0), edge, 1));
  }
  return h;
}

void choose_zones(Slab *slab, Step step) {
  (void)step;
  const CriterionName name = slab->problem->criterion.name;
  double *next_h = slab->work[WORK_NEXT_H], *breakdown = slab->field[FIELD_BREAKDOWN];
  if (name == CRITERION_PRESCRIBED) {
    for (int i = 0; i < slab_span(slab); i += LANES)
      store(next_h + i, keep_walls_kinetic(slab, i, prescribed_zones(slab, i)));
    return;
  }
  measure_cells(slab, name);
  const double *own = slab->work[WORK_MEASURE];
  for (int i = 0; i < slab_span(slab); i += LANES) {
    vec largest = MEMORY * load(breakdown + i);
    for (int at = i - MARGIN_CELLS; at <= i + MARGIN_CELLS; at++)
      largest = vmax(load(own + at), largest);
    if (i < HALO || i + LANES > slab_end(slab)) largest = choose(is_own(slab, i), largest, 0);
    store(breakdown + i, largest);
    store(next_h + i, transition(slab, i, largest));
  }
}
