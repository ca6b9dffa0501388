/* F and G of physics/distributions.h as values at given velocities: their moments, and what they
 * ask of a velocity grid. */
#ifndef MMPAR_PHYSICS_SAMPLED_DISTRIBUTION_H
#define MMPAR_PHYSICS_SAMPLED_DISTRIBUTION_H

#include "physics/state.h"
#include "physics/velocity_grid.h"

/* Densities in v, one for each node of the grid. */
typedef struct {
  const VelocityGrid *grid;
  double *f, *g;
} Samples;

/* Velocities from `low` to `high`, at most `spacing` apart. */
typedef struct {
  double low, high, spacing;
} VelocityNeeds;

Conserved samples_conserved(Samples samples);

/* The larger, in F and in G, of the negative part over the positive one. */
double samples_negative_share(Samples samples);

/* The largest value at either end of the grid over the largest of all, in F or in G. */
double samples_edge_share(Samples samples);

/* How far F is from the Maxwellian of `state`, its own: the integral of the difference over the
 * density, or likewise for G if that is more. */
double samples_departure(const Gas *gas, Samples samples, Primitive state);

/* Widens and tightens `needs` for samples on a uniform grid, whose moments are `state`. */
void samples_add_needs(const Gas *gas, Samples samples, Primitive state, VelocityNeeds *needs);

#endif
