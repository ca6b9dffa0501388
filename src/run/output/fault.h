/* The error message for a cell that a step has failed on. */
#ifndef MMPAR_RUN_OUTPUT_FAULT_H
#define MMPAR_RUN_OUTPUT_FAULT_H

#include "parallel/monitor.h"

/* Records the fault as an error, and returns false. */
bool fault_explain(const Problem *problem, const TimedFault *first, Status *status);

#endif
