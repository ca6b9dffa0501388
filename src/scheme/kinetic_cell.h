/* Putting gas that is out of equilibrium into a cell. */
#ifndef MMPAR_SCHEME_KINETIC_CELL_H
#define MMPAR_SCHEME_KINETIC_CELL_H

#include "physics/sampled_distribution.h"
#include "scheme/scheme.h"

/* Gives cell i of a slab of the default scheme h = 1 and these F and G, which lie on the problem's
 * grid. At each v the other velocities are Maxwellian and at rest, which settles any further
 * distributions. `work` has room for twice the slab's rows. A lack of memory is the slab's fault.
 */
void kinetic_cell_set(const Scheme *scheme, Slab *slab, int i, Samples samples, double *work);

#endif
