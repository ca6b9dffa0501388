/* Checkpoints: all that a run needs to go on with the same bits, in global cell order.
 * docs/output.md gives the format. */
#ifndef MMPAR_IO_CHECKPOINT_H
#define MMPAR_IO_CHECKPOINT_H

#include "io/checkpoint_header.h"
#include "io/history.h"
#include "io/series.h"
#include "parallel/domain.h"

/* What rank 0 keeps of a run's past. */
typedef struct {
  History *history;
  Series *series;
} Records;

/* The functions below are collective. `label` names the file in messages. */

/* Sets *id to that of the new checkpoint, if it succeeds. */
bool checkpoint_write(const Domain *domain, const Path *path, const Progress *progress,
                      const char *options, Records records, long long *id, Status *status);

/* Fills a new domain, whose ghosts are then not valid yet, and the records. */
bool checkpoint_read_cells(Domain *domain, const char *path, const char *label,
                           const CheckpointHeader *header, Records records, Status *status);

#endif
