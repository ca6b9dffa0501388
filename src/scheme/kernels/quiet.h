/* Gas that nothing has reached is uniform to the bit, and a step leaves it so. Steps therefore pass
 * over such gas at both ends of a slab, and the result is the same as if they had not. */
#ifndef MMPAR_SCHEME_KERNELS_QUIET_H
#define MMPAR_SCHEME_KERNELS_QUIET_H

#include "scheme/kernels/cells.h"

#define disturbed_cells SIMD_NAME(disturbed_cells)
#define fill_quiet_fluxes SIMD_NAME(fill_quiet_fluxes)

/* As Scheme.disturbed and Scheme.extend_fluxes. */
Span disturbed_cells(const Slab *slab);
void fill_quiet_fluxes(Slab *slab, Span stepped);

#endif
