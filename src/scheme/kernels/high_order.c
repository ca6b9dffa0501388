/* The default scheme. It integrates df/dt + v df/dx = C(f) along characteristics with the
 * trapezoidal rule: half a step of explicit collisions, free streaming, half a step of implicit
 * collisions. Whatever dt / tau is, the gas then has the model's own viscosity (He, Chen and
 * Doolen, J. Comput. Phys. 146 (1998) 282; as a splitting, Dellar, Comput. Math. Appl. 65 (2013)
 * 129). */
#include "scheme/kernels/bgk_forcing.h"
#include "scheme/kernels/collision_operator.h"
#include "scheme/kernels/criterion.h"
#include "scheme/kernels/euler.h"
#include "scheme/kernels/positivity.h"
#include "scheme/kernels/schemes.h"
#include "scheme/kernels/stream.h"

static void explicit_half(Slab *slab, Step step, int block, vec *f) {
  collision_operator(slab->problem).explicit_half(slab, step, block, f);
  add_thermal_source(slab, step, block, f);
}

/* One pass does both, so that f of a block is still in the cache when it streams. */
static void collide_and_stream(Slab *slab, Step step) {
  stream(slab, step, (Streaming){explicit_half, .order = 5, .drives_state = true});
}

Scheme high_order_scheme(const Problem *problem) {
  static const Stage stages[][9] = {
      [MODEL_HYBRID] = {{PHASE_FLUID, force_before},
                        {PHASE_FLUID, find_primitives},
                        {PHASE_CRITERION, choose_zones},
                        {PHASE_STREAM, collide_and_stream},
                        {PHASE_FLUID, blend_fluxes},
                        {PHASE_FLUID, keep_positive},
                        {PHASE_FLUID, advance_state},
                        {PHASE_FLUID, force_after}},
      [MODEL_KINETIC] = {{PHASE_FLUID, force_before},
                         {PHASE_FLUID, find_primitives},
                         {PHASE_STREAM, collide_and_stream},
                         {PHASE_FLUID, blend_fluxes},
                         {PHASE_FLUID, keep_positive},
                         {PHASE_FLUID, advance_state},
                         {PHASE_FLUID, force_after}},
      [MODEL_FLUID] = {{PHASE_FLUID, find_primitives},
                       {PHASE_FLUID, blend_fluxes},
                       {PHASE_FLUID, keep_positive},
                       {PHASE_FLUID, advance_state}},
  };
  const CollisionOperator collisions = collision_operator(problem);
  return (Scheme){.stages = stages[problem->model],
                  .relax = collisions.implicit_half,
                  .limits = fastest_signal,
                  .equilibrium = collisions.equilibrium};
}
