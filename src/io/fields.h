/* The fields that users see, with one value for each cell. */
#ifndef MMPAR_IO_FIELDS_H
#define MMPAR_IO_FIELDS_H

#include "parallel/domain.h"

/* All OUTPUTS fields of this rank's cells, one field after another, as a new array; NULL if memory
 * runs out. `slab` holds those cells with valid ghosts, or is NULL on an idle rank. */
double *fields_compute(const Domain *domain, Slab *slab);

#endif
