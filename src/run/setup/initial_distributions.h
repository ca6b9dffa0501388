/* An initial state out of equilibrium, from a function for F and G.
 *
 * The function is first sampled on the caller's own velocities. That gives the profile of its
 * moments, and what it needs of the run's grid. Once that grid is chosen, the function is sampled
 * there, and the two sets of moments tell how well the grid holds it. */
#ifndef MMPAR_RUN_SETUP_INITIAL_DISTRIBUTIONS_H
#define MMPAR_RUN_SETUP_INITIAL_DISTRIBUTIONS_H

#include "input/profile.h"
#include "input/settings.h"
#include "mmpar/mmpar.h"
#include "parallel/domain.h"

/* What the user should know of how the run holds it. */
typedef struct {
  double error;                /* the largest relative one in density, velocity or temperature */
  double end_departure[SIDES]; /* from equilibrium, of the first and the last cell */
} DistributionNotes;

/* Fills an empty profile, with its needs and its checksum. Refuses a method that cannot start from
 * a distribution. */
bool initial_distribution_read(const MmparDistribution *distribution, const Problem *problem,
                               Profile *profile, DistributionNotes *notes, Status *status);

/* Completes the notes for a problem that has its grid, and refuses a grid that is far off. */
bool initial_distribution_check_grid(const MmparDistribution *distribution, const Problem *problem,
                                     const Profile *profile, DistributionNotes *notes,
                                     Status *status);

/* Collective. Puts the distribution into this rank's cells. */
bool initial_distribution_set_cells(const MmparDistribution *distribution, Domain *domain,
                                    Status *status);

#endif
