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

static bool refuse_directory(const char *directory, const char *part, Status *status) {
  return bad_input(status, "-output %.900s cannot be written: %.900s: %s; choose another directory",
                   directory, part, strerror(errno));
}

bool directory_check(const char *directory, Status *status) {
  if (strlen(directory) > PATH_SIZE - 100)
    return bad_input(status, "-output is longer than the limit of %d bytes", PATH_SIZE - 100);
  Path part;
  snprintf(part.text, sizeof part.text, "%s%s", *directory == '/' ? "" : "./", directory);
  struct stat info;
  while (stat(part.text, &info) != 0) { /* goes up to the part that exists */
    char *slash = strrchr(part.text, '/');
    if (errno != ENOENT || !slash || !part.text[1])
      return refuse_directory(directory, part.text, status);
    slash[slash == part.text] = 0;
  }
  errno = ENOTDIR;
  if (S_ISDIR(info.st_mode) && access(part.text, W_OK | X_OK) == 0) return true;
  return refuse_directory(directory, part.text, status);
}

bool directory_make(const char *directory, Status *status) {
  Path part = path_in(directory, "");
  for (char *slash = part.text; (slash = strchr(slash + 1, '/')); *slash = '/') {
    *slash = 0;
    if (mkdir(part.text, 0777) != 0 && errno != EEXIST)
      return refuse_directory(directory, part.text, status);
  }
  /* Permissions do not tell everything, least of all for root. */
  Path probe = path_in(directory, ".mmpar-XXXXXX");
  const int file = mkstemp(probe.text);
  if (file < 0) return refuse_directory(directory, directory, status);
  close(file);
  unlink(probe.text);
  return true;
}

enum { NOT_OURS = -2, NOT_A_SNAPSHOT = -1 };

/* The number of the snapshot whose name is the first `length` characters, or one of the above. */
static int classify(const char *name, size_t length) {
  static const char *const others[] = {CHECKPOINT_FILE, FAILURE_FILE, HISTORY_FILE,
                                       SUMMARY_FILE,    WALLS_FILE,   XDMF_FILE};
  for (size_t k = 0; k < sizeof others / sizeof *others; k++)
    if (strlen(others[k]) == length && strncmp(name, others[k], length) == 0) return NOT_A_SNAPSHOT;
  const int index = (int)(strtol(name + strcspn(name, "0123456789"), NULL, 10) % 1000000000);
  char expected[32];
  snprintf(expected, sizeof expected, SNAPSHOT_FILE_FORMAT, index);
  return strlen(expected) == length && strncmp(name, expected, length) == 0 ? index : NOT_OURS;
}

static bool make_archive(const char *directory, Path *archive, Status *status) {
  for (int number = 1;; number++) {
    char name[32];
    snprintf(name, sizeof name, "previous.%d", number);
    *archive = path_in(directory, name);
    if (mkdir(archive->text, 0777) == 0) return true;
    if (errno != EEXIST) return file_failed(archive, status);
  }
}

static bool move_to_archive(const char *directory, const char *name, Path *archive,
                            Status *status) {
  if (!*archive->text && !make_archive(directory, archive, status)) return false;
  const Path moved = path_in(archive->text, name);
  return rename(path_in(directory, name).text, moved.text) == 0 || file_failed(&moved, status);
}

bool directory_archive(const char *directory, int first, bool everything, Status *status) {
  /* In alphabetical order the checkpoint goes first, so it never outlives its snapshots. */
  struct dirent **entries;
  const int count = scandir(directory, &entries, NULL, alphasort);
  Path archive = {""};
  if (count < 0) {
    archive = path_in(directory, "");
    return file_failed(&archive, status);
  }
  for (int k = 0; k < count; free(entries[k++])) {
    const char *name = entries[k]->d_name;
    const size_t length = strlen(name);
    const int index = classify(name, length);
    if (length > 5 && strcmp(name + length - 5, ".part") == 0 &&
        classify(name, length - 5) != NOT_OURS)
      unlink(path_in(directory, name).text);
    else if (status_ok(status) && (index >= first || (everything && index == NOT_A_SNAPSHOT)))
      move_to_archive(directory, name, &archive, status);
  }
  free(entries);
  return status_ok(status);
}
