#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <unistd.h>

Path path_in(const char *directory, const char *name) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s/%s", directory, name);
  return path;
}

Path path_draft(const Path *path) {
  Path draft;
  snprintf(draft.text, sizeof draft.text, "%.*s.part", PATH_SIZE - 6, path->text);
  return draft;
}

bool file_failed(const Path *path, Status *status) {
  const bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
  return run_failed(status, "cannot write %s: %s; %s, then resume with -restart auto", path->text,
                    strerror(errno), full ? "free some disk space" : "check the output directory");
}

bool file_reserve(const Path *path, size_t bytes, Status *status) {
  const int file = open(path_draft(path).text, O_WRONLY | O_CREAT, 0666);
  if (file < 0) return file_failed(path, status);
  errno = posix_fallocate(file, 0, (off_t)bytes);
  /* Where a file system cannot reserve space, reading the data back still finds a failed write. */
  if (errno && errno != EOPNOTSUPP && errno != EINVAL) file_failed(path, status);
  if (close(file) != 0) file_failed(path, status);
  return status_ok(status);
}

static bool sync_path(const char *path) {
  const int file = open(path, O_RDONLY);
  if (file < 0) return false;
  const bool synced = fsync(file) == 0 || errno == EINVAL;
  return close(file) == 0 && synced;
}

bool file_publish(const Path *path, Status *status) {
  const Path draft = path_draft(path);
  Path directory = *path;
  if (status_ok(status) && !(sync_path(draft.text) && rename(draft.text, path->text) == 0 &&
                             sync_path(dirname(directory.text))))
    file_failed(path, status);
  if (!status_ok(status)) unlink(draft.text);
  return status_ok(status);
}

bool file_write_text(const Path *path, void (*print)(FILE *out, const void *content),
                     const void *content, Status *status) {
  FILE *out = fopen(path_draft(path).text, "w");
  if (!out) return file_failed(path, status);
  print(out, content);
  const bool printed = !ferror(out);
  if (fclose(out) != 0 || !printed) file_failed(path, status);
  return file_publish(path, status);
}
