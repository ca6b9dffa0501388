/* The options that go with -tolerance. */
#ifndef MMPAR_INPUT_CASE_TOLERANCE_H
#define MMPAR_INPUT_CASE_TOLERANCE_H

#include "input/settings.h"

/* Refuses what -tolerance cannot judge, and gives the case a mesh until the sequence chooses one.
 */
bool case_check_tolerance(Settings *s, const Problem *problem, Status *status);

#endif
