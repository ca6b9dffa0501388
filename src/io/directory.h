/* The output directory: the names of its files, and making way for a new run. For one rank only. */
#ifndef MMPAR_IO_DIRECTORY_H
#define MMPAR_IO_DIRECTORY_H

#include "io/file.h"

#define CHECKPOINT_FILE "checkpoint.h5"
#define FAILURE_FILE "failure.h5"
#define HISTORY_FILE "history.h5"
#define SEQUENCE_FILE "sequence.h5"
#define SUMMARY_FILE "summary.json"
#define WALLS_FILE "walls.csv"
#define XDMF_FILE "run.xdmf"
#define SNAPSHOT_FILE_FORMAT "snapshot_%04d.h5"

Path snapshot_path(const char *directory, int index);

/* Checks, without changing anything, that the directory can be made and written. */
bool directory_check(const char *directory, Status *status);

/* Makes the directory and its parents. */
bool directory_make(const char *directory, Status *status);

/* Records as bad input that `part` of the directory cannot be written, for the reason in errno. */
bool directory_refuse(const char *directory, const char *part, Status *status);

/* The previous.N that takes the files of earlier runs, made when needed. Start from zeros. */
typedef struct {
  Path path;
} BackupDirectory;

/* Makes the first previous.N that is free the backup directory. */
bool directory_make_backup(const char *directory, BackupDirectory *backup, Status *status);

/* `snapshot` is the file's number if it is a snapshot, and otherwise negative. */
typedef bool (*KeepsFile)(const char *name, int snapshot, const void *context);

/* Moves those of mmpar's files that are not to be kept to previous.N inside the directory. Removes
 * mmpar's drafts, and touches nothing else. */
bool directory_set_aside(const char *directory, KeepsFile keeps, const void *context,
                         BackupDirectory *backup, Status *status);

/* As directory_set_aside, but removes the files. */
bool directory_discard(const char *directory, KeepsFile keeps, Status *status);

#endif
