/* The gas beyond the open ends, as two arrays of a checkpoint. A row is a cell's fields and its
 * g_K. The rows lead away from the mesh, and the last is the far gas. An end without an exterior
 * has none. */
#ifndef MMPAR_IO_CHECKPOINT_EXTERIOR_H
#define MMPAR_IO_CHECKPOINT_EXTERIOR_H

#include "io/archive.h"
#include "parallel/domain.h"

/* Collective. Tells all ranks how many cells lie beyond each end. */
bool exteriors_count(const Domain *domain, long long cells[SIDES], Status *status);

/* For each rank alone. The caller frees the arrays' values, even after a failure. */
bool exteriors_pack(const Domain *domain, const long long cells[SIDES], Array arrays[SIDES],
                    Status *status);

/* Collective. */
bool exteriors_read(Domain *domain, const char *path, const char *label,
                    const long long cells[SIDES], Status *status);

#endif
