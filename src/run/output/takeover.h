/* Which files in the output directory belong to a run. For rank 0 only.
 *
 * A file is the run's own only if it proves so: a snapshot by its fingerprint, which the run's
 * checkpoints list, and a checkpoint or summary by the checkpoint's id. All others of mmpar's files
 * go to previous.N, so that none is overwritten or passed off as this run's. */
#ifndef MMPAR_RUN_OUTPUT_TAKEOVER_H
#define MMPAR_RUN_OUTPUT_TAKEOVER_H

#include "io/checkpoint.h"
#include "io/directory.h"

/* What a run knows of its past. */
typedef struct {
  Progress *progress;
  Series *series;
  long long checkpoint_id; /* of the one that it last read or wrote */
  const char *options;     /* resolved */
  bool is_in_sequence;     /* of -tolerance, whose record stays */
} RunRecord;

/* Moves away the files that are not the run's, and enters the times of its snapshots in the series.
 * A killed run may have left snapshots that are later than its checkpoint. Those stay for now if
 * this run may come to write the same. *has_checkpoint tells whether the run's own is there. */
bool takeover_directory(const char *directory, RunRecord run, BackupDirectory *backup,
                        bool *has_checkpoint, Status *status);

/* Moves away the snapshots numbered `first` and up. */
bool takeover_snapshots_from(const char *directory, int first, BackupDirectory *backup,
                             Status *status);

#endif
