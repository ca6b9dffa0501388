#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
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

/* How file systems decline a call that they do not have. */
static bool is_unsupported(int error) {
  return error == EOPNOTSUPP || error == ENOSYS || error == EINVAL;
}

/* Tells whether all that was written to the file is on the disk; if not, errno says why. */
static bool sync_and_close(int file) {
  const int sync_error = fsync(file) == 0 || is_unsupported(errno) ? 0 : errno;
  const bool closed = close(file) == 0;
  if (sync_error) errno = sync_error;
  return closed && !sync_error;
}

static bool sync_path(const char *path) {
  const int file = open(path, O_RDONLY);
  if (file < 0) return false;
  return sync_and_close(file);
}

static Path directory_of(const char *path) {
  Path copy, directory;
  snprintf(copy.text, sizeof copy.text, "%s", path);
  snprintf(directory.text, sizeof directory.text, "%s", dirname(copy.text));
  return directory;
}

/* Opening a directory makes an NFS client ask the server whether it has changed, and if so look its
 * names up anew. If it cannot be opened, the access to the file that follows tells why. */
void file_refresh_name(const char *path) {
  const int directory = open(directory_of(path).text, O_RDONLY | O_DIRECTORY);
  if (directory >= 0) close(directory);
}

/* Removing and exclusive creation go by the name on the server. Truncating would go by the file
 * that this node remembers under it, which may be finished by now. */
bool file_create_draft(const Path *path, Status *status) {
  const Path draft = path_draft(path);
  file_refresh_name(draft.text);
  if (unlink(draft.text) != 0 && errno != ENOENT) return file_failed(path, status);
  const int file = open(draft.text, O_WRONLY | O_CREAT | O_EXCL, 0666);
  if (file < 0 || close(file) != 0) return file_failed(path, status);
  return true;
}

/* A draft's name is used again and again. A node that remembers what it meant last time would find
 * the finished file, and write into that. Unlike the new draft, a finished file is never empty. */
int file_join_draft(const Path *path, Status *status) {
  const Path draft = path_draft(path);
  file_refresh_name(draft.text);
  const int file = open(draft.text, O_RDWR);
  struct stat info;
  if (file < 0 || fstat(file, &info) != 0)
    status_set(status, MMPAR_FAILED,
               "cannot write %s: %s; check the output directory, and that all nodes share it",
               path->text, strerror(errno));
  else if (info.st_size > 0)
    status_set(status, MMPAR_FAILED,
               "cannot write %s: a node sees an older file under the name of its draft; use a "
               "directory that all nodes share, and on NFS one that is not mounted with nocto",
               path->text);
  return file;
}

bool file_leave_draft(const Path *path, int file, Status *status) {
  if (file >= 0 && !sync_and_close(file)) file_failed(path, status);
  return status_ok(status);
}

/* Where a file system has no fallocate, as NFS before 4.2, glibc reads and writes a byte of each
 * block instead. So the draft is opened for reading too, and a full disk may show only at close. */
bool file_reserve(const Path *path, size_t bytes, Status *status) {
  const int file = open(path_draft(path).text, O_RDWR);
  if (file < 0) return file_failed(path, status);
  do errno = posix_fallocate(file, 0, (off_t)bytes);
  while (errno == EINTR);
  /* If no space can be reserved at all, reading the data back still finds a failed write. */
  if (errno && !is_unsupported(errno)) file_failed(path, status);
  if (close(file) != 0) file_failed(path, status);
  return status_ok(status);
}

static bool rename_durably(const Path *draft, const Path *path) {
  if (!sync_path(draft->text)) return false;
  if (rename(draft->text, path->text) != 0) return false;
  return sync_path(directory_of(path->text).text);
}

bool file_publish(const Path *path, Status *status) {
  const Path draft = path_draft(path);
  if (status_ok(status) && !rename_durably(&draft, path)) file_failed(path, status);
  if (!status_ok(status)) unlink(draft.text);
  return status_ok(status);
}

bool file_write_text(const Path *path, void (*print)(FILE *out, const void *content),
                     const void *content, Status *status) {
  if (!file_create_draft(path, status)) return false;
  FILE *out = fopen(path_draft(path).text, "w");
  if (!out) return file_failed(path, status);
  print(out, content);
  const bool printed = !ferror(out);
  if (fclose(out) != 0 || !printed) file_failed(path, status);
  return file_publish(path, status);
}
