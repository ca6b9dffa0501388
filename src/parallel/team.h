/* The ranks of a simulation, and how they agree. */
#ifndef MMPAR_PARALLEL_TEAM_H
#define MMPAR_PARALLEL_TEAM_H

#include "status/status.h"

#include <mpi.h>
#include <stddef.h>

typedef struct {
  MPI_Comm comm; /* a duplicate that returns its errors */
  int rank, size;
  int ranks_on_node;   /* that share this rank's memory */
  bool oversubscribed; /* some node has more ranks than cores */
} Team;

/* In a function that returns bool and has a `status`: makes an MPI or PETSc call, and returns false
 * if it fails. The other ranks cannot be told, so the code is MMPAR_BROKEN. */
#define CHECKED(call)                                                                              \
  do {                                                                                             \
    if (!team_call_succeeded((int)(call), #call, status)) return false;                            \
  } while (0)

bool team_call_succeeded(int code, const char *call, Status *status);

/* All functions below are collective. */

bool team_new(MPI_Comm comm, Team *team, Status *status);
bool team_release(Team *team, Status *status);

/* Gives all ranks the error of the lowest rank that has one. Returns whether none had. Work that
 * can fail on some ranks only is followed by this call, so that the others never wait in vain. */
bool team_agree(const Team *team, Status *status);

/* Copies `size` bytes from rank 0. */
bool team_broadcast(const Team *team, void *bytes, size_t size, Status *status);

/* Copies an array from rank 0, whose size only that rank knows. The others allocate it. */
bool team_broadcast_new(const Team *team, void **bytes, size_t *size, Status *status);

/* The sum of `count` on the ranks before this one, and on all. */
bool team_offset(const Team *team, long long count, long long *before, long long *total,
                 Status *status);

/* The sum of all ranks' values, with the same bits however they are shared out. */
bool team_sum(const Team *team, const double *values, int count, double *sum, Status *status);

#endif
