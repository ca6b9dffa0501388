/* The part of input/case.h that concerns what drives the gas: the ends, how they change in time,
 * and the forces along them. */
#ifndef MMPAR_INPUT_CASE_ENDS_H
#define MMPAR_INPUT_CASE_ENDS_H

#include "input/settings.h"

/* Refuses drives that do not go together, or not with the model, the scheme or the solver. Needs
 * the problem's method and forcing. */
bool case_check_drives(const Settings *settings, const Problem *problem, Status *status);

/* Sets the boundary on that side, where the initial gas is `gas_there`. It borrows its table from
 * the settings. */
bool case_resolve_end(Settings *settings, Side side, Primitive gas_there, Problem *problem,
                      Status *status);

/* Refuses a march to a steady state that cannot exist. Needs both boundaries. */
bool case_check_steady_march(const Settings *settings, const Problem *problem, Status *status);

#endif
