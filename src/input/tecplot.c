#include "input/tecplot.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static char *end_of_line(char *line) { return line + strcspn(line, "\n"); }

static char *next_line(char *line) {
  char *end = end_of_line(line);
  return *end ? end + 1 : end;
}

static char *skip_blanks(char *text) { return text + strspn(text, " \t"); }

static void blank(char *from, const char *to) { memset(from, ' ', (size_t)(to - from)); }

/* What follows `word` if the text starts with it, or NULL. */
static char *after_word(char *text, const char *word) {
  text = skip_blanks(text);
  const size_t length = strlen(word);
  const bool starts = strncasecmp(text, word, length) == 0 && !isalnum((unsigned char)text[length]);
  return starts ? skip_blanks(text + length) : NULL;
}

/* What follows "KEY =" if the text starts so, or NULL. */
static char *value_of(char *text, const char *key) {
  char *rest = after_word(text, key);
  return rest && *rest == '=' ? skip_blanks(rest + 1) : NULL;
}

/* Commas and spaces separate alike. */
static void blank_commas(char *line) {
  bool quoted = false;
  for (char *c = line; *c && *c != '\n'; c++) {
    quoted ^= *c == '"';
    if (!quoted && (*c == ',' || *c == '\t')) *c = ' ';
  }
}

/* The names may go on in the lines below, each in quotes. Joins those to the first line, and
 * returns how many they are. */
static int join_names(char *line) {
  int joined = 0;
  for (char *end = end_of_line(line); *end && *skip_blanks(end + 1) == '"'; joined++) {
    *end = ' ';
    end = end_of_line(end);
  }
  return joined;
}

static bool packs_by_blocks(char *line) {
  for (char *c = line; *c && *c != '\n'; c++) {
    char *value = value_of(c, "DATAPACKING");
    if (!value) value = value_of(c, "F");
    if (value && after_word(value, "BLOCK")) return true;
  }
  return false;
}

/* Records such as ZONE and AUXDATA, and their further lines, assign values to words. */
static bool is_record(char *line) {
  const size_t length = (size_t)(end_of_line(line) - line);
  const bool assigns = isalpha((unsigned char)*skip_blanks(line)) && memchr(line, '=', length);
  return assigns || after_word(line, "ZONE");
}

bool tecplot_make_plain(char *text, const char *label, int *lines_joined, Status *status) {
  char *line = text;
  while (*line && !value_of(line, "VARIABLES")) line = next_line(line);
  if (!*line) return true;
  blank(line, value_of(line, "VARIABLES"));
  *lines_joined = join_names(line);

  int zones = 0;
  for (line = text; *line; line = next_line(line)) {
    blank_commas(line);
    if (!is_record(line)) continue;
    zones += after_word(line, "ZONE") != NULL;
    if (zones > 1)
      return bad_input(status, "%s has more than one ZONE; keep the one to start from", label);
    if (packs_by_blocks(line))
      return bad_input(status, "%s is packed by blocks; write it with DATAPACKING=POINT", label);
    blank(line, end_of_line(line));
  }
  return true;
}
