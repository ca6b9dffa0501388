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

/* Roughly the share of the thermal energy that lies beyond the grid. `state` has their moments. */
double samples_share_cut_off(const Gas *gas, Samples samples, Primitive state);

/* How far F is from the Maxwellian of `state`, its own: the integral of the difference over the
 * density, or likewise for G if that is more. */
double samples_departure(const Gas *gas, Samples samples, Primitive state);

/* Widens and tightens `needs` for samples on a uniform grid, whose moments are `state`. */
void samples_add_needs(const Gas *gas, Samples samples, Primitive state, VelocityNeeds *needs);

#endif
