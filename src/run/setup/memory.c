#include "run/setup/memory.h"

#include "io/file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* The number after `key` on the first line of a file that starts with it. It is infinite if there
 * is none, as when a limit reads "max". */
static double number_after(const char *path, const char *key) {
  FILE *file = fopen(path, "r");
  if (!file) return HUGE_VAL;
  double number = 0;
  for (char line[PATH_SIZE]; fgets(line, sizeof line, file);) {
    if (strncmp(line, key, strlen(key)) != 0) continue;
    number = strtod(line + strlen(key), NULL);
    break;
  }
  fclose(file);
  return number > 0 ? number : HUGE_VAL;
}

/* getrusage would count what the parent process held before it started mmpar. */
double memory_peak_bytes(void) { return 1024 * number_after("/proc/self/status", "VmHWM:"); }

/* Slurm and containers limit memory through the process's control group, or one above it. Version 1
 * has a tree of groups for each controller, and version 2 one for all; a machine may have both. */
typedef struct {
  const char *file_system;
  const char *controller; /* empty in version 2 */
  const char *limit_file;
} GroupTree;

static const GroupTree version_1 = {"cgroup", "memory", "memory.limit_in_bytes"};
static const GroupTree version_2 = {"cgroup2", "", "memory.max"};

/* Whether a list with commas has this item. Uses the list up. */
static bool lists(char *list, const char *item) {
  while (list)
    if (strcmp(strsep(&list, ","), item) == 0) return true;
  return false;
}

/* The lines of /proc/self/cgroup read "4:memory:/slurm/job_7", and in version 2 "0::/job_7". */
static bool find_own_group(const GroupTree *tree, Path *group) {
  FILE *file = fopen("/proc/self/cgroup", "r");
  if (!file) return false;
  bool found = false;
  for (char line[PATH_SIZE]; !found && fgets(line, sizeof line, file);) {
    char *rest = line;
    strsep(&rest, ":");
    char *controllers = strsep(&rest, ":");
    found = rest && lists(controllers, tree->controller);
    if (found) snprintf(group->text, sizeof group->text, "%s", strsep(&rest, "\n"));
  }
  fclose(file);
  return found;
}

/* In the table of mounts, a space or a backslash in a path is written as in "\040". */
static void decode_path(char *path) {
  for (char *at = path; (at = strchr(at, '\\')); at++) {
    if (strspn(at + 1, "01234567") < 3) continue;
    *at = (char)(64 * (at[1] - '0') + 8 * (at[2] - '0') + (at[3] - '0'));
    memmove(at + 1, at + 4, strlen(at + 4) + 1);
  }
}

typedef struct {
  char *root;  /* the group that the mount shows; a container often sees only its own */
  char *point; /* the directory where it does */
} Mount;

/* Whether a line of /proc/self/mountinfo is a mount of the tree. proc(5) gives its fields as
 * "id parent device ROOT POINT ... - FILE_SYSTEM source OPTIONS". `mount` points into the line. */
static bool parse_mount(char *line, const GroupTree *tree, Mount *mount) {
  char *rest = line;
  for (int skipped = 0; skipped < 3; skipped++) strsep(&rest, " ");
  mount->root = strsep(&rest, " ");
  mount->point = strsep(&rest, " ");
  if (rest) rest = strstr(rest, " - ");
  if (!rest) return false;
  rest += strlen(" - ");
  if (strcmp(strsep(&rest, " "), tree->file_system) != 0) return false;
  strsep(&rest, " ");
  if (*tree->controller && !lists(strsep(&rest, "\n"), tree->controller)) return false;
  decode_path(mount->root);
  decode_path(mount->point);
  return true;
}

/* The lowest limit on a group and on those above it, as far as one mount tells. */
static double limit_in_mount(const GroupTree *tree, Mount mount, const char *group) {
  const size_t hidden = strcmp(mount.root, "/") == 0 ? 0 : strlen(mount.root);
  if (strncmp(group, mount.root, hidden) != 0) return HUGE_VAL;
  if (group[hidden] != '/' && group[hidden] != 0) return HUGE_VAL;

  Path directory = path_in(mount.point, group + hidden);
  /* Version 1 also tells of limits above the mount's root. */
  double limit =
      number_after(path_in(directory.text, "memory.stat").text, "hierarchical_memory_limit ");
  for (char *slash; (slash = strrchr(directory.text + strlen(mount.point), '/')); *slash = 0)
    limit = fmin(limit, number_after(path_in(directory.text, tree->limit_file).text, ""));
  return limit;
}

static double control_group_limit(const GroupTree *tree) {
  Path group;
  if (!find_own_group(tree, &group)) return HUGE_VAL;
  FILE *mounts = fopen("/proc/self/mountinfo", "r");
  if (!mounts) return HUGE_VAL;
  double limit = HUGE_VAL;
  Mount mount;
  for (char line[PATH_SIZE]; fgets(line, sizeof line, mounts);)
    if (parse_mount(line, tree, &mount))
      limit = fmin(limit, limit_in_mount(tree, mount, group.text));
  fclose(mounts);
  return limit;
}

static double address_space_limit(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return (double)limit.rlim_cur;
}

double memory_available_bytes(int processes) {
  const double on_node = 1024 * number_after("/proc/meminfo", "MemAvailable:");
  const double in_group = fmin(control_group_limit(&version_1), control_group_limit(&version_2));
  return fmin(fmin(on_node, in_group) / processes, address_space_limit());
}
