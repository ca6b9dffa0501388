/* Moving cells to new owners. */
#ifndef MMPAR_PARALLEL_MIGRATE_H
#define MMPAR_PARALLEL_MIGRATE_H

#include "parallel/domain.h"

/* Collective. Afterwards the domain has the partition of `cuts`, and valid ghosts. Each cell goes
 * straight from its old owner to its new one. If memory runs out, the domain stays as it was. */
bool domain_migrate(Domain *domain, const int cuts[], Status *status);

#endif
