/* run.xdmf: the snapshots as a time series for ParaView. For one rank only. */
#ifndef MMPAR_IO_XDMF_H
#define MMPAR_IO_XDMF_H

#include "scheme/problem.h"
#include "status/status.h"

/* The times of snapshots 0, 1, ...; NaN for one that is not in the directory. Start from zeros. */
typedef struct {
  double *time;
  int count, capacity;
} Series;

bool series_set(Series *series, int index, double time, Status *status);

void series_release(Series *series);

bool xdmf_write(const char *directory, const Problem *problem, const Series *series,
                Status *status);

#endif
