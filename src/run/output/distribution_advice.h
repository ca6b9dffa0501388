/* Warnings about an initial state out of equilibrium. */
#ifndef MMPAR_RUN_OUTPUT_DISTRIBUTION_ADVICE_H
#define MMPAR_RUN_OUTPUT_DISTRIBUTION_ADVICE_H

#include "run/output/warnings.h"
#include "run/setup/setup.h"

/* Needs the flow resolved. */
void advise_on_distribution(Warnings *warnings, const Setup *setup);

#endif
