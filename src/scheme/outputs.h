/* The values of the fields that users see. */
#ifndef MMPAR_SCHEME_OUTPUTS_H
#define MMPAR_SCHEME_OUTPUTS_H

#include "scheme/scheme.h"

/* Fills `values` with all OUTPUTS fields of the slab's own cells, one field after another. The slab
 * needs valid ghosts. `rank` is the one that holds it. */
void outputs_compute(const Scheme *scheme, Slab *slab, int rank, double *values);

#endif
