/* What Navier-Stokes leaves out is, in the first place, Burnett's stress and heat flux (Chapman and
 * Cowling, The Mathematical Theory of Non-Uniform Gases, chapter 15). Relative to p and
 * p sqrt(theta), they are the square of the mean free path times second derivatives of the flow, or
 * times products of two first ones. */
#include "scheme/kernels/departure.h"

#include "scheme/kernels/navier_stokes.h"

/* The fluid flux is stable up to a Courant number of 1. The time step follows the signal speed only
 * from survey to survey, so gas that has become this fast since is left to the kinetic flux. */
static const double FLUID_COURANT = 0.9;

typedef struct {
  vec first, second;
} Differences;

SIMD_INLINE Differences differences_at(const double *values, int i) {
  const vec behind = load(values + i - 1), here = load(values + i), ahead = load(values + i + 1);
  return (Differences){0.5 * (ahead - behind), (ahead - here) - (here - behind)};
}

/* The gas in the cells i, i + 1, ... and around them. */
typedef struct {
  Differences density, theta, u, w;
  vec per_speed, per_momentum; /* 1 / sqrt(theta) and 1 / (rho sqrt(theta)) */
  vec mu_by_dx;
} Surroundings;

/* The largest change of a velocity or of the temperature, relative to the gas's own. */
SIMD_INLINE vec relative_change(const Surroundings *s, vec u, vec w, vec theta) {
  return s->per_speed * vmax(vmax(vabs(u), vabs(w)), s->per_speed * vabs(theta));
}

/* The size of Burnett's terms. The slope counts as a share of the flow's scale: a weak jump has a
 * point without curvature in its middle, and is as far from Navier-Stokes there as beside it. */
SIMD_INLINE vec estimated_departure(const Surroundings *s, vec speed, double per_scale) {
  const vec slope = relative_change(s, s->u.first, s->w.first, s->theta.first);
  const vec bend = vmax(speed * s->per_momentum * vabs(s->density.second),
                        relative_change(s, s->u.second, s->w.second, s->theta.second));
  const vec knudsen = s->mu_by_dx * s->per_momentum;
  return knudsen * knudsen * vmax(bend - ROUND_OFF, per_scale * slope * slope);
}

/* How far the stress and heat flux of g are from the laws of Navier-Stokes and Fourier. */
SIMD_INLINE vec true_departure(const Gas *gas, const Surroundings *s, Deviation own) {
  const Deviation law =
      navier_stokes_deviation(gas, s->mu_by_dx, s->u.first, s->w.first, s->theta.first);
  return s->per_momentum * relative_change(s, own.stress - law.stress,
                                           own.shear_stress - law.shear_stress,
                                           own.heat_flux - law.heat_flux);
}

SIMD_INLINE void measure(Slab *slab, Step step, bool tangential) {
  const Problem *problem = slab->problem;
  const Gas gas = problem->gas;
  const double inverse_dx = 1 / mesh_step(&problem->mesh), per_scale = 1 / problem->criterion.scale;
  const double root_gamma = sqrt(gas_gamma(&gas));
  const double heat_lag = 1 / gas.prandtl; /* the heat flux relaxes this much more slowly */
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const Flow flow = load_flow(slab, i, tangential);
    const vec speed = load(slab->work[WORK_THERMAL_SPEED] + i);
    const vec per_momentum = 1 / (flow.density * speed);
    const vec per_width = per_cell_width(slab, i, inverse_dx);
    const Surroundings s = {differences_at(slab->field[FIELD_STATE + MASS], i),
                            differences_at(slab->work[WORK_THETA], i),
                            differences_at(slab->work[WORK_VELOCITY], i),
                            tangential ? differences_at(slab->work[WORK_TANGENTIAL_VELOCITY], i)
                                       : (Differences){.first = splat(0)},
                            flow.density * per_momentum,
                            per_momentum,
                            load(slab->work[WORK_VISCOSITY] + i) * per_width};

    vec departure = heat_lag * estimated_departure(&s, speed, per_scale);
    const mask kinetic = above(load(slab->field[FIELD_H] + i), 0);
    if (any(kinetic)) {
      const vec found = true_departure(&gas, &s, load_deviation(slab, i, tangential));
      departure = choose(kinetic, vmax(departure, found), departure);
    }
    const vec courant = step.dt * per_width * mul_add(root_gamma, speed, vabs(flow.velocity));
    const mask too_fast = above(courant, FLUID_COURANT);
    store(slab->work[WORK_MEASURE] + i,
          choose(too_fast, 2 * problem->criterion.high, per_scale * departure));
  }
}

void measure_departure(Slab *slab, Step step) { SPECIALISED(slab, measure, slab, step); }
