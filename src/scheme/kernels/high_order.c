/* The default scheme. It integrates df/dt + v df/dx = C(f) along characteristics with the
 * trapezoidal rule: half a step of explicit collisions, free streaming, half a step of implicit
 * collisions. Whatever dt / tau is, the gas then has the model's own viscosity (He, Chen and
 * Doolen, J. Comput. Phys. 146 (1998) 282; as a splitting, Dellar, Comput. Math. Appl. 65 (2013)
 * 129). */
#include "scheme/kernels/bgk_forcing.h"
#include "scheme/kernels/collision_operator.h"
#include "scheme/kernels/criterion.h"
#include "scheme/kernels/euler.h"
#include "scheme/kernels/navier_stokes.h"
#include "scheme/kernels/positivity.h"
#include "scheme/kernels/quiet.h"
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

static void find_gas(Slab *slab, Step step) {
  if (slab->problem->fluid == FLUID_NAVIER_STOKES)
    find_viscous_primitives(slab, step);
  else
    find_primitives(slab, step);
}

static void find_fluxes(Slab *slab, Step step) {
  if (slab->problem->fluid == FLUID_NAVIER_STOKES)
    blend_viscous_fluxes(slab, step);
  else
    blend_fluxes(slab, step);
}

Scheme high_order_scheme(const Problem *problem) {
  static const Stage stages[][9] = {
      [MODEL_HYBRID] = {{PHASE_FLUID, force_before},
                        {PHASE_FLUID, find_gas},
                        {PHASE_CRITERION, choose_zones},
                        {PHASE_STREAM, collide_and_stream},
                        {PHASE_FLUID, find_fluxes},
                        {PHASE_FLUID, keep_positive},
                        {PHASE_FLUID, advance_state},
                        {PHASE_FLUID, force_after}},
      [MODEL_KINETIC] = {{PHASE_FLUID, force_before},
                         {PHASE_FLUID, find_gas},
                         {PHASE_STREAM, collide_and_stream},
                         {PHASE_FLUID, find_fluxes},
                         {PHASE_FLUID, keep_positive},
                         {PHASE_FLUID, advance_state},
                         {PHASE_FLUID, force_after}},
      [MODEL_FLUID] = {{PHASE_FLUID, force_before},
                       {PHASE_FLUID, find_gas},
                       {PHASE_FLUID, find_fluxes},
                       {PHASE_FLUID, keep_positive},
                       {PHASE_FLUID, advance_state},
                       {PHASE_FLUID, force_after}},
  };
  const CollisionOperator collisions = collision_operator(problem);
  /* Uniform gas can be passed over (quiet.h) if it is fluid and nothing drives it. */
  const bool skips_quiet_gas = problem->model != MODEL_KINETIC &&
                               problem->criterion.name != CRITERION_PRESCRIBED &&
                               !forcing_acts(&problem->forcing) && !problem_varies(problem);
  const bool is_navier_stokes =
      problem->model == MODEL_FLUID && problem->fluid == FLUID_NAVIER_STOKES;
  return (Scheme){.stages = stages[problem->model],
                  .relax = collisions.implicit_half,
                  .disturbed = skips_quiet_gas ? disturbed_cells : NULL,
                  .extend_fluxes = fill_quiet_fluxes,
                  .limits = is_navier_stokes ? fastest_viscous_signal : fastest_signal,
                  .equilibrium = collisions.equilibrium};
}
