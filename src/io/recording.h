/* A run's snapshots, probes and summary in memory, whole on every rank. */
#ifndef MMPAR_IO_RECORDING_H
#define MMPAR_IO_RECORDING_H

#include "io/archive.h"
#include "mmpar/results.h"
#include "scheme/probe.h"

enum { PROBE_COLUMNS = 2 + PROBE_VALUES }; /* time and x come first */

/* Start from zeros. It owns the values. Names and units are borrowed, and must be constants. */
typedef struct {
  int snapshot_count, snapshot_capacity;
  MmparSnapshot *snapshots;
  long long probe_capacity;
  MmparDataset probe_columns[PROBE_COLUMNS];
  char *summary;
} Recording;

/* Collective. Gathers the arrays, whose rows the ranks hold in the order of the ranks, as the last
 * snapshot. It takes the place of a last one of the same time. */
bool recording_add_snapshot(const Communicator *comm, Recording *recording, double time,
                            long long step, Contents contents, Status *status);

/* For one rank. Adds to the last snapshot, and takes over the values, which are from malloc. */
bool recording_add_dataset(Recording *recording, MmparDataset dataset, Status *status);

/* That of the last snapshot with this name, or NULL. Valid until the recording changes. */
const MmparDataset *recording_find(const Recording *recording, const char *name);

/* For one rank. */
bool recording_add_probe(Recording *recording, double time, double x, Reading reading,
                         Status *status);

/* Collective. Keeps what rank 0 prints as the summary. */
bool recording_set_summary(const Communicator *comm, Recording *recording,
                           void (*print)(FILE *out, const void *content), const void *content,
                           Status *status);

/* Valid until the recording changes. */
MmparResults recording_results(const Recording *recording);

/* Leaves it empty, and ready for another run. */
void recording_release(Recording *recording);

#endif
