/* probes.csv: a row for each probe and step. It is too long to be written anew or to go into a
 * checkpoint, so it only ever grows, and a checkpoint holds how far it had got. For one rank only.
 */
#ifndef MMPAR_IO_PROBE_FILE_H
#define MMPAR_IO_PROBE_FILE_H

#include "io/directory.h"
#include "scheme/probe.h"

#define PROBES_FILE "probes.csv"

/* The start of the file that a run has written. All zeros for none of it. */
typedef struct {
  long long bytes, checksum;
} ProbeMark;

/* Start from zeros. */
typedef struct {
  Path path;
  FILE *stream; /* NULL unless it is open */
  ProbeMark mark;
} ProbeFile;

/* Takes over the directory's file for a run that has written up to `mark`. A file that holds more
 * or something else moves to the backup directory, and the run's own part is copied back. If that
 * is not there, the file's mark is zero. */
bool probe_file_take_over(const char *directory, ProbeMark mark, BackupDirectory *backup,
                          ProbeFile *file, Status *status);

/* Readies a file that was taken over for more rows. An empty one gets its heading. */
bool probe_file_open(ProbeFile *file, Status *status);

/* An error shows at the next probe_file_flush. */
void probe_file_add(ProbeFile *file, long long step, double time, double x, Reading reading);

/* Hands the rows so far to the system, and if they must be `durable` to the disk. */
bool probe_file_flush(ProbeFile *file, bool durable, Status *status);

/* Reports nothing, so flush first. */
void probe_file_close(ProbeFile *file);

#endif
