/* What input/case.h resolves differently with -steady. */
#ifndef MMPAR_INPUT_CASE_STEADY_H
#define MMPAR_INPUT_CASE_STEADY_H

#include "input/profile.h"
#include "input/settings.h"

/* Refuses the options that the steady solver cannot honour, and sets its defaults. */
bool case_steady_method(Settings *settings, Problem *problem, Status *status);

/* Chooses the velocity grid, once the boundaries and the initial gas are known. */
bool case_steady_flow(Settings *settings, const Profile *profile, Problem *problem, Status *status);

#endif
