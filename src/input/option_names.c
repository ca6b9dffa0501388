/* Looking things up in the option table, and printing it. */
#include "input/option_table.h"

#include "input/petsc_options.h"

#include <string.h>

const OptionSpec *option_named(const char *name) {
  for (const OptionSpec *spec = option_table; spec->name; spec++)
    if (strcmp(spec->name, name) == 0) return spec;
  return NULL;
}

static int smaller(int a, int b) { return a < b ? a : b; }

enum { LONGEST_NAME = 63, FAR = 1000 };

/* The letters to add, drop, change or swap with a neighbour: the restricted Damerau-Levenshtein
 * distance. */
static int edit_distance(const char *a, const char *b) {
  const int rows = (int)strlen(a), columns = (int)strlen(b);
  if (rows > LONGEST_NAME || columns > LONGEST_NAME) return FAR;
  int edits[LONGEST_NAME + 1][LONGEST_NAME + 1];
  for (int i = 0; i <= rows; i++)
    for (int j = 0; j <= columns; j++) {
      int least = i + j;
      if (i > 0 && j > 0)
        least = smaller(edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]),
                        1 + smaller(edits[i - 1][j], edits[i][j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        least = smaller(least, edits[i - 2][j - 2] + 1);
      edits[i][j] = least;
    }
  return edits[rows][columns];
}

/* The distance if it is a likely slip, at most one edit in four letters, and otherwise FAR. */
static int slip(const char *name, const char *known) {
  const int edits = edit_distance(name, known), allowed = ((int)strlen(name) - 1) / 4;
  return edits <= 1 || edits <= smaller(allowed, 3) ? edits : FAR;
}

/* A name that starts one of the known one's words is near too, but less so than any slip. */
static int remoteness(const char *name, const char *known) {
  const char *part = strlen(name) > 2 ? strstr(known, name) : NULL;
  const bool starts_word = part && (part == known || part[-1] == '_');
  return smaller(slip(name, known), starts_word ? (int)strlen(known) + 3 : FAR);
}

bool option_is_misspelt(const char *name) {
  for (const OptionSpec *spec = option_table; spec->name; spec++)
    if (slip(name, spec->name) < FAR) return true;
  return false;
}

typedef struct {
  const char *name;
  int remoteness;
} Guess;

static void consider(const char *name, const char *known, Guess *best) {
  const Guess guess = {known, remoteness(name, known)};
  if (guess.remoteness < best->remoteness) *best = guess;
}

const char *option_nearest(const char *name) {
  Guess best = {NULL, FAR};
  for (const OptionSpec *spec = option_table; spec->name; spec++) consider(name, spec->name, &best);
  for (const PetscOptionSpec *spec = petsc_option_table; spec->name; spec++)
    if (spec->takes != PETSC_TAKES_OFF) consider(name, spec->name, &best);
  return best.name;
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
  int listed = 0;
  for (const PetscOptionSpec *spec = petsc_option_table; spec->name; spec++)
    if (spec->takes != PETSC_TAKES_OFF)
      fprintf(out, "%s -%s", listed++ % 4 ? "" : "\n ", spec->name);
  fputs("\n", out);
}
