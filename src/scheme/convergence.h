/* How far a flow that is marched in time still is from its steady state, and whether it will get
 * there. docs/method.md, "Steady flow", gives the reasoning. */
#ifndef MMPAR_SCHEME_CONVERGENCE_H
#define MMPAR_SCHEME_CONVERGENCE_H

#include "scheme/survey.h"

/* A moment at which the unsteadiness had halved once more. */
typedef struct {
  double time, unsteadiness;
  WallLoad wall[SIDES];
} Halving;

/* The unsteadiness over a stretch of time. */
typedef struct {
  double end, least, most, last;
  double travel; /* the sum of its rises and falls */
} Stretch;

/* What is remembered of the surveys so far. Start from zeros. */
typedef struct {
  double peak; /* of the unsteadiness */
  Halving older, newer;
  Stretch stretch;
  double most_before; /* in the stretch before */
} Convergence;

typedef enum {
  STALL_NONE,
  STALL_CYCLES, /* the unsteadiness goes up and down, and no longer falls */
  STALL_CREEPS  /* it falls more slowly than any diffusion within the mesh would make it */
} Stall;

typedef struct {
  double residual; /* from 0 to 1 */
  Stall stall;
} Steadiness;

/* Takes in a survey of the whole mesh with its fluxes. `scale` is a gas that sets the units.
 * No flow is steady before the tables of its ends are over. */
Steadiness convergence_update(Convergence *convergence, const Problem *problem, Primitive scale,
                              const Survey *survey, double time);

#endif
