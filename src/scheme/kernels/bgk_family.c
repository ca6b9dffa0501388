/* The collision operators C(f) = nu (S - f), whose targets S are in physics/collision.h. Below,
 * a = nu dt / 2, and `count` is the number of distributions that the run carries. */
#include "physics/collision.h"
#include "physics/forcing.h"
#include "physics/grad.h"
#include "physics/moments.h"
#include "scheme/kernels/collision_operator.h"

/* Calls a SIMD_INLINE function whose last parameter is `count`. Each case gets its own code, so
 * that a run pays only for the distributions that it carries. */
#define WITH_COUNT(slab, function, ...)                                                            \
  ((slab)->distributions.count == 2   ? (function)(__VA_ARGS__, 2)                                 \
   : (slab)->distributions.count == 3 ? (function)(__VA_ARGS__, 3)                                 \
                                      : (function)(__VA_ARGS__, 5))

static inline bool carries_q_y(int count) { return count > DISTRIBUTION_Q; }

/* The implicit half of one step and the explicit half of the next share this. It depends on the
 * flow alone, so a block without it gets the same bits. */
typedef struct {
  vec velocity, theta;
  vec viscosity;
  MomentFit fit;
} EquilibriumCache;
_Static_assert(sizeof(EquilibriumCache) <= CACHE_ROWS * sizeof(vec),
               "a block has room for the cache");

static const EquilibriumCache *cache_for(const Slab *slab, int block, Flow s) {
  EquilibriumCache *cache = block_cache(slab, block);
  if (all(equal(cache->velocity, s.velocity) & equal(cache->theta, s.theta))) return cache;
  cache->velocity = s.velocity;
  cache->theta = s.theta;
  cache->viscosity = viscosity(&slab->problem->gas, s.theta);
  moment_fit_prepare(&slab->problem->grid, s.velocity, s.theta, block_gaussian(slab, block),
                     &cache->fit);
  return cache;
}

SIMD_INLINE Target equilibrium_of(const Gas *gas, Flow s, int count) {
  Target target = equilibrium_target(gas, s);
  if (carries_q_y(count)) add_tangential_heat_flux(gas, s, splat(0), splat(0), &target);
  return target;
}

/* f += weight * S */
SIMD_INLINE void add_collision_target(const Slab *slab, int block, int count, vec weight, Flow s,
                                      Deviation d, vec stress_yy, vec *f) {
  const Problem *problem = slab->problem;
  Target target = collision_target(problem->collision, &problem->gas, s, d);
  if (carries_q_y(count))
    complete_target(problem->collision, &problem->gas, s, d, stress_yy, &target);
  MomentFit fit = ((const EquilibriumCache *)block_cache(slab, block))->fit;
  vec *gaussian = block_gaussian(slab, block);
  if (collision_has_own_gaussian(problem->collision)) {
    gaussian = scratch_set(slab, SCRATCH_FREE);
    moment_fit_prepare(&problem->grid, s.velocity, target.of[DISTRIBUTION_F][2] / s.density,
                       gaussian, &fit);
  }
  moment_fit_combine(&problem->grid, count, &fit, gaussian, weight, &target, splat(1), f, f);
}

/* equilibrium * E + stored * (what the block holds) + scale * a (S - E), and if `has_fluid`, also
 * fluid * (the g that Navier-Stokes has for the deviation). */
typedef struct {
  vec equilibrium, stored, a, scale, fluid;
  vec stress_yy; /* P_yy - p, where S depends on it */
  bool has_fluid;
} Combination;

static inline bool needs_stress_yy(const Problem *problem, int count) {
  return carries_q_y(count) && problem->collision == COLLISION_ES_BGK;
}

SIMD_INLINE void collide(const Slab *slab, int block, int count, Flow s, Deviation d,
                         Combination terms, vec *out) {
  const Problem *problem = slab->problem;
  const bool bgk = problem->collision == COLLISION_BGK; /* then S = E */
  /* Past a = 1, a (S - E) would magnify round-off. S for a times the deviation has the same stress
   * and heat flux, without the cancellation. */
  const vec share = bgk ? splat(0) : terms.scale * vmin(terms.a, 1);
  const EquilibriumCache *cache = block_cache(slab, block);
  Target target = equilibrium_of(&problem->gas, s, count);
  vec weight = terms.equilibrium - share;
  if (terms.has_fluid) {
    for (int k = 0; k < count; k++)
      for (int n = 0; n < 4; n++) target.of[k][n] *= weight;
    weight = splat(1);
    add_grad_moments(&problem->gas, s, deviation_times(d, terms.fluid), count, &target);
  }
  moment_fit_combine(&problem->grid, count, &cache->fit, block_gaussian(slab, block), weight,
                     &target, terms.stored, block_g(slab, block), out);
  if (!bgk)
    add_collision_target(slab, block, count, share, s, deviation_times(d, vmax(terms.a, 1)),
                         terms.stress_yy * vmax(terms.a, 1), out);
}

/* Half a step of more than one collision time overshoots equilibrium. In smooth flow that is what
 * cancels the viscosity of streaming. At a discontinuity it would ring, so there the overshoot
 * fades out, once it exceeds these shares of the pressure. Fading adds viscosity, as a shock needs.
 * Shear and heat flux get more room, or steep layers at walls would conduct too well. */
static const double STRESS_OVERSHOOT = 0.03, DIFFUSIVE_OVERSHOOT = 0.3;

static vec without_ringing(vec collisions, Flow s, Deviation d, vec thermal_speed) {
  const mask overshoots = above(collisions, 1);
  if (!any(overshoots)) return collisions;
  const Deviation weighted = {d.stress * (1 / STRESS_OVERSHOOT),
                              d.shear_stress * (1 / DIFFUSIVE_OVERSHOOT),
                              d.heat_flux * (1 / DIFFUSIVE_OVERSHOOT)};
  const vec excess = collisions - 1, size = excess * relative_deviation(s, thermal_speed, weighted);
  const vec square = size * size;
  return choose(overshoots, 1 + excess / (1 + square * square), collisions);
}

/* f + a (S - f) = E + (1 - a) g + a (S - E) */
SIMD_INLINE void collide_explicitly(Slab *slab, Step step, int block, vec *f, int count) {
  const bool tangential = count > DISTRIBUTION_H;
  const Problem *problem = slab->problem;
  const int i = block * LANES;
  const Flow s = load_flow(slab, i, tangential);
  const vec h = load(slab->field[FIELD_H] + i), inverse_h = choose(above(h, 0), 1 / h, 0);
  const Moments g_flux = load_moments(slab->field + FIELD_G_FLUX, i, tangential);
  Deviation d = deviation_of_flux(s, g_flux);
  const bool viscous = problem->fluid == FLUID_NAVIER_STOKES;
  const vec fluid = choose(above(h, 0), 0, viscous ? 1.0 : 0.0);
  const vec mu = cache_for(slab, block, s)->viscosity;
  if (carries_q_y(count))
    d.tangential_heat_flux =
        tangential_heat_flux_of(&problem->grid, s, block_g(slab, block)) +
        fluid * fourier_q_y(&problem->gas, mu, problem->forcing.theta_gradient);
  d = deviation_times(d, inverse_h + fluid);
  const double half_step = 0.5 * step.dt * collision_rate(problem->collision, &problem->gas);
  const vec a = without_ringing(half_step * s.density * s.theta / mu, s, d,
                                load(slab->work[WORK_THERMAL_SPEED] + i));
  Combination terms = {.equilibrium = splat(1),
                       .stored = (1 - a) * inverse_h,
                       .a = a,
                       .scale = splat(1),
                       .fluid = (1 - a) * fluid,
                       .has_fluid = viscous};
  if (needs_stress_yy(problem, count))
    terms.stress_yy = inverse_h * tangential_pressure_of(&problem->grid, s, block_g(slab, block)) +
                      fluid * grad_stress_yy(&problem->gas, d);
  collide(slab, block, count, s, d, terms, f);
}

static void explicit_half(Slab *slab, Step step, int block, vec *f) {
  WITH_COUNT(slab, collide_explicitly, slab, step, block, f);
}

/* The flow of the distributions in a block, and what they have beyond its Maxwellian. Returns the
 * lanes where that flow is physical; the others get the flow `near` and no deviation. */
SIMD_INLINE mask analyse(const Slab *slab, int block, int count, Flow near, Flow *flow,
                         Deviation *deviation) {
  const Problem *problem = slab->problem;
  const MomentsAndFluxes m = moments_of(&problem->grid, count, block_g(slab, block), near.velocity);
  const mask physical = is_physical(m.conserved);
  const Flow s = flow_of(&problem->gas, m.conserved);
  const Moments excess =
      moments_minus(m.flux, euler_flux(m.conserved, s.velocity, s.density * s.theta));
  *deviation = deviation_of_flux(s, moments_choose(physical, excess, (Moments){0}));
  *flow = (Flow){s.density, s.velocity + near.velocity, s.theta, s.tangential_velocity};
  if (carries_q_y(count))
    deviation->tangential_heat_flux =
        choose(physical, tangential_heat_flux_of(&problem->grid, *flow, block_g(slab, block)), 0);
  if (all(physical)) return physical;
  *flow =
      (Flow){choose(physical, s.density, near.density),
             choose(physical, flow->velocity, near.velocity), choose(physical, s.theta, near.theta),
             choose(physical, s.tangential_velocity, near.tangential_velocity)};
  deviation->heat_flux = choose(physical, deviation->heat_flux, 0);
  return physical;
}

/* g = (f - E + a (S - E)) / (1 + a). E takes the moments of the streamed f itself, so g has no
 * mass, momentum or energy even where the state has followed a blended flux. */
SIMD_INLINE void collide_implicitly(Slab *slab, Step step, int block, Flow cell, int count) {
  const bool tangential = count > DISTRIBUTION_H;
  const Problem *problem = slab->problem;
  const int i = block * LANES;
  const vec collisions =
      0.5 * step.dt * cell.density * cell.theta / cache_for(slab, block, cell)->viscosity;
  Flow s;
  Deviation d;
  const mask physical = analyse(slab, block, count, cell, &s, &d);
  const vec stress_left = 1 / (1 + collisions);
  const vec heat_decay = 1 + problem->gas.prandtl * collisions;
  d = (Deviation){d.stress * stress_left, d.shear_stress * stress_left, d.heat_flux / heat_decay,
                  d.tangential_heat_flux / heat_decay};

  const vec h = problem->model == MODEL_KINETIC ? splat(1) : load(slab->work[WORK_NEXT_H] + i);
  const vec kept = choose(physical, h, 0);
  vec *g = block_g(slab, block);
  const double rate = collision_rate(problem->collision, &problem->gas);
  const vec a = rate * collisions, scale = kept * (rate == 1 ? stress_left : 1 / (1 + a));
  Combination terms = {.equilibrium = -scale, .stored = scale, .a = a, .scale = scale};
  if (needs_stress_yy(problem, count))
    terms.stress_yy =
        stress_left * (tangential_pressure_of(&problem->grid, s, g) - s.density * s.theta);
  collide(slab, block, count, s, d, terms, g);
  clear_lanes(slab, g, above(kept, 0));
  store(slab->field[FIELD_H] + i, h);
  const Moments g_flux = flux_of_deviation(s, deviation_times(d, kept));
  Moments otherwise = {0};
  if (problem->fluid == FLUID_NAVIER_STOKES)
    otherwise = moments_choose(above(h, 0), otherwise,
                               load_moments(slab->field + FIELD_G_FLUX, i, tangential));
  store_moments(slab->field + FIELD_G_FLUX, i, tangential,
                moments_choose(above(kept, 0), g_flux, otherwise));
}

/* A block at the fringe of a zone has only lent its f to the neighbours. */
static bool stays_fluid(const Slab *slab, int block) {
  const int i = block * LANES;
  return slab->problem->fluid == FLUID_NAVIER_STOKES &&
         !any(above(load(slab->work[WORK_NEXT_H] + i), 0));
}

static void make_fluid(Slab *slab, int block) {
  const int i = block * LANES;
  memset(block_g(slab, block), 0, (size_t)slab->rows * sizeof(vec));
  store(slab->field[FIELD_H] + i, load(slab->work[WORK_NEXT_H] + i));
}

static void implicit_half(Slab *slab, Step step, int begin, int end) {
  /* Fitting is one long chain of dependent operations. The processor overlaps those of several
   * blocks if they follow each other. */
  enum { GROUP = 4 };
  for (int first = begin; first < end; first += GROUP) {
    const int blocks = end - first < GROUP ? end - first : GROUP;
    Flow cell[GROUP];
    for (int k = 0; k < blocks; k++)
      if (slab->block[first + k]) cell[k] = present_flow(slab, (first + k) * LANES);
    for (int k = 0; k < blocks; k++)
      if (slab->block[first + k]) cache_for(slab, first + k, cell[k]);
    for (int k = 0; k < blocks; k++) {
      if (!slab->block[first + k]) continue;
      if (stays_fluid(slab, first + k))
        make_fluid(slab, first + k);
      else
        WITH_COUNT(slab, collide_implicitly, slab, step, first + k, cell[k]);
    }
  }
}

static bool equilibrium(Slab *slab, Primitive state, double *rows) {
  const Problem *problem = slab->problem;
  const int count = slab->distributions.count;
  const Flow s = flow_everywhere(state);
  const Target target = equilibrium_of(&problem->gas, s, count);
  vec *f = scratch_set(slab, 0), *gaussian = scratch_set(slab, 1);
  memset(f, 0, (size_t)slab->rows * sizeof *f);
  MomentFit fit;
  moment_fit_prepare(&problem->grid, s.velocity, s.theta, gaussian, &fit);
  moment_fit_combine(&problem->grid, count, &fit, gaussian, splat(1), &target, splat(0), f, f);
  copy_first_lane(slab, f, rows);
  return true;
}

CollisionOperator bgk_family_operator(void) {
  return (CollisionOperator){explicit_half, implicit_half, equilibrium};
}
