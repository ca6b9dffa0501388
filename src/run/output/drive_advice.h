/* Warnings on forces along the walls, and on ends that oscillate. */
#ifndef MMPAR_RUN_OUTPUT_DRIVE_ADVICE_H
#define MMPAR_RUN_OUTPUT_DRIVE_ADVICE_H

#include "run/output/warnings.h"
#include "run/setup/solution.h"

/* What the case alone shows. */
void advise_on_drives(Warnings *warnings, const Setup *setup);

/* The ends may have thinned or cooled the gas since the start. The survey needs its extremes. */
void advise_on_final_gradients(Warnings *warnings, const Setup *setup, const Survey *survey);

#endif
