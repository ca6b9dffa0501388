/* The default scheme. It integrates df/dt + v df/dx = C(f) along characteristics with the
 * trapezoidal rule: half a step of explicit collisions, free streaming, half a step of implicit
 * collisions. Whatever dt / tau is, the gas then has the model's own viscosity (He, Chen and
 * Doolen, J. Comput. Phys. 146 (1998) 282; as a splitting, Dellar, Comput. Math. Appl. 65 (2013)
 * 129). */
#include "scheme/kernels/collision_operator.h"
#include "scheme/kernels/criterion.h"
#include "scheme/kernels/euler.h"
#include "scheme/kernels/positivity.h"
#include "scheme/kernels/schemes.h"
#include "scheme/kernels/stream.h"

/* One pass does both, so that f of a block is still in the cache when it streams. */
static void collide_and_stream(Slab *slab, Step step) {
  stream(slab, step,
         (Streaming){collision_operator(slab->problem).explicit_half, .order = 5,
                     .drives_state = true});
}

Scheme high_order_scheme(const Problem *problem) {
  static const Stage stages[][7] = {
      [MODEL_HYBRID] = {{PHASE_FLUID, find_primitives},
                        {PHASE_CRITERION, choose_zones},
                        {PHASE_STREAM, collide_and_stream},
                        {PHASE_FLUID, blend_fluxes},
                        {PHASE_FLUID, keep_positive},
                        {PHASE_FLUID, advance_state}},
      [MODEL_KINETIC] = {{PHASE_FLUID, find_primitives},
                         {PHASE_STREAM, collide_and_stream},
                         {PHASE_FLUID, blend_fluxes},
                         {PHASE_FLUID, keep_positive},
                         {PHASE_FLUID, advance_state}},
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
