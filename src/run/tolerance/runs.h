/* The runs of a sequence, and the output directory that they take in turn. A run that the record
 * holds is not made again. All functions that take a status are collective. */
#ifndef MMPAR_RUN_TOLERANCE_RUNS_H
#define MMPAR_RUN_TOLERANCE_RUNS_H

#include "io/lock.h"
#include "run/tolerance/trial.h"

/* Runs a trial with all the usual output. It may exchange the trial for another, to be released. */
typedef bool (*RunWithFiles)(void *context, Trial *trial, Status *status);

typedef struct {
  const TrialCase *shared;
  RunWithFiles run_with_files;
  void *context;
  const char *directory; /* NULL if there are no files */
  DirectoryLock lock;
} Runs;

/* Takes the directory for the user's case. With -restart it reads the record there, and otherwise
 * moves all earlier files away. */
bool runs_open(Runs *runs, const Setup *own, Status *status);

/* Saves the record if the status says that the sequence has stopped, and leaves the directory. */
void runs_close(Runs *runs, Status *status);

bool runs_has_ended(const Runs *runs, Resolution resolution);

/* Whether mmpar would run it. Leaves no bad input in the status. */
bool runs_is_possible(Runs *runs, Resolution resolution, Status *status);

/* Makes the run, as the estimator's present one. */
bool runs_make(Runs *runs, Resolution resolution, bool with_files, Status *status);

/* Makes it without files, unless it has ended already. */
bool runs_obtain(Runs *runs, Resolution resolution, Status *status);

/* Removes the files of the run just made, which the sequence must improve on. */
bool runs_discard_files(Runs *runs, Status *status);

#endif
