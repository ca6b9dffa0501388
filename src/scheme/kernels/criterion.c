#include "scheme/kernels/criterion.h"

#include "scheme/boundary.h"
#include "scheme/kernels/bgk_forcing.h"
#include "scheme/kernels/departure.h"

/* A zone reaches this many cells beyond those that need it, so that it stays ahead of the fastest
 * molecules. The gradients add one cell, which makes HALO. The departure looks one cell further,
 * and so gets one less. */
enum { MARGIN_CELLS = HALO - 1 };

/* The breakdown parameter takes on this share of the measure at once. The rest of a rise, and any
 * fall, takes this many steps or collision times, whichever is longer. So zones do not flicker, and
 * g has time to build up in a cell that has just opened. A step that crosses two cells counts
 * twice. */
static const double AT_ONCE = 0.75;
static const double MEMORY_STEPS = 20, MEMORY_COLLISIONS = 2;

static vec central_difference(const double *values, int i) {
  return 0.5 * (load(values + i + 1) - load(values + i - 1));
}

/* The Chapman-Enskog fluxes, from central differences. `mu_by_dx` is mu / dx. */
SIMD_INLINE Deviation chapman_enskog(const Slab *slab, const Gas *gas, int i, vec mu_by_dx) {
  const vec dw = slab->problem->tangential
                     ? central_difference(slab->work[WORK_TANGENTIAL_VELOCITY], i)
                     : splat(0);
  return navier_stokes_deviation(gas, mu_by_dx, central_difference(slab->work[WORK_VELOCITY], i),
                                 dw, central_difference(slab->work[WORK_THETA], i));
}

/* Kinetic cells know their deviation: that of g = g_K / h. Fluid cells estimate it, which
 * overrates ripples on cells narrower than a mean free path. */
SIMD_INLINE Deviation deviation_of_cells(const Slab *slab, const Gas *gas, int i, Flow s,
                                         vec mu_by_dx) {
  const Deviation estimate = chapman_enskog(slab, gas, i, mu_by_dx);
  const vec h = load(slab->field[FIELD_H] + i);
  const mask kinetic = above(h, 0);
  if (!any(kinetic)) return estimate;
  const Moments flux = load_moments(slab->field + FIELD_G_FLUX, i, slab->problem->tangential);
  const Deviation own = deviation_times(deviation_of_flux(s, flux), 1 / h);
  return (Deviation){choose(kinetic, own.stress, estimate.stress),
                     choose(kinetic, own.shear_stress, estimate.shear_stress),
                     choose(kinetic, own.heat_flux, estimate.heat_flux)};
}

/* The mean free path times the steepest relative gradient of mass, momentum and energy: the
 * gradient-length Knudsen number of Boyd, Chen and Candler, Phys. Fluids 7 (1995) 210. Momentum is
 * measured against no less than rho sqrt(theta), because it vanishes in gas at rest. */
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

SIMD_INLINE vec measure(const Slab *slab, const Gas *gas, int i, vec mu_by_dx, CriterionName name,
                        bool reads_g) {
  const vec thermal_speed = load(slab->work[WORK_THERMAL_SPEED] + i);
  if (name == CRITERION_KNUDSEN) return knudsen_number(slab, i, thermal_speed, mu_by_dx);

  const Flow s = load_flow(slab, i, slab->problem->tangential);
  const Deviation d = reads_g ? deviation_of_cells(slab, gas, i, s, mu_by_dx)
                              : chapman_enskog(slab, gas, i, mu_by_dx);
  if (name == CRITERION_HEAT_FLUX)
    return heat_flux_breakdown(gas, s, thermal_speed, flux_of_deviation(s, d).of[ENERGY]);
  return relative_deviation(s, thermal_speed, d);
}

void measure_cells(Slab *slab, CriterionName name) {
  const Gas gas = slab->problem->gas;
  const double inverse_dx = 1 / mesh_step(&slab->problem->mesh);
  double *result = slab->work[WORK_MEASURE];
  const double *mu = slab->work[WORK_VISCOSITY];
  if (slab->problem->fluid == FLUID_EULER) fill_viscosity(slab);
  for (int i = 0; i < slab_span(slab); i += LANES)
    store(result + i,
          measure(slab, &gas, i, per_cell_width(slab, i, inverse_dx) * load(mu + i), name, true));
}

vec keep_walls_kinetic(const Slab *slab, int i, vec h) {
  const vec index = counting_from(i);
  if (boundary_is_kinetic(slab, LEFT)) h = choose(above(2.0 * HALO, index), 1, h);
  if (boundary_is_kinetic(slab, RIGHT)) h = choose(above(index, slab->cells - 1.0), 1, h);
  return h;
}

static vec prescribed_zones(const Slab *slab, int i) {
  const Problem *problem = slab->problem;
  const Criterion *criterion = &problem->criterion;
  /* The gas beyond an open end takes the h of the last cell. */
  const vec cell = clamp(counting_from(slab->first + i - HALO), 0, problem->mesh.cells - 1.0);
  const vec x = problem->mesh.left + (cell + 0.5) * mesh_step(&problem->mesh);
  vec h = splat(0);
  for (const double *zone = criterion->zones; zone < criterion->zones + 2L * criterion->zone_count;
       zone += 2) {
    const vec outside = vmax(zone[0] - x, x - zone[1]);
    const vec edge = criterion->buffer > 0 ? 1 - outside / criterion->buffer : splat(0);
    h = vmax(h, choose(above(outside, 0), edge, 1));
  }
  return h;
}

/* In kinetic cells the breakdown parameter drifts towards `nearby`, the largest measure around, and
 * evens out with its neighbours `behind` and `ahead`. A rough h would put ripples into the flow,
 * which would keep h rough. */
SIMD_INLINE vec drifted(const Slab *slab, const Gas *gas, double dt, double fastest_pace, int i,
                        vec nearby, vec behind, vec here, vec ahead) {
  const Criterion *criterion = &slab->problem->criterion;
  const Flow s = load_flow(slab, i, slab->problem->tangential);
  const vec mu = load(slab->work[WORK_VISCOSITY] + i);
  const vec mu_by_dx = mu * per_cell_width(slab, i, 1 / mesh_step(&slab->problem->mesh));
  const vec estimate = criterion->name == CRITERION_DEPARTURE
                           ? splat(0)
                           : measure(slab, gas, i, mu_by_dx, criterion->name, false);
  const vec pace = vmin(dt / MEMORY_COLLISIONS * s.density * s.theta / mu, fastest_pace);
  /* Values well above the high threshold all mean h = 1, and should not spread. */
  const double top = 1.5 * criterion->high;
  const vec roughness = vmin(behind, top) + vmin(ahead, top) - 2 * vmin(here, top);
  /* Explicit smoothing damps a zigzag without reversing it for weights up to 1/4. */
  return here + 0.2 * roughness + pace * (vmax(nearby, estimate) - here);
}

/* Where the gas differs from an inflow's reservoir, a Knudsen layer lies between them. It is out of
 * equilibrium by about that difference, however thin it is, and it decides how much gas enters. */
static void measure_inflows(Slab *slab, Step step) {
  const Criterion *criterion = &slab->problem->criterion;
  for (Side side = LEFT; side < SIDES; side++) {
    const Boundary *inflow = &slab->problem->boundary[side];
    if (inflow->kind != BOUNDARY_INFLOW || !slab_touches(slab, side)) continue;
    const int i = slab_from_end(slab, side, 0);
    double *own = slab->work[WORK_MEASURE] + i;
    const double difference = primitive_difference(slab_primitive(slab, i), slab->end[side]);
    if (difference < ROUND_OFF) continue;
    *own = fmax(*own, criterion->name == CRITERION_DEPARTURE
                          ? difference / step_flow_scale(slab->problem, step)
                          : difference);
  }
}

void choose_zones(Slab *slab, Step step) {
  const CriterionName name = slab->problem->criterion.name;
  double *next_h = slab->work[WORK_NEXT_H], *breakdown = slab->field[FIELD_BREAKDOWN];
  if (name == CRITERION_PRESCRIBED) {
    for (int i = 0; i < slab_span(slab); i += LANES)
      store(next_h + i, keep_walls_kinetic(slab, i, prescribed_zones(slab, i)));
    return;
  }
  if (name == CRITERION_DEPARTURE)
    measure_departure(slab, step);
  else
    measure_cells(slab, name);
  if (name == CRITERION_NONEQUILIBRIUM || name == CRITERION_DEPARTURE) measure_inflows(slab, step);
  measure_tangential_heat_flux(slab, step);
  const Gas gas = slab->problem->gas;
  const double *own = slab->work[WORK_MEASURE];
  const double fastest_pace = scheme_cells_crossed(slab->problem) / MEMORY_STEPS;
  const int margin = name == CRITERION_DEPARTURE ? MARGIN_CELLS - 1 : MARGIN_CELLS;
  vec last = splat(0); /* the old parameter of the cells before */
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec here = load(breakdown + i);
    const mask kinetic = above(load(slab->field[FIELD_H] + i), 0);
    vec nearby = splat(0);
    for (int at = i - margin; at <= i + margin; at++) nearby = vmax(load(own + at), nearby);
    vec next = AT_ONCE * nearby;
    if (any(kinetic)) {
      const vec behind = shifted(last, here, LANES - 1), ahead = load(breakdown + i + 1);
      next = vmax(next,
                  choose(kinetic,
                         drifted(slab, &gas, step.dt, fastest_pace, i, nearby, behind, here, ahead),
                         0));
    }
    if (has_ghost_lanes(slab, i)) next = choose(is_own(slab, i), next, 0);
    store(breakdown + i, next);
    store(next_h + i, transition(slab, i, next));
    last = here;
  }
}
