/* The velocity grid of the steady solver. Its state holds only moments, so the grid can follow the
 * gas from one sweep to the next. */
#ifndef MMPAR_SCHEME_STEADY_VELOCITIES_H
#define MMPAR_SCHEME_STEADY_VELOCITIES_H

#include "scheme/steady/ends.h"

/* Whether f is smooth at v = 0, so that the grid has equal steps and any bounds. */
static inline bool velocities_are_uniform(const Ends *ends) {
  return ends->kind == STEADY_SHOCK || ends->kind == STEADY_UNIFORM;
}

/* The grid that the state calls for. `asked` holds what the user has fixed: the bounds unless they
 * are equal, and the nodes unless they are 0. */
GridPlan velocities_for(const Problem *problem, const Ends *ends, const SteadyState *state,
                        GridPlan asked);

/* Whether a grid made for an earlier state is about as good and as cheap as `wanted`. */
bool velocities_still_serve(GridPlan present, GridPlan wanted);

/* The largest relative error with which the grid sums the mass and the fourth moment of the
 * state's Maxwellians. */
double velocities_error(const VelocityGrid *grid, const SteadyState *state);

#endif
