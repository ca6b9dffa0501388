/* -tolerance: runs a case at rising resolutions until its estimated error is small enough.
 *
 * Every choice follows from the results of earlier runs alone. So a restart makes the same choices
 * again, takes finished runs from the record, and goes on with the one that was stopped. */
#ifndef MMPAR_RUN_TOLERANCE_SEQUENCE_H
#define MMPAR_RUN_TOLERANCE_SEQUENCE_H

#include "run/tolerance/runs.h"

/* Collective. The last run with files is the result. If that misses the tolerance, the status says
 * so. The estimator must be zeros. */
bool sequence_run(const TrialCase *shared, RunWithFiles run_with_files, void *context,
                  Status *status);

#endif
