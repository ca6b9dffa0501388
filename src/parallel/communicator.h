/* A simulation's MPI communicator, and the collective operations that all layers use. */
#ifndef MMPAR_PARALLEL_COMMUNICATOR_H
#define MMPAR_PARALLEL_COMMUNICATOR_H

#include "status/status.h"

#include <mpi.h>
#include <stddef.h>

typedef struct {
  MPI_Comm mpi; /* a duplicate that returns its errors */
  int rank, size;
  int ranks_on_node;   /* that share this rank's memory */
  bool oversubscribed; /* some node has more ranks than cores */
} Communicator;

/* In a function that returns bool and has a `status`: makes an MPI or PETSc call, and returns false
 * if it fails. The other ranks cannot be told, so the code is MMPAR_BROKEN. */
#define CHECKED(call)                                                                              \
  do {                                                                                             \
    if (!call_succeeded((int)(call), #call, status)) return false;                                 \
  } while (0)

bool call_succeeded(int code, const char *call, Status *status);

/* All functions below are collective. */

bool comm_new(MPI_Comm parent, Communicator *comm, Status *status);
bool comm_release(Communicator *comm, Status *status);

/* Gives all ranks the error of the lowest rank that has one. Returns whether none had. Work that
 * can fail on some ranks only is followed by this call, so that the others never wait in vain. */
bool comm_all_ok(const Communicator *comm, Status *status);

/* Copies `size` bytes from rank 0. */
bool comm_broadcast(const Communicator *comm, void *bytes, size_t size, Status *status);

/* Copies an array from rank 0, whose size only that rank knows. The others allocate it. */
bool comm_broadcast_new(const Communicator *comm, void **bytes, size_t *size, Status *status);

/* The sum of `count` on the ranks before this one, and on all. */
bool comm_prefix_sum(const Communicator *comm, long long count, long long *before, long long *total,
                     Status *status);

/* The sum of all ranks' values, with the same bits however they are shared out. */
bool comm_reproducible_sum(const Communicator *comm, const double *values, int count, double *sum,
                           Status *status);

#endif
