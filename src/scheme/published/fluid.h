/* The macroscopic half of the published schemes. Section numbers are the paper's. */
#ifndef MMPAR_SCHEME_PUBLISHED_FLUID_H
#define MMPAR_SCHEME_PUBLISHED_FLUID_H

#include "scheme/kernels/cells.h"

#define lax_friedrichs_fluxes SIMD_NAME(lax_friedrichs_fluxes)
#define choose_published_zones SIMD_NAME(choose_published_zones)

/* Fills FIELD_FLUX with the Lax-Friedrichs flux of section 4.2.1, the non-splitting scheme.
 * Needs the primitives. */
void lax_friedrichs_fluxes(Slab *slab, Step step);

/* Sets WORK_NEXT_H as far as it is known before g_K advances, and WORK_KEEP and WORK_TAKE for
 * streaming. Needs the primitives and the fluxes. */
void choose_published_zones(Slab *slab, Step step);

/* The factor that the term in dh/dt puts on g_K: that of section 4.2.2, the time splitting
 * scheme, or that of the first remark in section 3.2. */
static inline vec rescaling(const Problem *problem, vec h, vec next_h) {
  return problem->published.variant ? 1 + (next_h - h) : choose(above(h, 0), next_h / h, 0);
}

#endif
