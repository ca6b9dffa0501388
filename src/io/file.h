/* Files that appear whole or not at all: written under a draft name, synced, then renamed. */
#ifndef MMPAR_IO_FILE_H
#define MMPAR_IO_FILE_H

#include "status/status.h"

#include <stdio.h>

enum { PATH_SIZE = 4096 };

typedef struct {
  char text[PATH_SIZE];
} Path;

Path path_in(const char *directory, const char *name);

Path path_draft(const Path *path);

/* Records that `path` could not be written, for the reason in errno. Returns false. */
bool file_failed(const Path *path, Status *status);

/* Makes this node see the file that `path` names now, though another node has just replaced it. */
void file_refresh_name(const char *path);

/* A draft that several processes write, on any nodes. One creates it, empty. All join it before any
 * writes, and leave it when all have written. Then one publishes it.
 *
 * Joining fails if this node does not see the new draft. It returns a descriptor, or -1, which must
 * be given to file_leave_draft in any case. Leaving puts this node's writes on the disk, and fails
 * if any write since joining was lost, through whichever descriptor it went. */
bool file_create_draft(const Path *path, Status *status);
int file_join_draft(const Path *path, Status *status);
bool file_leave_draft(const Path *path, int file, Status *status);

/* Claims disk space for the draft of `path`, so that a full disk shows before any data moves. */
bool file_reserve(const Path *path, size_t bytes, Status *status);

/* Syncs the draft and renames it to `path`. If `status` holds an error, removes it instead. */
bool file_publish(const Path *path, Status *status);

/* Writes a text file through `print`. */
bool file_write_text(const Path *path, void (*print)(FILE *out, const void *content),
                     const void *content, Status *status);

#endif
