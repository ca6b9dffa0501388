/* Looking things up in the option table, and printing it. */
#include "input/option_table.h"

#include <string.h>

/* PETSc reads some of its options only at the end, so it cannot tell which ones it knows. */
static const char *const petsc_options[] = {"check_pointer_intensity",
                                            "debugger_pause",
                                            "debugger_ranks",
                                            "display",
                                            "dm_view",
                                            "fp_trap",
                                            "get_total_flops",
                                            "history",
                                            "info",
                                            "log_all",
                                            "log_exclude",
                                            "log_sync",
                                            "log_trace",
                                            "log_view",
                                            "log_view_memory",
                                            "malloc_debug",
                                            "malloc_dump",
                                            "malloc_test",
                                            "malloc_view",
                                            "memory_view",
                                            "mpidump",
                                            "no_signal_handler",
                                            "objects_dump",
                                            "on_error_abort",
                                            "on_error_attach_debugger",
                                            "on_error_mpiabort",
                                            "options_left",
                                            "options_monitor",
                                            "options_view",
                                            "sf_type",
                                            "sf_view",
                                            "skip_petscrc",
                                            "start_in_debugger",
                                            "stop_for_debugger",
                                            "build_twosided",
                                            "use_gpu_aware_mpi",
                                            "vecscatter_view",
                                            NULL};

const OptionSpec *option_named(const char *name) {
  for (const OptionSpec *spec = option_table; spec->name; spec++)
    if (strcmp(spec->name, name) == 0) return spec;
  return NULL;
}

bool option_is_petsc(const char *name) {
  for (const char *const *known = petsc_options; *known; known++)
    if (strcmp(*known, name) == 0) return true;
  return false;
}

static int smaller(int a, int b) { return a < b ? a : b; }

/* Levenshtein's distance. A name that is part of the known one counts as close. */
static int distance(const char *name, const char *known) {
  int row[64];
  const int length = smaller((int)strlen(known), 63);
  for (int k = 0; k <= length; k++) row[k] = k;
  for (const char *c = name; *c; c++) {
    int diagonal = row[0]++;
    for (int k = 1; k <= length; k++) {
      const int best = smaller(diagonal + (*c != known[k - 1]), 1 + smaller(row[k], row[k - 1]));
      diagonal = row[k];
      row[k] = best;
    }
  }
  return strlen(name) > 2 && strstr(known, name) ? smaller(row[length], 2) : row[length];
}

const char *option_nearest(const char *name) {
  const char *nearest = option_table[0].name;
  for (const OptionSpec *spec = option_table; spec->name; spec++)
    if (distance(name, spec->name) < distance(name, nearest)) nearest = spec->name;
  for (const char *const *known = petsc_options; *known; known++)
    if (distance(name, *known) < distance(name, nearest)) nearest = *known;
  return nearest;
}

const char *option_choice(const OptionSpec *spec, int index, int *length) {
  const char *word = spec->choices;
  for (; index > 0; index--) {
    word = strchr(word, '|');
    if (!word) return NULL;
    word++;
  }
  *length = (int)strcspn(word, "|");
  return word;
}

void option_print_help(FILE *out) {
  static const char *const values[] = {
      [TAKES_SWITCH] = "true|false", [TAKES_COUNT] = "count",    [TAKES_NUMBER] = "number",
      [TAKES_DURATION] = "duration", [TAKES_RANGE] = "low,high", [TAKES_LIST] = "list",
      [TAKES_PATH] = "path"};
  fputs("Usage: mpirun -n RANKS mmpar -options_file CASE.opts [options]\n"
        "A later option overrides an earlier one. Lists are separated by commas.\n"
        "A duration is in seconds, or [[days-]hours:]minutes:seconds.\n",
        out);
  for (const OptionSpec *spec = option_table; spec->name; spec++) {
    if (spec->group) fprintf(out, "\n%s:\n", spec->group);
    fprintf(out, "  -%s <%s>", spec->name, spec->choices ? spec->choices : values[spec->takes]);
    if (spec->unit) fprintf(out, " [%s]", spec->unit);
    fprintf(out, " (default: %s)\n      %s\n", spec->fallback ? spec->fallback : spec->default_text,
            spec->help);
    if (spec->when) fprintf(out, "      only with %s\n", spec->when->text);
  }
  fputs("\nPETSc's own options:", out);
  for (int k = 0; petsc_options[k]; k++)
    fprintf(out, "%s -%s", k % 4 ? "" : "\n ", petsc_options[k]);
  fputs("\n", out);
}
