/* The distributions themselves, from the g_K that a snapshot holds. */
#ifndef MMPAR_RUN_OUTPUT_WHOLE_DISTRIBUTIONS_H
#define MMPAR_RUN_OUTPUT_WHOLE_DISTRIBUTIONS_H

#include "io/recording.h"
#include "scheme/scheme.h"

/* For one rank. The recording's last snapshot is of this problem, and has g_K. Adds "F" for its
 * "g_F" and so on, over x and v. Fluid cells get their equilibrium. */
bool whole_distributions_add(const Problem *problem, const Scheme *scheme, Recording *recording,
                             Status *status);

#endif
