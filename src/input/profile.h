/* The initial state as a function of x, and its values on a mesh. */
#ifndef MMPAR_INPUT_PROFILE_H
#define MMPAR_INPUT_PROFILE_H

#include "physics/sampled_distribution.h"
#include "scheme/problem.h"
#include "status/status.h"

#include <stdint.h>

/* state[k] lies at x[k], in rising order, with straight lines between; an x that is repeated makes
 * a jump. If `stepwise`, state[k] instead fills the region that ends at x[k]. Start from zeros. */
typedef struct {
  int count, capacity;
  double *x;
  Primitive *state;
  bool stepwise;

  /* Zeros, unless the states are the moments of a distribution out of equilibrium. */
  VelocityNeeds needs;
  uint64_t distribution_checksum;
} Profile;

/* Makes room for `capacity` points in all. */
bool profile_reserve(Profile *profile, int capacity, Status *status);

bool profile_add(Profile *profile, double x, Primitive state, Status *status);

void profile_release(Profile *profile);

/* Whether a state is finite, positive and within the bounds that the options have. */
bool profile_state_allowed(Primitive state);

/* Checks that the points reach both ends of the mesh, to within their own spacing. */
bool profile_covers(const Profile *profile, const Mesh *mesh, const char *label, Status *status);

/* Takes the profile's points for the means of adjoining cells of these widths. Replaces them by the
 * means over the problem's cells, which hold the same mass and momenta. */
bool profile_from_cells(Profile *profile, const double width[], const Problem *problem,
                        const char *label, Status *status);

double profile_least_density(const Profile *profile);

Primitive profile_at(const Profile *profile, double x);

/* The mean over a cell. A profile with one point at each cell centre gives those points. */
Conserved profile_in_cell(const Profile *profile, const Gas *gas, const Mesh *mesh, int cell);

#endif
