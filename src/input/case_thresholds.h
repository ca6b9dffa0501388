/* The part of input/case.h that fits the criterion to the size of the flow. */
#ifndef MMPAR_INPUT_CASE_THRESHOLDS_H
#define MMPAR_INPUT_CASE_THRESHOLDS_H

#include "input/profile.h"
#include "input/settings.h"

/* Sets the criterion's thresholds and scale, where the user has not. Needs the boundaries. */
bool case_resolve_thresholds(Settings *settings, const Profile *profile, Problem *problem,
                             Status *status);

#endif
