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
} CentralDifferences;

SIMD_INLINE CentralDifferences differences_at(const double *values, int i) {
  const vec behind = load(values + i - 1), here = load(values + i), ahead = load(values + i + 1);
  return (CentralDifferences){0.5 * (ahead - behind), (ahead - here) - (here - behind)};
}

/* The gas in the cells i, i + 1, ... and around them. */
typedef struct {
  CentralDifferences density, theta, u, w;
  vec per_density, per_speed, per_momentum; /* 1 / rho, 1 / sqrt(theta), and their product */
  vec mu_by_dx;
} Surroundings;

/* The largest change of a velocity or of the temperature, relative to the gas's own. */
SIMD_INLINE vec relative_change(const Surroundings *s, vec u, vec w, vec theta) {
  return s->per_speed * vmax(vmax(vabs(u), vabs(w)), s->per_speed * vabs(theta));
}

SIMD_INLINE vec fourth_difference(const double *values, int i) {
  const vec behind = differences_at(values, i - 1).second, here = differences_at(values, i).second;
  return (differences_at(values, i + 1).second - here) - (here - behind);
}

/* The relative size of fourth differences, which in a smooth flow are only its ripples. */
SIMD_INLINE vec roughness_at(const Slab *slab, int i, const Surroundings *s, bool tangential) {
  const vec density = fourth_difference(slab->field[FIELD_STATE + MASS], i);
  const vec w = tangential ? fourth_difference(slab->work[WORK_TANGENTIAL_VELOCITY], i) : splat(0);
  const vec others = relative_change(s, fourth_difference(slab->work[WORK_VELOCITY], i), w,
                                     fourth_difference(slab->work[WORK_THETA], i));
  return vmax(vmax(s->per_density * vabs(density), others) - 4 * ROUND_OFF, 0);
}

/* The size of Burnett's terms, where the mean free path is `knudsen` cells long.
 *
 * A wave with the number k and the amplitude a departs by a (k lambda)^2 if it is long, but by no
 * more than a if it is short. (k dx)^2 is the roughness over the bend. Without that bound, ripples
 * on narrow cells would make h rough, and a rough h makes ripples.
 *
 * The slope counts as a share of the flow's scale. The middle of a weak jump has no bend, and is as
 * far from Navier-Stokes as its flanks. */
SIMD_INLINE vec estimated_departure(const Surroundings *s, vec knudsen, vec roughness,
                                    double per_scale) {
  const vec square = knudsen * knudsen;
  const vec slope = relative_change(s, s->u.first, s->w.first, s->theta.first);
  vec bend = vmax(s->per_density * vabs(s->density.second),
                  relative_change(s, s->u.second, s->w.second, s->theta.second)) -
             ROUND_OFF;
  const mask bounded = above(roughness, 0) & above(bend, 0);
  if (any(bounded)) bend = choose(bounded, bend * bend / (bend + square * roughness), bend);
  return square * vmax(bend, per_scale * slope * slope);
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
  const double inverse_dx = 1 / mesh_step(&problem->mesh),
               per_scale = 1 / step_flow_scale(problem, step);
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
                                       : (CentralDifferences){.first = splat(0)},
                            speed * per_momentum,
                            flow.density * per_momentum,
                            per_momentum,
                            load(slab->work[WORK_VISCOSITY] + i) * per_width};

    const vec knudsen = s.mu_by_dx * per_momentum;
    const mask narrow = above(knudsen, 0.5);
    const vec roughness =
        any(narrow) ? choose(narrow, roughness_at(slab, i, &s, tangential), 0) : splat(0);
    vec departure = heat_lag * estimated_departure(&s, knudsen, roughness, per_scale);
    const mask kinetic = above(load(slab->field[FIELD_H] + i), 0);
    if (any(kinetic)) {
      const vec found = true_departure(&gas, &s, load_deviation(slab, i, tangential));
      const vec from_ripples = knudsen * roughness; /* their slopes are in the laws, but not in g */
      departure = choose(kinetic, vmax(departure, found - from_ripples), departure);
    }
    const vec courant = step.dt * per_width * mul_add(root_gamma, speed, vabs(flow.velocity));
    const mask too_fast = above(courant, FLUID_COURANT);
    store(slab->work[WORK_MEASURE] + i,
          choose(too_fast, 2 * problem->criterion.high, per_scale * departure));
  }
}

void measure_departure(Slab *slab, Step step) { SPECIALISED(slab, measure, slab, step); }
