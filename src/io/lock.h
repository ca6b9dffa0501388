/* Keeping a second run out of an output directory. For one rank only.
 *
 * The lock is the system's, on a file in the directory, so it ends with its process however that
 * ends. The file also names the process. Where a file system has no locks, that name still keeps
 * out a second run on the same host. */
#ifndef MMPAR_IO_LOCK_H
#define MMPAR_IO_LOCK_H

#include "io/file.h"

/* Start from zeros. */
typedef struct {
  bool is_held;
  int file;
  Path path;
} DirectoryLock;

/* Refuses, as bad input and without changing a file, a directory that is in use. */
bool lock_acquire(const char *directory, DirectoryLock *lock, Status *status);

/* Removes the file. Also takes a lock that is not held. */
void lock_release(DirectoryLock *lock);

#endif
