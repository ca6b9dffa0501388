/* The part of input/case.h that chooses the velocity grid of a run in time. */
#ifndef MMPAR_INPUT_CASE_GRID_H
#define MMPAR_INPUT_CASE_GRID_H

#include "input/profile.h"
#include "input/settings.h"

/* Makes the problem's grid, and refuses one of the user's that cannot hold the initial gas. Needs
 * the boundaries. */
bool case_resolve_grid(Settings *settings, const Profile *profile, Problem *problem,
                       Status *status);

#endif
