/* Feeding the balancer with measured costs, and carrying out its plans. */
#ifndef MMPAR_RUN_REBALANCE_H
#define MMPAR_RUN_REBALANCE_H

#include "run/simulation.h"

/* Collective. */
bool rebalance_start(Mmpar *m);

/* The work that an workload stands for, in steps of one fluid cell. */
long long rebalance_work(const Mmpar *m, Workload workload);

/* Updates what a kinetic cell costs from the workload of all ranks. */
void rebalance_learn_costs(Mmpar *m, Workload workload);

/* Collective, but it communicates only if it moves cells. Call before each burst. */
bool rebalance_if_due(Mmpar *m, double steps_left);

#endif
