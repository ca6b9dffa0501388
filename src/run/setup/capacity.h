/* Whether a case fits the indices and the machine. */
#ifndef MMPAR_RUN_SETUP_CAPACITY_H
#define MMPAR_RUN_SETUP_CAPACITY_H

#include "input/settings.h"
#include "parallel/communicator.h"

/* In bytes, over all ranks. */
typedef struct {
  double needed, available;
} MemoryBudget;

/* The bytes that the mesh needs over all ranks, output included, with this share of it kinetic. */
double capacity_bytes(const Problem *problem, double kinetic_share);

/* Collective. Refuses a case that is too large. A dry run is not refused for its memory, as it may
 * be meant for another machine. */
bool capacity_check(const Communicator *comm, const Settings *settings, const Problem *problem,
                    MemoryBudget *memory, Status *status);

/* Collective. The same before the velocity grid is known: it goes by the smallest one possible. */
bool capacity_check_least(const Communicator *comm, const Settings *settings,
                          const Problem *problem, Status *status);

#endif
