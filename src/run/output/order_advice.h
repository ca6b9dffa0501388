/* What a run says when the gas has outgrown the order of Boltzmann's operator. */
#ifndef MMPAR_RUN_OUTPUT_ORDER_ADVICE_H
#define MMPAR_RUN_OUTPUT_ORDER_ADVICE_H

#include "physics/boltzmann/resolution.h"
#include "run/output/warnings.h"
#include "scheme/problem.h"
#include "status/status.h"

/* Does nothing with other collisions. */
void advise_on_order(Warnings *warnings, const Problem *problem, OrderDemand demand);

/* Fails a run that the operator has made unstable. `frozen_cells` are those of all steps so far. */
bool order_check_stability(const Problem *problem, OrderDemand demand, long long frozen_cells,
                           Status *status);

#endif
