#include "input/petsc_options.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define OFF "false|no|off|0"
#define ON_OR_OFF "true|yes|on|1|" OFF
#define VIEWER_TYPES "ascii|binary|draw|hdf5|matlab|saws|socket|vtk"
#define SOLVER_FORMATS "default|ascii_info|ascii_info_detail"
#define LOG_FORMATS "default|ascii_info|ascii_info_detail|ascii_xml|ascii_csv|ascii_flamegraph"

const PetscOptionSpec petsc_option_table[] = {
    {"build_twosided", PETSC_TAKES_CHOICE, .choices = "allreduce|ibarrier|redscatter"},
    {"check_pointer_intensity", PETSC_TAKES_CHOICE, .choices = "0|1|2"},
    {"debugger_pause", PETSC_TAKES_ANYTHING},
    {"debugger_ranks", PETSC_TAKES_ANYTHING},
    {"display", PETSC_TAKES_ANYTHING},
    {"dm_view", PETSC_TAKES_VIEWER},
    {"fp_trap", PETSC_TAKES_OFF},
    {"get_total_flops", PETSC_TAKES_SWITCH},
    {"history", PETSC_TAKES_FILE},
    {"info", PETSC_TAKES_FILE},
    {"ksp_converged_reason", PETSC_TAKES_VIEWER, .choices = SOLVER_FORMATS},
    {"ksp_monitor", PETSC_TAKES_VIEWER, .choices = SOLVER_FORMATS},
    {"log_all", PETSC_TAKES_ANYTHING},
    {"log_exclude", PETSC_TAKES_ANYTHING},
    {"log_sync", PETSC_TAKES_SWITCH},
    {"log_trace", PETSC_TAKES_FILE},
    {"log_view", PETSC_TAKES_VIEWER, .writes_at_end = true, .choices = LOG_FORMATS},
    {"log_view_memory", PETSC_TAKES_SWITCH},
    {"malloc_debug", PETSC_TAKES_SWITCH},
    {"malloc_dump", PETSC_TAKES_ANYTHING},
    {"malloc_test", PETSC_TAKES_SWITCH},
    {"malloc_view", PETSC_TAKES_FILE, .writes_at_end = true},
    {"memory_view", PETSC_TAKES_SWITCH},
    {"mpidump", PETSC_TAKES_SWITCH},
    {"no_signal_handler", PETSC_TAKES_SWITCH},
    {"objects_dump", PETSC_TAKES_ANYTHING},
    {"on_error_abort", PETSC_TAKES_SWITCH},
    {"on_error_attach_debugger", PETSC_TAKES_ANYTHING},
    {"on_error_mpiabort", PETSC_TAKES_SWITCH},
    {"options_left", PETSC_TAKES_SWITCH},
    {"options_monitor", PETSC_TAKES_SWITCH},
    {"options_view", PETSC_TAKES_SWITCH},
    /* The other types cannot exchange ghosts within one vector. */
    {"sf_type", PETSC_TAKES_CHOICE, .choices = "basic|neighbor"},
    {"sf_view", PETSC_TAKES_VIEWER},
    {"skip_petscrc", PETSC_TAKES_SWITCH},
    {"snes_anderson_m", PETSC_TAKES_COUNT},
    {"snes_converged_reason", PETSC_TAKES_VIEWER, .choices = SOLVER_FORMATS},
    {"snes_max_it", PETSC_TAKES_COUNT},
    {"snes_monitor", PETSC_TAKES_VIEWER, .choices = SOLVER_FORMATS},
    {"snes_monitor_short", PETSC_TAKES_VIEWER, .choices = SOLVER_FORMATS},
    {"snes_type", PETSC_TAKES_TYPE, .choices = "anderson|newtonls|ngmres|nrichardson|qn"},
    {"snes_view", PETSC_TAKES_VIEWER, .choices = SOLVER_FORMATS},
    {"start_in_debugger", PETSC_TAKES_ANYTHING},
    {"stop_for_debugger", PETSC_TAKES_ANYTHING},
    {"use_gpu_aware_mpi", PETSC_TAKES_SWITCH},
    {"vecscatter_view", PETSC_TAKES_VIEWER},
    {NULL},
};

const PetscOptionSpec *petsc_option_named(const char *name) {
  for (const PetscOptionSpec *spec = petsc_option_table; spec->name; spec++)
    if (strcmp(spec->name, name) == 0) return spec;
  return NULL;
}

static bool is_among(const char *word, const char *choices) {
  for (size_t length; *choices; choices += length + (choices[length] == '|')) {
    length = strcspn(choices, "|");
    if (strlen(word) == length && strncasecmp(word, choices, length) == 0) return true;
  }
  return false;
}

static bool is_count(const char *word) {
  const size_t digits = strspn(word, "0123456789");
  return digits > 0 && digits <= 5 && !word[digits] && *word != '0';
}

static bool refuse(Option option, const char *reason, const char *detail, Status *status) {
  return bad_input(status, "-%s%s%.200s%s: %s%s", option.name, *option.value ? " " : "",
                   option.value, option_place(option).text, reason, detail);
}

/* An empty word leaves PETSc its default. */
static bool check_word(Option option, const char *word, const char *choices, const char *reason,
                       Status *status) {
  if (!word || !*word || !choices || is_among(word, choices)) return true;
  return refuse(option, reason, choices, status);
}

static bool check_file(Option option, char *path, bool is_early, Status *status) {
  if (!path || !*path || strchr(path, '$')) return true; /* PETSc expands ${NAME} */
  struct stat info;
  const bool exists = stat(path, &info) == 0;
  if (exists && S_ISDIR(info.st_mode))
    errno = EISDIR;
  else if (access(exists ? path : dirname(path), W_OK) == 0)
    return true;
  if (is_early && errno == ENOENT) return true;
  return refuse(option, "the file cannot be written: ", strerror(errno), status);
}

static bool check_viewer(Option option, const PetscOptionSpec *spec, char *rest, bool is_early,
                         Status *status) {
  const char *type = strsep(&rest, ":");
  char *file = strsep(&rest, ":");
  const char *format = strsep(&rest, ":");
  if (!check_word(option, type, VIEWER_TYPES, "write a file as :FILE; the type must be one of ",
                  status))
    return false;
  if (!check_word(option, format, spec->choices, "the format must be one of ", status))
    return false;
  const bool is_stream = file && is_among(file, "stdout|stderr");
  if (is_stream) return true;
  return check_file(option, file, is_early, status);
}

bool petsc_option_check(Option option, bool at_end, Status *status) {
  const PetscOptionSpec *spec = petsc_option_named(option.name);
  if (!spec) return true;
  const bool is_early = spec->writes_at_end && !at_end;
  char copy[4096], *rest = copy;
  snprintf(copy, sizeof copy, "%s", option.value);
  switch (spec->takes) {
  case PETSC_TAKES_SWITCH:
    return check_word(option, copy, ON_OR_OFF, "must be one of ", status);
  case PETSC_TAKES_CHOICE:
    if (is_among(copy, spec->choices)) return true;
    return refuse(option, "must be one of ", spec->choices, status);
  case PETSC_TAKES_TYPE:
    if (is_among(copy, spec->choices) && strstr(spec->choices, copy)) return true;
    return refuse(option, "must be one of ", spec->choices, status);
  case PETSC_TAKES_COUNT:
    if (is_count(copy)) return true;
    return refuse(option, "must be a whole number from 1 to ", "99999", status);
  case PETSC_TAKES_FILE:
    return check_file(option, strsep(&rest, ":"), is_early, status);
  case PETSC_TAKES_VIEWER:
    return check_viewer(option, spec, copy, is_early, status);
  case PETSC_TAKES_OFF:
    if (is_among(copy, OFF)) return true;
    return refuse(option, "cannot be used, for the vector kernels also compute values that they ",
                  "then discard. mmpar itself names the first cell that is not finite", status);
  default:
    return true;
  }
}
