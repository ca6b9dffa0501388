/* Dynamic load balancing: feeding the balancer with what the ranks report, and carrying out its
 * plans. */
#ifndef MMPAR_RUN_MARCH_REBALANCE_H
#define MMPAR_RUN_MARCH_REBALANCE_H

#include "input/settings.h"
#include "io/checkpoint.h"
#include "parallel/monitor.h"

typedef struct {
  Balancer balancer;
  bool is_on; /* -balance allows it, and the work can change */
  CellCosts costs;
  double move_seconds;         /* of the last repartition, on the slowest rank */
  long long considered_survey; /* the step of the last survey that the balancer was asked about */
  int *cuts, *new_cuts;        /* room for the balancer's question and answer */
} Rebalancer;

/* Collective. Needs rebalancer_release even after a failure. */
bool rebalancer_new(const Settings *settings, const Domain *domain, Rebalancer *rebalancer,
                    Status *status);
void rebalancer_release(Rebalancer *rebalancer);

/* Completes this rank's report with the work that its workload stands for. */
void rebalancer_weigh(const Rebalancer *rebalancer, Report *report);

/* Updates what a kinetic cell costs from the report of all ranks, and adds their work to the
 * statistics of the run. */
void rebalancer_take_workload(Rebalancer *rebalancer, const Report *report, Progress *progress);

/* Learns where the work lies from a report of all ranks that has a survey. */
void rebalancer_take_survey(Rebalancer *rebalancer, const Report *report);

/* Collective, but it communicates only if it moves cells. Call before each burst. */
bool rebalancer_move_if_due(Rebalancer *rebalancer, Domain *domain, Progress *progress,
                            double steps_left, Status *status);

#endif
