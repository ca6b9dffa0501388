/* Figures of the whole mesh, with the same bits on any number of ranks. Both are collective. */
#ifndef MMPAR_PARALLEL_TOTALS_H
#define MMPAR_PARALLEL_TOTALS_H

#include "parallel/domain.h"

/* The conserved quantities in the domain, per unit area. */
bool totals_of_domain(const Domain *domain, Conserved *totals, Status *status);

/* The largest |d(density)/dx| between neighbouring cells. Needs valid ghosts. */
bool steepest_density_slope(const Domain *domain, double *slope, Status *status);

#endif
