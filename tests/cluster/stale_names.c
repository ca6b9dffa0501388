/* Preloaded into a rank, makes it remember file names as an NFS client does. Once it has opened a
 * draft, that name leads to the same file even after another node has renamed it. Opening a
 * directory makes it forget, unless NOCTO is set, which stands for the mount option of that name.
 */
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static const char draft[] = "checkpoint.h5.part";
static int remembered = -1; /* a descriptor of the file that the draft's name led to */

static int open_really(const char *path, int flags, int mode) {
  return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

static int open_draft(const char *path, int flags, int mode) {
  if (remembered < 0) remembered = open_really(path, O_PATH, 0);
  if (remembered < 0) return open_really(path, flags, mode);
  char same_file[PATH_MAX];
  snprintf(same_file, sizeof same_file, "/proc/self/fd/%d", remembered);
  return open_really(same_file, flags, mode);
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's names are reserved
int open(const char *path, int flags, ...) {
  va_list arguments;
  va_start(arguments, flags);
  const int mode = flags & O_CREAT ? va_arg(arguments, int) : 0;
  va_end(arguments);
  if (strstr(path, draft)) return open_draft(path, flags, mode);

  struct stat info;
  if (remembered >= 0 && !getenv("NOCTO") && stat(path, &info) == 0 && S_ISDIR(info.st_mode)) {
    close(remembered);
    remembered = -1;
  }
  return open_really(path, flags, mode);
}
