/* The output directory: the names of its files, and making way for a new run. For one rank only. */
#ifndef MMPAR_IO_DIRECTORY_H
#define MMPAR_IO_DIRECTORY_H

#include "io/file.h"

#define CHECKPOINT_FILE "checkpoint.h5"
#define FAILURE_FILE "failure.h5"
#define HISTORY_FILE "history.h5"
#define SUMMARY_FILE "summary.json"
#define WALLS_FILE "walls.csv"
#define XDMF_FILE "run.xdmf"
#define SNAPSHOT_FILE_FORMAT "snapshot_%04d.h5"

Path snapshot_path(const char *directory, int index);

/* Checks, without changing anything, that the directory can be made and written. */
bool directory_check(const char *directory, Status *status);

/* Makes the directory and its parents. */
bool directory_make(const char *directory, Status *status);

/* Moves the snapshots numbered `first` and up to a new previous.N inside the directory, and with
 * `everything` mmpar's other files too. Removes mmpar's drafts, and touches nothing else. */
bool directory_archive(const char *directory, int first, bool everything, Status *status);

#endif
