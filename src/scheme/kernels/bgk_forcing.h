/* The sources of physics/forcing.h in the default scheme, for the BGK family's distributions. Like
 * collisions they take half a step before streaming and half a step after it. Each function returns
 * at once in a run without its source.
 *
 * - An acceleration shifts all of f along v_y. That commutes with collisions and with streaming, so
 *   it is exact except at the ends.
 * - A pressure gradient shifts the equilibrium alone. So it changes the state, and leaves g.
 * - A temperature gradient leaves the state, and feeds g. In dense gas collisions balance it within
 *   a step, so it enters the trapezoidal rule together with them. */
#ifndef MMPAR_SCHEME_KERNELS_BGK_FORCING_H
#define MMPAR_SCHEME_KERNELS_BGK_FORCING_H

#include "scheme/kernels/cells.h"

#define force_before SIMD_NAME(force_before)
#define force_after SIMD_NAME(force_after)
#define add_thermal_source SIMD_NAME(add_thermal_source)
#define measure_tangential_heat_flux SIMD_NAME(measure_tangential_heat_flux)

/* The first stage of a step: half a step of the acceleration and the pressure gradient, in all
 * cells, fluid or kinetic, and in the ghosts. */
void force_before(Slab *slab, Step step);

/* The last stage, when the blocks hold the streamed f: half a step of all three sources. */
void force_after(Slab *slab, Step step);

/* Adds half a step of the temperature gradient's source to `f` of an open block. Uses SCRATCH_FREE.
 */
void add_thermal_source(Slab *slab, Step step, int block, vec *f);

/* Raises WORK_MEASURE to |q_y| / (p sqrt(theta)), with Fourier's q_y of the temperature gradient;
 * for the criterion `departure`, with what q_y has beyond that. Needs the primitives and the
 * viscosity. */
void measure_tangential_heat_flux(Slab *slab, Step step);

#endif
