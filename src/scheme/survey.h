/* What a run needs to know about its slabs from time to time. Surveys of neighbouring slabs merge
 * exactly, so the survey of the whole mesh does not depend on the cuts. */
#ifndef MMPAR_SCHEME_SURVEY_H
#define MMPAR_SCHEME_SURVEY_H

#include "physics/boltzmann/resolution.h"
#include "scheme/scheme.h"
#include "scheme/velocity_choice.h"
#include "scheme/wall_layer.h"
#include "scheme/zones.h"

/* The whole mesh is surveyed at multiples of this many steps: seldom enough to cost little, and
 * often enough to follow the signal speed. Results depend on it. */
enum { SURVEY_STEPS = 32 };

typedef struct {
  ZoneList zones;
  Span disturbed; /* of the whole mesh; this alone depends a little on the cuts */
  double signal_speed;
  OrderDemand order_demand;
  GridDemand demand;               /* of the kinetic cells, at GRID_REACH_WARNED */
  Conserved least_flux, most_flux; /* through any face in the last step */
  Conserved imbalance; /* with a force: the most that a cell's fluxes and sources fail to cancel */
  Primitive least, most; /* of each quantity in any cell */
  WallLoad wall[SIDES];
  WallLayer layer[SIDES];
  bool has_wall[SIDES];
} Survey;

/* The survey of no cells. */
Survey survey_none(void);

/* The extremes of the fluxes and of the gas are left out unless asked for. */
Survey survey_slab(const Scheme *scheme, Slab *slab, bool with_fluxes);

/* Adds what the gas beyond an open end asks of the time step and of the velocity grid. */
void survey_add_exterior(Survey *survey, const Scheme *scheme, Slab *exterior);

/* Adds the survey of the cells just to the right. */
void survey_merge(Survey *left, const Survey *right);

/* The largest relative difference in the gas, of a survey that has the extremes. */
double survey_variation(const Survey *survey);

/* Records a fault if any value that the slab would save is NaN or infinite. */
void survey_check_finite(Slab *slab);

#endif
