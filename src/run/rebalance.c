#include "run/rebalance.h"

#include "parallel/migrate.h"
#include "run/petsc_session.h"

#include <stdlib.h>

bool rebalance_start(Mmpar *m) {
  const Balancer balancer =
      balancer_new(m->problem.mesh.cells, m->domain.ranks, problem_rows(&m->problem));
  m->balancing = (Balancing){balancer, .considered_survey = -1};
  m->balancing.new_cuts = calloc(2 * ((size_t)m->domain.ranks + 1), sizeof(int));
  if (!m->balancing.new_cuts) (void)out_of_memory(&m->status);
  return comm_all_ok(&m->comm, &m->status);
}

long long rebalance_work(const Mmpar *m, Workload workload) {
  return workload.fluid_cells +
         (long long)(m->balancing.balancer.kinetic_cost * (double)workload.block_cells);
}

/* A running mean that a rank's being interrupted cannot throw far. */
static void learn(double *mean, long long nanoseconds, long long cells) {
  if (cells == 0 || nanoseconds <= 0) return;
  const double seconds = 1e-9 * (double)nanoseconds / (double)cells;
  *mean = *mean == 0 || seconds < 0.5 * *mean ? seconds
                                              : 0.97 * *mean + 0.03 * fmin(seconds, 1.5 * *mean);
}

void rebalance_learn_costs(Mmpar *m, Workload workload) {
  Balancing *b = &m->balancing;
  learn(&b->fluid_cell_seconds, workload.fluid_nanoseconds, workload.fluid_cells);
  learn(&b->block_cell_seconds, workload.kinetic_nanoseconds, workload.block_cells);
  if (b->fluid_cell_seconds > 0 && b->block_cell_seconds > 0)
    b->balancer.kinetic_cost = b->block_cell_seconds / b->fluid_cell_seconds;
}

/* On shared cores the time of a move is spent waiting for them, and says nothing of a real run. */
static double move_cost(const Mmpar *m) {
  const Balancing *b = &m->balancing;
  const double expected = balancer_move_cost(&b->balancer);
  if (m->comm.oversubscribed || b->move_seconds == 0 || b->fluid_cell_seconds == 0) return expected;
  return fmin(b->move_seconds / b->fluid_cell_seconds, 10 * expected);
}

static bool move_cells(Mmpar *m) {
  Status *status = &m->status;
  CHECKED(MPI_Barrier(m->comm.mpi)); /* waiting for the slowest rank is no part of the move */
  const double start = wall_clock();
  if (!event_begin(EVENT_REPARTITION, status)) return false;
  const bool moved = domain_migrate(&m->domain, m->balancing.new_cuts, status);
  if (!event_end(EVENT_REPARTITION, status) || !moved) return false;
  double seconds = wall_clock() - start;
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, m->comm.mpi));
  m->balancing.move_seconds = seconds;
  m->progress.repartitions++;
  m->progress.repartition_seconds += seconds;
  return true;
}

bool rebalance_if_due(Mmpar *m, double steps_left) {
  Balancing *b = &m->balancing;
  const bool has_exterior =
      problem_has_exterior(&m->problem, LEFT) || problem_has_exterior(&m->problem, RIGHT);
  const bool can_change = setting_is_on(&m->settings.balance) &&
                          (m->problem.model == MODEL_HYBRID || has_exterior) && m->domain.ranks > 1;
  if (!can_change || b->considered_survey == b->balancer.observed_at) return true;
  b->considered_survey = b->balancer.observed_at;
  const Horizon horizon = {(double)m->progress.step, SURVEY_STEPS, steps_left, move_cost(m)};
  int *cuts = b->new_cuts + m->domain.ranks + 1;
  partition_cuts(m->domain.partition, m->domain.ranks, cuts);
  return !balancer_plan(&b->balancer, cuts, horizon, b->new_cuts) || move_cells(m);
}
