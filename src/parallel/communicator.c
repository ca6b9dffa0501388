#include "parallel/communicator.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>

bool call_succeeded(int code, const char *call, Status *status) {
  if (code == 0) return true;
  *status = (Status){0};
  status_set(status, MMPAR_BROKEN, "%s failed with error %d; check the MPI and PETSc installation",
             call, code);
  return false;
}

/* Counts the ranks on this node, and the cores that any of them may run on. */
static bool inspect_node(Communicator *comm, Status *status) {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) CPU_ZERO(&cores);
  MPI_Comm node;
  CHECKED(MPI_Comm_split_type(comm->mpi, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
  CHECKED(MPI_Comm_size(node, &comm->ranks_on_node));
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &cores, sizeof cores, MPI_BYTE, MPI_BOR, node));
  CHECKED(MPI_Comm_free(&node));
  int crowded = CPU_COUNT(&cores) > 0 && comm->ranks_on_node > CPU_COUNT(&cores);
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &crowded, 1, MPI_INT, MPI_LOR, comm->mpi));
  comm->oversubscribed = crowded;
  return true;
}

bool comm_new(MPI_Comm parent, Communicator *comm, Status *status) {
  *comm = (Communicator){.mpi = MPI_COMM_NULL};
  int initialised;
  CHECKED(MPI_Initialized(&initialised));
  if (!initialised || parent == MPI_COMM_NULL)
    return bad_input(status,
                     "mmpar needs MPI to be initialised, and a communicator that is not null");
  CHECKED(MPI_Comm_dup(parent, &comm->mpi));
  CHECKED(MPI_Comm_set_errhandler(comm->mpi, MPI_ERRORS_RETURN));
  CHECKED(MPI_Comm_rank(comm->mpi, &comm->rank));
  CHECKED(MPI_Comm_size(comm->mpi, &comm->size));
  return inspect_node(comm, status);
}

bool comm_release(Communicator *comm, Status *status) {
  if (comm->mpi != MPI_COMM_NULL) CHECKED(MPI_Comm_free(&comm->mpi));
  return true;
}

bool comm_all_ok(const Communicator *comm, Status *status) {
  if (status->code == MMPAR_BROKEN) return false;
  int first = status_ok(status) ? comm->size : comm->rank;
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm->mpi));
  if (first == comm->size) return true;
  CHECKED(MPI_Bcast(status, sizeof *status, MPI_BYTE, first, comm->mpi));
  return false;
}

bool comm_broadcast(const Communicator *comm, void *bytes, size_t size, Status *status) {
  const size_t most = 1 << 30; /* MPI counts in int */
  for (size_t done = 0; done < size; done += most)
    CHECKED(MPI_Bcast((char *)bytes + done, (int)(size - done < most ? size - done : most),
                      MPI_BYTE, 0, comm->mpi));
  return true;
}

bool comm_broadcast_new(const Communicator *comm, void **bytes, size_t *size, Status *status) {
  if (!comm_broadcast(comm, size, sizeof *size, status)) return false;
  if (comm->rank != 0) {
    *bytes = malloc(*size + 1);
    if (!*bytes) (void)out_of_memory(status);
  }
  if (!comm_all_ok(comm, status)) return false;
  return comm_broadcast(comm, *bytes, *size, status);
}

bool comm_prefix_sum(const Communicator *comm, long long count, long long *before, long long *total,
                     Status *status) {
  CHECKED(MPI_Scan(&count, before, 1, MPI_LONG_LONG, MPI_SUM, comm->mpi));
  CHECKED(MPI_Allreduce(&count, total, 1, MPI_LONG_LONG, MPI_SUM, comm->mpi));
  *before -= count;
  return true;
}

/* Each value is cut into two 31-bit integers on a scale common to all, and integers add exactly. */
bool comm_reproducible_sum(const Communicator *comm, const double *values, int count, double *sum,
                           Status *status) {
  double largest = 0;
  for (int k = 0; k < count; k++) {
    const double size = isfinite(values[k]) ? fabs(values[k]) : HUGE_VAL;
    if (size > largest) largest = size;
  }
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE, MPI_MAX, comm->mpi));
  *sum = isfinite(largest) ? 0 : NAN;
  if (largest < 1e-280 || !isfinite(largest)) return true; /* the scale would overflow */
  const double scale = ldexp(1, 30 - ilogb(largest));
  long long parts[2] = {0, 0};
  for (int k = 0; k < count; k++) {
    const long long high = (long long)(values[k] * scale);
    parts[0] += high;
    parts[1] += (long long)((values[k] * scale - (double)high) * 0x1p31);
  }
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, parts, 2, MPI_LONG_LONG, MPI_SUM, comm->mpi));
  *sum = ((double)parts[0] + (double)parts[1] * 0x1p-31) / scale;
  return true;
}
