#include "run/march/rebalance.h"

#include "parallel/migrate.h"
#include "parallel/timing.h"

#include <stdlib.h>

/* Timings are noisy, so a cost is their mean over about the last thirty reports. */
static const double SAMPLE_WEIGHT = 0.03;

/* An interrupted rank only ever takes longer. So a sample counts as at most SAMPLE_CAP times the
 * mean, and one below RESTART_SHARE of it shows that the mean was wrong. */
static const double SAMPLE_CAP = 1.5, RESTART_SHARE = 0.5;

/* One interrupted move must not forbid all later ones, so it counts as at most this many expected
 * ones. */
static const double MOVE_CAP = 10;

/* Kinetic zones move, waves spread into quiet gas, and the gas beyond an open end grows. */
static bool work_can_change(const Problem *problem) {
  return problem->model != MODEL_KINETIC || problem_has_exterior(problem, LEFT) ||
         problem_has_exterior(problem, RIGHT);
}

/* Until costs are measured, a row of Boltzmann's operator counts as this many of a model's. */
enum { BOLTZMANN_ROW_COST = 3 };

static int weighted_rows(const Problem *problem) {
  return problem_rows(problem) *
         (problem->collision == COLLISION_BOLTZMANN ? BOLTZMANN_ROW_COST : 1);
}

bool rebalancer_new(const Settings *settings, const Domain *domain, Rebalancer *rebalancer,
                    Status *status) {
  const Problem *problem = domain->problem;
  *rebalancer = (Rebalancer){
      .balancer = balancer_new(problem->mesh.cells, domain->ranks, weighted_rows(problem)),
      .is_on = setting_is_on(&settings->balance) && domain->ranks > 1 && work_can_change(problem),
      .considered_survey = -1,
      .cuts = calloc((size_t)domain->ranks + 1, sizeof(int)),
      .new_cuts = calloc((size_t)domain->ranks + 1, sizeof(int))};
  if (!rebalancer->cuts || !rebalancer->new_cuts) (void)out_of_memory(status);
  return comm_all_ok(domain->comm, status);
}

void rebalancer_release(Rebalancer *rebalancer) {
  free(rebalancer->cuts);
  free(rebalancer->new_cuts);
  *rebalancer = (Rebalancer){0};
}

static long long nanoseconds_of(const Workload *workload) {
  return workload->fluid_nanoseconds + workload->kinetic_nanoseconds;
}

void rebalancer_weigh(const Rebalancer *rebalancer, Report *report) {
  Workload *own = &report->workload;
  own->work =
      own->fluid_cells + (long long)(rebalancer->balancer.kinetic_cost * (double)own->block_cells);
  report->most_work = own->work;
  report->most_nanoseconds = nanoseconds_of(own);
}

static void update_mean(double *mean, long long nanoseconds, long long cells) {
  if (cells == 0 || nanoseconds <= 0) return;
  const double sample = 1e-9 * (double)nanoseconds / (double)cells;
  if (*mean == 0 || sample < RESTART_SHARE * *mean)
    *mean = sample;
  else
    *mean += SAMPLE_WEIGHT * (fmin(sample, SAMPLE_CAP * *mean) - *mean);
}

void rebalancer_take_workload(Rebalancer *rebalancer, const Report *report, Progress *progress) {
  const Workload *all = &report->workload;
  CellCosts *costs = &rebalancer->costs;
  update_mean(&costs->fluid_seconds, all->fluid_nanoseconds, all->fluid_cells);
  update_mean(&costs->kinetic_seconds, all->kinetic_nanoseconds, all->block_cells);
  if (costs->fluid_seconds > 0 && costs->kinetic_seconds > 0)
    rebalancer->balancer.kinetic_cost = costs->kinetic_seconds / costs->fluid_seconds;

  const double ranks = rebalancer->balancer.ranks;
  progress->kinetic_weight += all->kinetic_weight;
  progress->mean_compute_seconds += 1e-9 * (double)nanoseconds_of(all) / ranks;
  progress->most_compute_seconds += 1e-9 * (double)report->most_nanoseconds;
  progress->mean_work += (double)all->work / ranks;
  progress->most_work += (double)report->most_work;
}

void rebalancer_take_survey(Rebalancer *rebalancer, const Report *report) {
  balancer_observe(&rebalancer->balancer, &report->survey.zones, report->survey.disturbed,
                   report->step);
  balancer_observe_exteriors(&rebalancer->balancer, report->exterior);
}

/* On shared cores the time of a move is spent waiting for them, and says nothing of a real run. */
static double move_cost(const Rebalancer *rebalancer, bool oversubscribed) {
  const double expected = balancer_move_cost(&rebalancer->balancer);
  const double cell_seconds = rebalancer->costs.fluid_seconds;
  if (oversubscribed || rebalancer->move_seconds == 0 || cell_seconds == 0) return expected;
  return fmin(rebalancer->move_seconds / cell_seconds, MOVE_CAP * expected);
}

/* Sets *seconds to the time that the slowest rank took. */
static bool move_cells(Domain *domain, const int cuts[], double *seconds, Status *status) {
  CHECKED(MPI_Barrier(domain->comm->mpi)); /* waiting for the slowest rank is no part of the move */
  const double start = wall_clock();
  if (!event_begin(EVENT_REPARTITION, status)) return false;
  domain_migrate(domain, cuts, status);
  event_end(EVENT_REPARTITION, status);
  if (!status_ok(status)) return false;
  *seconds = wall_clock() - start;
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, seconds, 1, MPI_DOUBLE, MPI_MAX, domain->comm->mpi));
  return true;
}

bool rebalancer_move_if_due(Rebalancer *rebalancer, Domain *domain, Progress *progress,
                            double steps_left, Status *status) {
  Balancer *balancer = &rebalancer->balancer;
  if (!rebalancer->is_on || rebalancer->considered_survey == balancer->observed_at) return true;
  rebalancer->considered_survey = balancer->observed_at;
  const Horizon horizon = {(double)progress->step, SURVEY_STEPS, steps_left,
                           move_cost(rebalancer, domain->comm->oversubscribed)};
  partition_cuts(domain->partition, domain->ranks, rebalancer->cuts);
  if (!balancer_plan(balancer, rebalancer->cuts, horizon, rebalancer->new_cuts)) return true;
  if (!move_cells(domain, rebalancer->new_cuts, &rebalancer->move_seconds, status)) return false;
  progress->repartitions++;
  progress->repartition_seconds += rebalancer->move_seconds;
  return true;
}
