#include "scheme/published/fluid.h"

#include "scheme/kernels/criterion.h"
#include "scheme/kernels/limiter.h"

/* The total flux F(state) + <v m g_K>, split by its direction: (F +- alpha state) / 2. */
typedef struct {
  vec rightward[TANGENTIAL], leftward[TANGENTIAL];
} SplitFlux;

SIMD_INLINE SplitFlux split_flux(const Slab *slab, int i, double alpha) {
  const Flow s = load_flow(slab, i, false);
  const Moments q = load_moments(slab->field + FIELD_STATE, i, false);
  const Moments euler = euler_flux(q, s.velocity, s.density * s.theta);
  SplitFlux split;
  for (int k = 0; k < TANGENTIAL; k++) {
    const vec half = 0.5 * (euler.of[k] + load(slab->field[FIELD_G_FLUX + k] + i));
    split.rightward[k] = mul_add(0.5 * alpha, q.of[k], half);
    split.leftward[k] = mul_add(-0.5 * alpha, q.of[k], half);
  }
  return split;
}

void lax_friedrichs_fluxes(Slab *slab, Step step) {
  const double slope_weight = slab->problem->published.order == 2 ? 0.5 : 0;
  SplitFlux behind = split_flux(slab, -LANES, step.signal_speed);
  SplitFlux here = split_flux(slab, 0, step.signal_speed);
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const SplitFlux ahead = split_flux(slab, i + LANES, step.signal_speed);
    for (int k = 0; k < TANGENTIAL; k++) {
      const vec r = here.rightward[k], l = shifted(here.leftward[k], ahead.leftward[k], 1);
      const vec r_slope = minmod(r - shifted(behind.rightward[k], r, LANES - 1),
                                 shifted(r, ahead.rightward[k], 1) - r);
      const vec l_slope =
          minmod(l - here.leftward[k], shifted(here.leftward[k], ahead.leftward[k], 2) - l);
      store(slab->field[FIELD_FLUX + k] + i, mul_add(slope_weight, r_slope - l_slope, r + l));
    }
    behind = here;
    here = ahead;
  }
}

/* The flux of the Maxwellian's energy flux; for three degrees of freedom it is
 * rho (u^4 + 8 u^2 theta + 5 theta^2) / 2. */
SIMD_INLINE vec flux_of_energy_flux(const Slab *slab, double dof, int i) {
  const Flow s = load_flow(slab, i, false);
  const vec u2 = s.velocity * s.velocity;
  return 0.5 * s.density * (u2 * (u2 + (dof + 5) * s.theta) + (dof + 2) * s.theta * s.theta);
}

/* The energy flux of the g_K that cell i sends in `direction`, times the speed of flight. */
static double energy_flux_sent(const Slab *slab, int i, int direction) {
  const VelocityGrid *grid = &slab->problem->grid;
  const double *g = slab->field[FIELD_H][i] > 0 ? slab_g(slab, i) : NULL;
  if (!g) return 0;
  double sum = 0;
  for (ptrdiff_t j = 0; j < grid->nodes; j++) {
    const double v = grid->v[j];
    if (v * direction > 0)
      sum += fabs(v) * v * (0.5 * v * v * g[j * LANES] + g[(grid->nodes + j) * LANES]);
  }
  return sum;
}

/* The criterion's convection term, -dx <v (v^2/2) v dg/dx>, in the own cells among `fluid`. */
static vec convected_energy_flux(const Slab *slab, int i, mask fluid) {
  const double *h = slab->field[FIELD_H];
  const mask next_to_zone = above(load(h + i - 1) + load(h + i + 1), 0);
  const unsigned wanted = mask_bits(fluid & next_to_zone & is_own(slab, i));
  vec sum = splat(0);
  for (int lane = 0; wanted >> lane; lane++)
    if (wanted >> lane & 1)
      sum[lane] =
          energy_flux_sent(slab, i + lane - 1, 1) + energy_flux_sent(slab, i + lane + 1, -1);
  return sum;
}

/* Section 5.1.2, macroscopic criteria: the energy flux that g would gain in this step, starting
 * from zero. */
SIMD_INLINE vec fluid_breakdown(const Slab *slab, const Gas *gas, double dt, double ratio, int i,
                                mask fluid) {
  const Flow s = load_flow(slab, i, false);
  const Flow next = flow_of(gas, advanced_state(slab, i, ratio, false));
  vec outflow = 0.5 * (flux_of_energy_flux(slab, gas_dof(gas), i + 1) -
                       flux_of_energy_flux(slab, gas_dof(gas), i - 1));
  if (slab->problem->criterion.convection) outflow -= convected_energy_flux(slab, i, fluid);
  const vec change = equilibrium_energy_flux(gas, next) - equilibrium_energy_flux(gas, s);
  const vec mu = load(slab->work[WORK_VISCOSITY] + i);
  const vec gained = (change + ratio * outflow) * mu / (mu + dt * s.density * s.theta);
  return heat_flux_breakdown(gas, s, load(slab->work[WORK_THERMAL_SPEED] + i), gained);
}

/* Fluid cells get their h from the macroscopic criterion. Kinetic cells have theirs from the end of
 * the last step: the split scheme has applied it already, and the unsplit one applies it now. */
static void open_fluid_cells(Slab *slab, Step step) {
  const Gas gas = slab->problem->gas;
  const double ratio = step.dt / mesh_step(&slab->problem->mesh);
  const bool split = slab->problem->scheme == SCHEME_SPLIT;
  double *breakdown = slab->field[FIELD_BREAKDOWN];
  fill_viscosity(slab);
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec h = load(slab->field[FIELD_H] + i);
    const mask fluid = equal(h, 0);
    vec beta = load(breakdown + i);
    if (any(fluid))
      beta = choose(fluid, fluid_breakdown(slab, &gas, step.dt, ratio, i, fluid), beta);
    if (has_ghost_lanes(slab, i)) beta = choose(is_own(slab, i), beta, 0);
    store(breakdown + i, beta);
    const vec next_h = transition(slab, i, beta);
    store(slab->work[WORK_NEXT_H] + i, split ? choose(fluid, next_h, h) : next_h);
  }
}

/* With f = E + g_K, both schemes read
 *   (1 + nu dt) g_K(new) = keep g_K + take (f streamed - E(new)).
 * Split (section 4.2.2): take = h, keep = 1 - h, with the new h in cells that have just opened.
 * Unsplit (section 4.2.1): take = h, keep = (the factor from dh/dt) - h. */
void choose_published_zones(Slab *slab, Step step) {
  const Problem *problem = slab->problem;
  if (criterion_reads_g(problem->criterion.name))
    open_fluid_cells(slab, step);
  else
    choose_zones(slab, step);
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec h = load(slab->field[FIELD_H] + i);
    const bool split = problem->scheme == SCHEME_SPLIT;
    vec next_h = load(slab->work[WORK_NEXT_H] + i);
    if (!split) {
      /* What g_K gains now is sized for the old h. Were h to fall to nearly 0 and rise again, the
       * rescaling would multiply that gain without bound. So h halves at most, or goes to 0. */
      next_h = choose(above(next_h, 0), vmax(next_h, 0.5 * h), 0);
      store(slab->work[WORK_NEXT_H] + i, next_h);
    }
    const vec take = split ? choose(above(h, 0), h, next_h) : h;
    store(slab->work[WORK_TAKE] + i, take);
    store(slab->work[WORK_KEEP] + i, (split ? splat(1) : rescaling(problem, h, next_h)) - take);
  }
}
