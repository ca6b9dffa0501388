/* Whether a case fits the indices and the machine. */
#ifndef MMPAR_RUN_CAPACITY_H
#define MMPAR_RUN_CAPACITY_H

#include "run/simulation.h"

/* The bytes that the mesh needs over all ranks, output included, with this share of it kinetic. */
double capacity_bytes(const Problem *problem, double kinetic_share);

/* This process's peak resident memory, or infinity if the system does not tell. */
double capacity_peak_bytes(void);

/* Collective. Refuses a case that is too large. Before the velocity grid is known, it goes by the
 * smallest one possible. A dry run only warns about memory, as it may be on another machine. */
bool capacity_check(Mmpar *m, bool grid_is_known);

#endif
