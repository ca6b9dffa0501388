/* Fluid cells with viscosity and heat conduction. */
#ifndef MMPAR_SCHEME_KERNELS_NAVIER_STOKES_H
#define MMPAR_SCHEME_KERNELS_NAVIER_STOKES_H

#include "scheme/kernels/cells.h"

#define find_viscous_primitives SIMD_NAME(find_viscous_primitives)
#define blend_viscous_fluxes SIMD_NAME(blend_viscous_fluxes)
#define fastest_viscous_signal SIMD_NAME(fastest_viscous_signal)

/* As find_primitives, and also fills the pressure, viscosity, stresses and heat flux. */
void find_viscous_primitives(Slab *slab, Step step);

/* As blend_fluxes, with the fluxes of Navier-Stokes. Also advances the stresses and heat flux that
 * fluid cells keep in FIELD_G_FLUX. */
void blend_viscous_fluxes(Slab *slab, Step step);

/* As fastest_signal, for the fluid model, where diffusion counts as a signal too. */
Limits fastest_viscous_signal(Slab *slab);

/* As find_viscous_primitives left it: that of g in a kinetic cell, and the fluid's in the others.
 */
SIMD_INLINE Deviation load_deviation(const Slab *slab, int i, bool tangential) {
  return (Deviation){load(slab->work[WORK_STRESS] + i),
                     tangential ? load(slab->work[WORK_SHEAR_STRESS] + i) : splat(0),
                     load(slab->work[WORK_HEAT_FLUX] + i)};
}

#endif
