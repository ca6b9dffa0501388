#include "io/lock.h"

#include "io/directory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_FILE ".mmpar.lock"

/* Process ids are used again, but not with the same time of birth. */
typedef struct {
  char text[320]; /* "process ID on HOST, born at TICKS\n", or "" */
} ProcessName;

/* The name of a process of this host, or "" if it is dead. proc(5) describes the file. */
static ProcessName name_of_process(long id) {
  char path[64], line[1024] = "", host[256] = "", state = 'X', birth[24];
  snprintf(path, sizeof path, "/proc/%ld/stat", id);
  FILE *file = fopen(path, "re");
  const char *fields = file && fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
  if (file) fclose(file);
  const char *const state_and_birth =
      ") %c %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %23s";
  ProcessName name = {""};
  if (!fields || sscanf(fields, state_and_birth, &state, birth) != 2 || strchr("ZX", state))
    return name;
  if (gethostname(host, sizeof host - 1) != 0) return name;
  snprintf(name.text, sizeof name.text, "process %ld on %s, born at %s\n", id, host, birth);
  return name;
}

static ProcessName read_owner(int file) {
  ProcessName owner = {""};
  if (pread(file, owner.text, sizeof owner.text - 1, 0) < 0) *owner.text = 0;
  return owner;
}

/* The run goes ahead even if this fails, as on a full disk. */
static bool write_owner(int file) {
  const ProcessName self = name_of_process(getpid());
  if (ftruncate(file, 0) != 0) return false;
  return pwrite(file, self.text, strlen(self.text), 0) >= 0;
}

static bool owner_lives_on_this_host(int file) {
  /* A run that has only just made the file gets a second to enter its name. */
  ProcessName owner = read_owner(file);
  for (int wait = 0; wait < 100 && !*owner.text; wait++) {
    usleep(10000);
    owner = read_owner(file);
  }
  const long id = strtol(owner.text + strcspn(owner.text, " "), NULL, 10);
  return *owner.text && strcmp(owner.text, name_of_process(id).text) == 0;
}

static bool is_in_use(int file, bool is_new) {
  if (flock(file, LOCK_EX | LOCK_NB) == 0) return false;
  if (errno == EWOULDBLOCK) return true;
  return !is_new && owner_lives_on_this_host(file);
}

/* NFS locks only files that are open for writing, which another user's may not allow. */
static int open_lock_file(const char *path, bool *is_new) {
  int file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  *is_new = file >= 0;
  if (file >= 0 || errno != EEXIST) return file;
  file = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
  return file < 0 && errno == EACCES ? open(path, O_RDONLY | O_NOFOLLOW | O_CLOEXEC) : file;
}

static bool is_at_path(int file, const char *path) {
  struct stat opened, named;
  return fstat(file, &opened) == 0 && stat(path, &named) == 0 && opened.st_dev == named.st_dev &&
         opened.st_ino == named.st_ino;
}

static bool refuse_second_run(const char *directory, int file, Status *status) {
  const ProcessName owner = read_owner(file);
  return bad_input(status,
                   "-output %.900s is in use by another run%s%.*s; wait for its end, or choose "
                   "another directory",
                   directory, *owner.text ? ", " : "", (int)strcspn(owner.text, ","), owner.text);
}

bool lock_acquire(const char *directory, DirectoryLock *lock, Status *status) {
  lock->path = path_in(directory, LOCK_FILE);
  /* A run that ends removes the file, perhaps between its opening and its locking here. */
  enum { ATTEMPTS = 10 }; /* each failure takes another run that ends at that very moment */
  for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
    bool is_new;
    lock->file = open_lock_file(lock->path.text, &is_new);
    if (lock->file < 0) return directory_refuse(directory, lock->path.text, status);
    if (is_in_use(lock->file, is_new)) {
      refuse_second_run(directory, lock->file, status);
      close(lock->file);
      return false;
    }
    if (is_at_path(lock->file, lock->path.text)) {
      lock->is_held = true;
      (void)write_owner(lock->file);
      return true;
    }
    close(lock->file);
  }
  errno = ESTALE;
  return directory_refuse(directory, lock->path.text, status);
}

void lock_release(DirectoryLock *lock) {
  if (!lock->is_held) return;
  if (is_at_path(lock->file, lock->path.text)) unlink(lock->path.text);
  close(lock->file);
  lock->is_held = false;
}
