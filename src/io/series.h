/* The snapshots that a run has written so far. Rank 0 keeps them. */
#ifndef MMPAR_IO_SERIES_H
#define MMPAR_IO_SERIES_H

#include "status/status.h"

/* Start from zeros. */
typedef struct {
  int count, capacity;
  double *time;        /* NaN for a snapshot that is not in the output directory */
  double *fingerprint; /* see snapshot_fingerprint; 0 where it is not known */
} Series;

/* Sets the number of snapshots. Those that it adds have neither time nor fingerprint. */
bool series_resize(Series *series, int count, Status *status);

void series_release(Series *series);

#endif
