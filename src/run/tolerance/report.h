/* The estimated error in the summary and in the closing lines. Both do nothing without an
 * estimator, or before its present run has ended. */
#ifndef MMPAR_RUN_TOLERANCE_REPORT_H
#define MMPAR_RUN_TOLERANCE_REPORT_H

#include "io/json.h"
#include "run/setup/setup.h"

void report_estimate_in_summary(Json *json, const Setup *setup);

/* For rank 0. */
void report_estimate_on_console(const Setup *setup);

#endif
