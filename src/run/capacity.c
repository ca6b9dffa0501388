#include "run/capacity.h"

#include "io/fields.h"
#include "run/console.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { DMDA_BYTES_PER_CELL = 24 };

double capacity_bytes(const Problem *problem, double kinetic_share) {
  const size_t fluid = slab_bytes_per_cell() + OUTPUTS * sizeof(double) + DMDA_BYTES_PER_CELL;
  const size_t kinetic =
      slab_bytes_per_kinetic_cell(problem) + (size_t)problem_rows(problem) * sizeof(double);
  return problem->mesh.cells * ((double)fluid + kinetic_share * (double)kinetic);
}

/* What follows `key` on the first line of a file that starts with it, or "". */
static const char *line_after(const char *path, const char *key, char line[PATH_SIZE]) {
  FILE *file = fopen(path, "r");
  bool found = false;
  while (file && !found && fgets(line, PATH_SIZE, file))
    found = strncmp(line, key, strlen(key)) == 0;
  if (file) fclose(file);
  if (!found) return "";
  line[strcspn(line, "\n")] = 0;
  return line + strlen(key);
}

static double number_or_infinity(const char *text) {
  const double number = strtod(text, NULL);
  return number > 0 ? number : HUGE_VAL;
}

/* getrusage would count what the parent process held before it started mmpar. */
double capacity_peak_bytes(void) {
  char line[PATH_SIZE];
  return 1024 * number_or_infinity(line_after("/proc/self/status", "VmHWM:", line));
}

/* Slurm and containers limit memory through the process's control group or one above it. */
static double control_group_limit(void) {
  char line[PATH_SIZE];
  Path group = path_in("/sys/fs/cgroup", line_after("/proc/self/cgroup", "0::/", line));
  double limit = HUGE_VAL;
  for (char *slash; (slash = strrchr(group.text, '/')); *slash = 0)
    limit = fmin(limit,
                 number_or_infinity(line_after(path_in(group.text, "memory.max").text, "", line)));
  return limit;
}

static double memory_per_rank(const Team *team) {
  char line[PATH_SIZE];
  const double node =
      fmin(1024 * number_or_infinity(line_after("/proc/meminfo", "MemAvailable:", line)),
           control_group_limit());
  struct rlimit limit;
  const bool limited = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return fmin(node / team->ranks_on_node, limited ? (double)limit.rlim_cur : HUGE_VAL);
}

bool capacity_check(Mmpar *m, bool grid_is_known) {
  const Settings *s = &m->settings;
  Problem problem = m->problem;
  if (!grid_is_known)
    problem.grid.nodes =
        s->velocity_nodes.given ? (int)s->velocity_nodes.number : VELOCITY_NODES_MIN;
  const double values = (double)problem.mesh.cells * problem.grid.nodes, gib = 0x1p30;
  const double needed = capacity_bytes(&problem, problem.model == MODEL_KINETIC);
  const double available = memory_per_rank(&m->team) * m->team.size;
  if (problem.model != MODEL_FLUID && values > INT_MAX)
    setting_refuse(
        s, &s->mesh_cells, &m->status,
        "with %d velocity nodes, cells times velocities is %.3g, past the limit of %d that "
        "32-bit indices set; lower -mesh_cells or -velocity_nodes",
        problem.grid.nodes, values, INT_MAX);
  else if (needed > available && !setting_is_on(&s->dry_run))
    setting_refuse(
        s, &s->mesh_cells, &m->status,
        "needs %.3g GiB of memory, and %.3g GiB are available; use more nodes or fewer cells",
        needed / gib, available / gib);
  else if (needed > available && grid_is_known)
    console_warn(m, WARNING_MEMORY,
                 "the case needs %.3g GiB of memory, and this machine has %.3g GiB", needed / gib,
                 available / gib);
  return team_agree(&m->team, &m->status);
}
