/* Where a run gets its initial state: from a function, a file or the options. A resumed run must
 * have the state that it began with, and takes the checkpoint's word where it has no other. */
#ifndef MMPAR_RUN_SETUP_INITIAL_SOURCE_H
#define MMPAR_RUN_SETUP_INITIAL_SOURCE_H

#include "run/setup/initial_distributions.h"
#include "run/setup/initial_state.h"
#include "run/setup/restart.h"

typedef struct {
  MmparInitialState function;
  void *context;
  MmparDistribution distribution; /* if this has no function either, the options say */
} InitialSource;

/* What reading the state has found beside it. */
typedef struct {
  TableColumns columns;          /* of an -initial_file */
  bool file_is_edited;           /* since the run began */
  long long overridden_checksum; /* of the options whose place the function took, or 0 */
  DistributionNotes distribution;
} InitialNotes;

/* Collective. Fills an empty profile. Afterwards `settings` hold no option of the initial state
 * that had no say in it. */
bool initial_source_read(const Communicator *comm, InitialSource source, const Restart *restart,
                         Settings *settings, const Problem *problem, Profile *profile,
                         InitialNotes *notes, Status *status);

#endif
