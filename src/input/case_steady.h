/* What input/case.h resolves differently with -steady. */
#ifndef MMPAR_INPUT_CASE_STEADY_H
#define MMPAR_INPUT_CASE_STEADY_H

#include "input/profile.h"
#include "input/settings.h"
#include "scheme/steady/ends.h"

/* Refuses the options that the steady solver cannot honour, and sets its defaults. */
bool case_steady_method(Settings *settings, Problem *problem, Status *status);

/* Call once the boundaries and the initial gas are known. The solver chooses its own velocities, so
 * the problem's grid gets no nodes: its plan holds what the user has fixed, and its `nodes` are an
 * estimate for the memory. */
bool case_steady_flow(Settings *settings, const Profile *profile, Problem *problem, Status *status);

/* ends_of_problem, for that initial state. */
const char *case_steady_ends(const Problem *problem, const Profile *profile, Ends *ends);

#endif
