/* What input/case.h resolves differently with -collision boltzmann. */
#ifndef MMPAR_INPUT_CASE_COLLISION_H
#define MMPAR_INPUT_CASE_COLLISION_H

#include "input/profile.h"
#include "input/settings.h"

/* Refuses the gases that the operator does not describe. */
bool case_collision_method(Settings *settings, const Problem *problem, Status *status);

/* Chooses the resolution and makes the tables, once the boundaries and the initial gas are known.
 */
bool case_collision_flow(Settings *settings, const Profile *profile, Problem *problem,
                         Status *status);

#endif
