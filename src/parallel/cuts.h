/* Choosing where to cut the mesh. This is arithmetic only: it moves no data and calls no MPI.
 *
 * Rank r owns the cells from cuts[r] to before cuts[r + 1]. Work is counted in steps of one fluid
 * cell. */
#ifndef MMPAR_PARALLEL_CUTS_H
#define MMPAR_PARALLEL_CUTS_H

#include "scheme/zones.h"

/* Every cell weighs 1, and those in these ranges `extra` more; it is above -1.
 * The ranges do not overlap. */
typedef struct {
  int cells, count;
  struct {
    double begin, end, extra;
  } range[ZONES_MAX + 2];       /* the kinetic zones, and the quiet gas at both ends */
  double left_work, right_work; /* that the first and the last rank have beside their cells */
} Weights;

/* How many of `ranks` the mesh can feed with at least HALO cells each. */
int cuts_usable_ranks(int cells, int ranks);

/* Fills ranks + 1 cuts that share the cells evenly. */
void cuts_even(int cells, int ranks, int cuts[]);

/* Fills ranks + 1 cuts that share the weight evenly and leave each rank at least HALO cells. */
void cuts_choose(const Weights *weights, int ranks, int cuts[]);

typedef struct {
  double mean, largest;
} Load;

/* The work of the ranks, each of which also computes on its ghost cells. */
Load cuts_load(const Weights *weights, int ranks, const int cuts[]);

#endif
