#include "io/directory.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

Path snapshot_path(const char *directory, int index) {
  char name[32];
  snprintf(name, sizeof name, SNAPSHOT_FILE_FORMAT, index);
  return path_in(directory, name);
}

bool directory_refuse(const char *directory, const char *part, Status *status) {
  return bad_input(status, "-output %.900s cannot be written: %.900s: %s; choose another directory",
                   directory, part, strerror(errno));
}

/* Leaves room in a Path for previous.N and the name of a draft. */
enum { DIRECTORY_MAX_BYTES = PATH_SIZE - 100 };

bool directory_check(const char *directory, Status *status) {
  if (strlen(directory) > DIRECTORY_MAX_BYTES)
    return bad_input(status, "-output is longer than the limit of %d bytes", DIRECTORY_MAX_BYTES);
  Path part;
  snprintf(part.text, sizeof part.text, "%s%s", *directory == '/' ? "" : "./", directory);
  struct stat info;
  while (stat(part.text, &info) != 0) { /* goes up to the part that exists */
    char *slash = strrchr(part.text, '/');
    if (errno != ENOENT || !slash || !part.text[1])
      return directory_refuse(directory, part.text, status);
    if (slash == part.text) slash++; /* the root keeps its slash */
    *slash = 0;
  }
  errno = ENOTDIR;
  if (S_ISDIR(info.st_mode) && access(part.text, W_OK | X_OK) == 0) return true;
  return directory_refuse(directory, part.text, status);
}

bool directory_make(const char *directory, Status *status) {
  Path part = path_in(directory, "");
  for (char *slash = strchr(part.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = 0;
    if (mkdir(part.text, 0777) != 0 && errno != EEXIST)
      return directory_refuse(directory, part.text, status);
    *slash = '/';
  }
  return true;
}

enum { NOT_OURS = -2, NOT_A_SNAPSHOT = -1 };

/* The number of the snapshot whose name is the first `length` characters, or one of the above. */
static int classify(const char *name, size_t length) {
  static const char *const others[] = {CHECKPOINT_FILE, FAILURE_FILE, HISTORY_FILE, SEQUENCE_FILE,
                                       SUMMARY_FILE,    WALLS_FILE,   XDMF_FILE};
  for (size_t k = 0; k < sizeof others / sizeof *others; k++)
    if (strlen(others[k]) == length && strncmp(name, others[k], length) == 0) return NOT_A_SNAPSHOT;
  const int index = (int)(strtol(name + strcspn(name, "0123456789"), NULL, 10) % 1000000000);
  char expected[32];
  snprintf(expected, sizeof expected, SNAPSHOT_FILE_FORMAT, index);
  return strlen(expected) == length && strncmp(name, expected, length) == 0 ? index : NOT_OURS;
}

/* Whether the name is that of one of mmpar's files with .part added, or of a scratch file that Open
 * MPI may have left beside such a draft. */
static bool is_draft(const char *name) {
  static const char *const scratch[] = {".data.", ".metadata.", ".locktest."};
  const char *part = strstr(name, ".part");
  if (!part || classify(name, (size_t)(part - name)) == NOT_OURS) return false;
  const char *rest = part + strlen(".part");
  for (size_t k = 0; k < sizeof scratch / sizeof *scratch; k++)
    if (strncmp(rest, scratch[k], strlen(scratch[k])) == 0) return true;
  return !*rest;
}

bool directory_make_backup(const char *directory, BackupDirectory *backup, Status *status) {
  for (int number = 1;; number++) {
    char name[32];
    snprintf(name, sizeof name, "previous.%d", number);
    const Path candidate = path_in(directory, name);
    if (mkdir(candidate.text, 0777) == 0) {
      backup->path = candidate;
      return true;
    }
    if (errno != EEXIST) return file_failed(&candidate, status);
  }
}

static bool has_room_for(const BackupDirectory *backup, const char *name) {
  struct stat info;
  if (!*backup->path.text || stat(backup->path.text, &info) != 0) return false;
  return lstat(path_in(backup->path.text, name).text, &info) != 0;
}

/* Without a backup directory, removes the file. */
static bool move_aside(const char *directory, const char *name, BackupDirectory *backup,
                       Status *status) {
  const Path path = path_in(directory, name);
  if (!backup) {
    if (unlink(path.text) != 0) return file_failed(&path, status);
    return true;
  }
  if (!has_room_for(backup, name) && !directory_make_backup(directory, backup, status))
    return false;
  const Path moved = path_in(backup->path.text, name);
  if (rename(path.text, moved.text) != 0) return file_failed(&moved, status);
  return true;
}

bool directory_set_aside(const char *directory, KeepsFile keeps, const void *context,
                         BackupDirectory *backup, Status *status) {
  /* In alphabetical order the checkpoint goes first, so it never outlives its snapshots. */
  struct dirent **entries;
  const int count = scandir(directory, &entries, NULL, alphasort);
  if (count < 0) {
    const Path path = path_in(directory, "");
    return file_failed(&path, status);
  }
  for (int k = 0; k < count; k++) {
    const char *name = entries[k]->d_name;
    const int index = classify(name, strlen(name));
    if (is_draft(name))
      unlink(path_in(directory, name).text);
    else if (status_ok(status) && index != NOT_OURS && !keeps(name, index, context))
      move_aside(directory, name, backup, status);
    free(entries[k]);
  }
  free(entries);
  return status_ok(status);
}

bool directory_discard(const char *directory, KeepsFile keeps, Status *status) {
  return directory_set_aside(directory, keeps, NULL, NULL, status);
}
