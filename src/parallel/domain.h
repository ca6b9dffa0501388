/* The mesh shared out over the ranks, and the exchange of ghost cells. Functions that take a
 * status are collective, except domain_new_slab.
 *
 * Two DMDAs describe it. The partition says who owns what. Ghosts go through the other, which holds
 * only the HALO cells at each end of each rank, with their fields and g_K. An exchange therefore
 * costs the same however many cells a rank has. */
#ifndef MMPAR_PARALLEL_DOMAIN_H
#define MMPAR_PARALLEL_DOMAIN_H

#include "parallel/partition.h"
#include "scheme/exterior.h"

typedef struct GhostExchange GhostExchange;

typedef struct {
  const Communicator *comm;
  const Problem *problem;
  const Scheme *scheme;
  int ranks; /* that own cells. The rest idle, but take part in all that is collective. */
  Partition *partition;
  Slab *slab; /* this rank's cells of the partition; NULL on an idle rank */
  GhostExchange *ghosts;
  Exterior exterior[SIDES]; /* in use only on the rank at an open end */
} Domain;

/* Shares the mesh evenly. All fields are zero. Needs domain_release even after a failure. */
bool domain_new(const Communicator *comm, const Problem *problem, const Scheme *scheme,
                Domain *domain, Status *status);

bool domain_release(Domain *domain, Status *status);

/* Makes an empty slab for this rank's cells of `partition`, or NULL if it has none. */
bool domain_new_slab(const Domain *domain, const Partition *partition, Slab **slab, Status *status);

/* Copies every rank's `own` values, one for each of its cells, into `all` on all ranks. */
bool domain_gather(const Domain *domain, const double own[], double all[], Status *status);

/* Between these two calls the HALO own cells at each end must stay as they are. The second fills
 * all ghost cells, those of the boundary conditions too. */
bool domain_exchange_begin(Domain *domain, Status *status);
bool domain_exchange_end(Domain *domain, Status *status);

static inline bool domain_exchange(Domain *domain, Status *status) {
  if (!domain_exchange_begin(domain, status)) return false;
  return domain_exchange_end(domain, status);
}

/* Whether this rank holds the gas beyond that end of the mesh. */
static inline bool domain_has_exterior(const Domain *domain, Side side) {
  return domain->slab && slab_touches(domain->slab, side) &&
         problem_has_exterior(domain->problem, side);
}

/* Continues the gas beyond the open ends as it is in the last cells. */
void domain_start_exteriors(Domain *domain);

static inline int domain_first(const Domain *domain) {
  return domain->slab ? domain->slab->first : 0;
}

static inline int domain_cells(const Domain *domain) {
  return domain->slab ? domain->slab->cells : 0;
}

static inline int domain_kinetic_cells(const Domain *domain) {
  return domain->slab ? slab_count_kinetic(domain->slab, HALO, slab_end(domain->slab)) : 0;
}

#endif
