/* Keeping density and temperature positive in the default scheme. */
#ifndef MMPAR_SCHEME_KERNELS_POSITIVITY_H
#define MMPAR_SCHEME_KERNELS_POSITIVITY_H

#include "scheme/kernels/cells.h"

#define keep_positive SIMD_NAME(keep_positive)

/* Limits the fluxes in FIELD_FLUX where they would leave a cell without mass or heat. Needs the
 * primitives. */
void keep_positive(Slab *slab, Step step);

#endif
