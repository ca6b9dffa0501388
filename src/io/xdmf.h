/* run.xdmf: the snapshots as a time series for ParaView. For one rank only. */
#ifndef MMPAR_IO_XDMF_H
#define MMPAR_IO_XDMF_H

#include "io/series.h"
#include "scheme/problem.h"

bool xdmf_write(const char *directory, const Problem *problem, const Series *series,
                Status *status);

/* The same for the one snapshot of a mesh with these faces. */
bool xdmf_write_uneven(const char *directory, const Problem *problem, const double face[],
                       Status *status);

#endif
