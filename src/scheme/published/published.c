/* The split and unsplit schemes of Degond, Dimarco and Mieussens, "A multiscale kinetic-fluid
 * solver with dynamic localization of kinetic effects", J. Comput. Phys. 229 (2010) 4907. Section
 * numbers in this folder are that paper's. These schemes stay at the paper's features: BGK
 * collisions, and no tangential flow. */
#include "physics/moments.h"
#include "scheme/kernels/criterion.h"
#include "scheme/kernels/schemes.h"
#include "scheme/kernels/stream.h"
#include "scheme/published/fluid.h"
#include "scheme/published/maxwellian.h"

/* The Maxwellian at the end of one step serves at the start of the next. It depends on the flow
 * alone, so a block without it gets the same bits. */
typedef struct {
  vec velocity, theta;
  Maxwellian maxwellian;
} EquilibriumCache;
_Static_assert(sizeof(EquilibriumCache) <= CACHE_ROWS * sizeof(vec),
               "a block has room for the cache");

static const Maxwellian *maxwellian_for(const Slab *slab, int block, Flow s) {
  EquilibriumCache *cache = block_cache(slab, block);
  if (!all(equal(cache->velocity, s.velocity) & equal(cache->theta, s.theta)))
    *cache = (EquilibriumCache){
        s.velocity, s.theta,
        maxwellian_fit(&slab->problem->gas, &slab->problem->grid, s, block_gaussian(slab, block))};
  return &cache->maxwellian;
}

/* out = weight * E[s] + factor * g_K */
static void combine(const Slab *slab, int block, vec weight, Flow s, vec factor, vec *out) {
  maxwellian_combine(&slab->problem->grid, maxwellian_for(slab, block, s),
                     block_gaussian(slab, block), weight * s.density, factor, block_g(slab, block),
                     out);
}

static void assemble(Slab *slab, Step step, int block, vec *f) {
  (void)step;
  combine(slab, block, splat(1), load_flow(slab, block * LANES, false), splat(1), f);
}

static void stream_f(Slab *slab, Step step) {
  const Problem *problem = slab->problem;
  stream(slab, step,
         (Streaming){assemble, problem->published.order, problem->model == MODEL_KINETIC});
}

/* beta_1 to beta_4 (section 5.1.1, microscopic criteria).
 * Momentum is measured against no less than rho sqrt(theta). */
static vec kinetic_breakdown(const Slab *slab, int block, Flow s, Moments g_flux) {
  const Problem *problem = slab->problem;
  const CriterionName name = problem->criterion.name;
  const vec thermal_speed = vsqrt(s.theta);
  if (name == CRITERION_HEAT_FLUX)
    return heat_flux_breakdown(&problem->gas, s, thermal_speed, g_flux.of[ENERGY]);
  vec *size = scratch_set(slab, 0);
  for (int r = 0; r < slab->rows; r++) size[r] = vabs(block_g(slab, block)[r]);
  const Moments lambda = moments_of(&problem->grid, 2, size, splat(0)).conserved;
  if (name == CRITERION_MASS) return lambda.of[MASS] / s.density;
  if (name == CRITERION_MOMENTUM)
    return vabs(lambda.of[MOMENTUM]) / (s.density * vmax(vabs(s.velocity), thermal_speed));
  return lambda.of[ENERGY] / load(slab->field[FIELD_STATE + ENERGY] + (ptrdiff_t)block * LANES);
}

/* Steps 6 to 9 of the coupling algorithm (section 5.2): the new h of the cells that g_K was
 * advanced in, and in the split scheme the rescaling of g_K. Returns the fluxes of g_K after that.
 */
static Moments move_zone(Slab *slab, int block, Flow s, vec h, Moments g_flux) {
  const Problem *problem = slab->problem;
  const int i = block * LANES;
  const bool split = problem->scheme == SCHEME_SPLIT;
  const mask advanced = above(h, 0);
  vec next_h = load(slab->work[WORK_NEXT_H] + i), *g = block_g(slab, block);
  if (criterion_reads_g(problem->criterion.name)) {
    double *breakdown = slab->field[FIELD_BREAKDOWN] + i;
    const vec beta = kinetic_breakdown(slab, block, s, g_flux);
    store(breakdown, choose(advanced, beta, load(breakdown)));
    if (split) next_h = choose(advanced, transition(slab, i, beta), 0);
  }
  store(slab->field[FIELD_H] + i, next_h);
  const mask kept = advanced & above(next_h, 0);
  const vec factor = split ? rescaling(problem, h, next_h) : splat(1);
  if (!all(kept & equal(factor, 1)))
    for (int r = 0, rows = slab->rows; r < rows; r++) g[r] = choose(kept, factor * g[r], 0);
  return moments_choose(kept, moments_plus((Moments){0}, factor, g_flux), (Moments){0});
}

/* g_K = (what streaming left - h E[new state]) / (1 + nu dt) */
static void relax(Slab *slab, Step step, int begin, int end) {
  const Problem *problem = slab->problem;
  const bool hybrid = problem->model == MODEL_HYBRID;
  for (int block = begin, i = begin * LANES; block < end; block++, i += LANES) {
    if (!slab->block[block]) continue;
    const Flow s = present_flow(slab, i);
    const vec h = hybrid ? load(slab->work[WORK_TAKE] + i) : splat(1);
    const vec left = 1 / (1 + step.dt * collision_frequency(&problem->gas, s));
    vec *g = block_g(slab, block);
    combine(slab, block, -h * left, s, left, g);
    record_fault(slab, FAULT_MAXWELLIAN, i,
                 above(h, 0) & ~maxwellian_converged(maxwellian_for(slab, block, s)));
    if (!hybrid) continue;
    const Moments g_flux = moments_of(&problem->grid, 2, g, splat(0)).flux;
    store_moments(slab->field + FIELD_G_FLUX, i, false, move_zone(slab, block, s, h, g_flux));
  }
}

/* The time step that keeps f positive (section 4.3, positivity) is shorter by
 * the largest h (g_K + E) / (g_K + h E). Nodes where f is round-off have no say. */
static double positivity_slowdown(Slab *slab) {
  vec worst = splat(1), *e = scratch_set(slab, 0);
  for (int block = 0, i = 0; block < slab->blocks; block++, i += LANES) {
    if (!slab->block[block]) continue;
    const Flow s = present_flow(slab, i);
    const vec h = load(slab->field[FIELD_H] + i), *g = block_g(slab, block);
    const mask buffer = is_own(slab, i) & above(h, 0) & above(1, h);
    if (!any(buffer)) continue;
    combine(slab, block, splat(1), s, splat(0), e);
    for (int r = 0; r < slab->rows; r++) {
      const vec noise = 1e-15 * s.density * (r < slab->problem->grid.nodes ? splat(1) : s.theta);
      const vec reserve = g[r] + h * e[r];
      const mask counts = buffer & above(e[r], noise) & above(reserve, 0);
      worst = vmax(worst, choose(counts, h * (g[r] + e[r]) / reserve, 1));
    }
  }
  return largest_lane(worst);
}

static Limits limits(Slab *slab) {
  Limits found = fastest_signal(slab);
  if (slab->problem->published.positivity) found.slowdown = positivity_slowdown(slab);
  return found;
}

static bool equilibrium(Slab *slab, Primitive state, double *rows) {
  const Problem *problem = slab->problem;
  vec *f = scratch_set(slab, 0), *gaussian = scratch_set(slab, 1);
  memset(f, 0, (size_t)slab->rows * sizeof *f);
  const Maxwellian m =
      maxwellian_fit(&problem->gas, &problem->grid, flow_everywhere(state), gaussian);
  maxwellian_combine(&problem->grid, &m, gaussian, splat(state.density), splat(0), f, f);
  copy_first_lane(slab, f, rows);
  return all(maxwellian_converged(&m));
}

Scheme published_scheme(const Problem *problem) {
  static const Stage stages[][6] = {
      [MODEL_HYBRID] = {{PHASE_FLUID, find_primitives},
                        {PHASE_FLUID, lax_friedrichs_fluxes},
                        {PHASE_CRITERION, choose_published_zones},
                        {PHASE_STREAM, stream_f},
                        {PHASE_FLUID, advance_state}},
      [MODEL_KINETIC] = {{PHASE_FLUID, find_primitives},
                         {PHASE_STREAM, stream_f},
                         {PHASE_FLUID, advance_state}},
      [MODEL_FLUID] = {{PHASE_FLUID, find_primitives},
                       {PHASE_FLUID, lax_friedrichs_fluxes},
                       {PHASE_FLUID, advance_state}},
  };
  return (Scheme){.stages = stages[problem->model],
                  .relax = relax,
                  .needs_current_limits = true,
                  .limits = limits,
                  .equilibrium = equilibrium};
}
