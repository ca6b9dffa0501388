#include "parallel/monitor.h"

#include <string.h>

static bool is_earlier(const TimedFault *a, const TimedFault *b) {
  return a->fault.kind != FAULT_NONE && (b->fault.kind == FAULT_NONE || a->step < b->step);
}

static void merge_reports(Report *left, const Report *right) {
  survey_merge(&left->survey, &right->survey);
  left->workload.fluid_nanoseconds += right->workload.fluid_nanoseconds;
  left->workload.kinetic_nanoseconds += right->workload.kinetic_nanoseconds;
  left->workload.fluid_cells += right->workload.fluid_cells;
  left->workload.block_cells += right->workload.block_cells;
  left->workload.work += right->workload.work;
  left->workload.frozen_cells += right->workload.frozen_cells;
  left->workload.kinetic_weight += right->workload.kinetic_weight;
  if (right->most_nanoseconds > left->most_nanoseconds)
    left->most_nanoseconds = right->most_nanoseconds;
  if (right->most_work > left->most_work) left->most_work = right->most_work;
  for (Side side = LEFT; side < SIDES; side++)
    if (right->exterior[side].cells > 0) left->exterior[side] = right->exterior[side];
  if (is_earlier(&right->first_fault, &left->first_fault)) left->first_fault = right->first_fault;
  left->wants_stop |= right->wants_stop;
  left->wants_checkpoint |= right->wants_checkpoint;
}

/* For an operation that does not commute, MPI passes the lower ranks' part first. */
// NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the signature
static void merge_operation(void *lower, void *higher, int *count, MPI_Datatype *type) {
  (void)type;
  for (size_t at = 0; at < (size_t)*count * sizeof(Report); at += sizeof(Report)) {
    Report left, right;
    memcpy(&left, (char *)lower + at, sizeof left);
    memcpy(&right, (char *)higher + at, sizeof right);
    merge_reports(&left, &right);
    memcpy((char *)higher + at, &left, sizeof left);
  }
}

bool monitor_new(const Communicator *comm, Monitor *monitor, Status *status) {
  *monitor = (Monitor){.comm = comm};
  CHECKED(MPI_Type_contiguous(sizeof(Report), MPI_BYTE, &monitor->type));
  CHECKED(MPI_Type_commit(&monitor->type));
  CHECKED(MPI_Op_create(merge_operation, false, &monitor->merge));
  monitor->ready = true;
  return true;
}

bool monitor_release(Monitor *monitor, Status *status) {
  if (!monitor->ready) return true;
  if (monitor->pending && !monitor_collect(monitor, status)) return false;
  monitor->ready = false;
  CHECKED(MPI_Op_free(&monitor->merge));
  CHECKED(MPI_Type_free(&monitor->type));
  return true;
}

bool monitor_post(Monitor *monitor, const Report *own, Status *status) {
  monitor->own = *own;
  CHECKED(MPI_Iallreduce(&monitor->own, &monitor->merged, 1, monitor->type, monitor->merge,
                         monitor->comm->mpi, &monitor->request));
  monitor->pending = true;
  return true;
}

bool monitor_collect(Monitor *monitor, Status *status) {
  monitor->pending = false;
  CHECKED(MPI_Wait(&monitor->request, MPI_STATUS_IGNORE));
  return true;
}
