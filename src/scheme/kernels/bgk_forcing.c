#include "scheme/kernels/bgk_forcing.h"

#include "physics/boltzmann/kernels/transverse.h"
#include "physics/forcing.h"
#include "physics/moments.h"

/* The gas gains tangential velocity, and keeps its temperature. */
static void push_state(Slab *slab, double duration) {
  const Forcing *forcing = &slab->problem->forcing;
  double *const *state = slab->field + FIELD_STATE;
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec density = load(state[MASS] + i), momentum = load(state[TANGENTIAL] + i);
    const vec impulse = duration * (density * forcing->acceleration - forcing->pressure_gradient);
    store(state[TANGENTIAL] + i, momentum + impulse);
    store(state[ENERGY] + i,
          load(state[ENERGY] + i) + impulse * (momentum + 0.5 * impulse) / density);
  }
}

/* The shift is linear in f, so it serves whether a block holds f or g_K. The shear stress of g_K
 * then does more work. */
static void accelerate_distributions(Slab *slab, double gain) {
  const int nodes = slab->problem->grid.nodes;
  double *const *g_flux = slab->field + FIELD_G_FLUX;
  for (int block = 0, i = 0; block < slab->blocks; block++, i += LANES) {
    store(g_flux[ENERGY] + i, load(g_flux[ENERGY] + i) + gain * load(g_flux[TANGENTIAL] + i));
    vec *f = block_g(slab, block);
    if (!f) continue;
    if (slab->problem->collision == COLLISION_BOLTZMANN)
      transverse_shift(&slab->problem->boltzmann, nodes, gain, f);
    else
      for (int j = 0; j < nodes; j++) accelerate_node(gain, f + j, nodes);
  }
}

void force_before(Slab *slab, Step step) {
  const Forcing *forcing = &slab->problem->forcing;
  if (forcing_pushes(forcing)) push_state(slab, 0.5 * step.dt);
  if (forcing->acceleration != 0)
    accelerate_distributions(slab, 0.5 * step.dt * forcing->acceleration);
}

void add_thermal_source(Slab *slab, Step step, int block, vec *f) {
  const Problem *problem = slab->problem;
  if (problem->forcing.theta_gradient == 0) return;
  const Flow s = present_flow(slab, block * LANES);
  const Target source =
      gradient_source_moments(&problem->gas, s, 0, problem->forcing.theta_gradient);
  vec *gaussian = scratch_set(slab, SCRATCH_FREE);
  MomentFit fit;
  moment_fit_prepare(&problem->grid, s.velocity, s.theta, gaussian, &fit);
  /* Euler's cells have no g whose collisions would balance the source. */
  const vec h = load(slab->field[FIELD_H] + (ptrdiff_t)block * LANES);
  const vec share = choose(above(h, 0), 1, problem->fluid == FLUID_NAVIER_STOKES ? 1.0 : 0.0);
  const bool has_higher = problem->collision == COLLISION_BOLTZMANN;
  if (has_higher) transverse_add_implied(&problem->boltzmann, problem->grid.nodes, s, -1, f);
  moment_fit_combine(&problem->grid, DISTRIBUTIONS, &fit, gaussian, 0.5 * step.dt * share, &source,
                     splat(1), f, f);
  if (has_higher) transverse_add_implied(&problem->boltzmann, problem->grid.nodes, s, 1, f);
}

void force_after(Slab *slab, Step step) {
  if (!forcing_acts(&slab->problem->forcing)) return;
  force_before(slab, step);
  for (int block = 0; block < slab->blocks; block++)
    if (slab->block[block]) add_thermal_source(slab, step, block, block_g(slab, block));
}

/* How far q_y is from `fourier`. Gas starts in equilibrium, without any; that step has no length.
 */
static vec departure_of_q_y(const Slab *slab, Step step, int block, Flow s, vec fourier) {
  if (step.dt == 0) return fourier;
  const vec h = load(slab->field[FIELD_H] + (ptrdiff_t)block * LANES), *g = block_g(slab, block);
  const vec own = g ? tangential_heat_flux_of(&slab->problem->grid, s, g) / h : splat(0);
  return choose(above(h, 0), own - fourier, 0);
}

void measure_tangential_heat_flux(Slab *slab, Step step) {
  const Problem *problem = slab->problem;
  if (problem->forcing.theta_gradient == 0) return;
  double *measure = slab->work[WORK_MEASURE];
  for (int block = 0, i = 0; block < slab->blocks; block++, i += LANES) {
    const Flow s = load_flow(slab, i, true);
    const vec unit = s.density * s.theta * load(slab->work[WORK_THERMAL_SPEED] + i);
    vec q_y = fourier_q_y(&problem->gas, load(slab->work[WORK_VISCOSITY] + i),
                          problem->forcing.theta_gradient);
    if (problem_follows_departure(problem))
      q_y = departure_of_q_y(slab, step, block, s, q_y) / step_flow_scale(problem, step);
    store(measure + i, vmax(load(measure + i), vabs(q_y) / unit));
  }
}
