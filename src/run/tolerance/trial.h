/* One run of a sequence: the user's case at a given resolution. All functions are collective. */
#ifndef MMPAR_RUN_TOLERANCE_TRIAL_H
#define MMPAR_RUN_TOLERANCE_TRIAL_H

#include "run/output/interrupts.h"
#include "run/setup/setup.h"
#include "run/tolerance/estimator.h"

/* What the runs of a sequence share. */
typedef struct {
  const Communicator *comm;
  const Invocation *invocation; /* the user's own */
  InitialSource source;
  Interrupts *interrupts;
  Estimator *estimator;
  bool prints;
} TrialCase;

/* Start from zeros. It needs trial_release even after a failure. */
typedef struct {
  Invocation invocation;
  Setup setup;
} Trial;

/* Resolves the case for this resolution. One that mmpar cannot run is bad input. */
bool trial_prepare(const TrialCase *shared, Resolution resolution, Trial *trial, Status *status);

/* With -restart auto, lets a prepared trial go on from the directory's checkpoint if that is its
 * own. A run `with_files` takes only one that it has written with its snapshots. */
bool trial_find_checkpoint(const TrialCase *shared, bool with_files, Trial *trial, Status *status);

/* Runs to the end as the estimator's present run, silently. Its only files are the checkpoints that
 * the options ask for, with the record. If it is asked to stop, it leaves MMPAR_STOPPED. */
bool trial_run(const TrialCase *shared, const Trial *trial, Status *status);

void trial_release(Trial *trial);

#endif
