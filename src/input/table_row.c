#include "input/table_row.h"

#include "input/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

char *lines_next(Lines *lines) {
  if (lines->next >= lines->end) return NULL;
  char *line = lines->next;
  lines->next += strlen(line) + 1;
  return line;
}

/* As in "x [m]", but not the number of a column, as in "[2]=x". */
static bool starts_unit(const char *text) {
  if (*text != '(' && *text != '[') return false;
  const char *end = text + strcspn(text, ")]");
  return !*end || end[1] != '=';
}

static void split(const char *line, char separator, bool joins_units, Row *row) {
  snprintf(row->text, sizeof row->text, "%s", line);
  if (separator == ' ') text_make_plain(row->text);
  char *out = row->text;
  row->field[0] = out;
  row->count = 1;
  bool quoted = false, bracketed = false;
  for (const char *in = row->text; *in; in++) {
    if (*in == '"') {
      quoted = !quoted;
    } else if (*in != separator || quoted || bracketed || row->count == ROW_MAX_FIELDS) {
      bracketed = (bracketed || *in == '(' || *in == '[') && *in != ')' && *in != ']';
      *out++ = *in;
    } else if (separator != ' ' || !(in[1] == ' ' || (joins_units && starts_unit(in + 1)))) {
      *out++ = 0;
      row->field[row->count++] = out;
    }
  }
  *out = 0;
  for (int k = 0; k < row->count; k++) text_make_plain(row->field[k]);
  while (row->count > 0 && !*row->field[row->count - 1]) row->count--;
}

void row_split(const char *line, char separator, Row *row) { split(line, separator, false, row); }

void row_split_names(const char *line, char separator, Row *row) {
  split(line, separator, true, row);
}

/* A spreadsheet writes a failed formula as #N/A or the like, which must not pass for a comment. */
static bool is_error_value(const char *text) {
  static const char *const errors[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                       "#NUM!",  "#NAME?",  "#NULL!",  "#NV",
                                       "#WERT!", "#ZAHL!",  "#BEZUG!", "#VALEUR!"};
  for (size_t k = 0; k < sizeof errors / sizeof *errors; k++)
    if (strncmp(text, errors[k], strlen(errors[k])) == 0) return true;
  return false;
}

const char *row_comment(const char *line) {
  int length;
  while (*line && strchr(" \"", text_plain_character(line, &length))) line += length;
  const bool is_comment = *line == '%' || *line == '!' || strncmp(line, "//", 2) == 0 ||
                          (*line == '#' && !is_error_value(line));
  return is_comment ? line + strspn(line, "#%!/ ") : NULL;
}

void row_drop_comment(char *line) {
  char *comment = strchr(line, '#');
  while (comment && is_error_value(comment)) comment = strchr(comment + 1, '#');
  if (comment) *comment = 0;
}

/* The character that stands for the one at `text` in a spelling, or 0 if none does. */
static char spelt(const char *text, size_t *length) {
  static const struct {
    const char *form;
    char plain;
  } forms[] = {{"\u00B9", '1'}, {"\u00B2", '2'}, {"\u00B3", '3'},
               {"\u207B", '-'}, {"\u00B7", 0},   {"\u22C5", 0}};
  for (size_t k = 0; k < sizeof forms / sizeof *forms; k++) {
    *length = strlen(forms[k].form);
    if (strncmp(text, forms[k].form, *length) == 0) return forms[k].plain;
  }
  *length = 1;
  if (strchr(" _^*.()[]{}'", *text)) return 0;
  return (char)tolower((unsigned char)*text);
}

bool spelling_is_among(const char *text, size_t length, const char *spellings) {
  char key[64] = "|";
  size_t size = 1;
  for (size_t at = 0, step; at < length && size + 2 < sizeof key; at += step) {
    key[size] = spelt(text + at, &step);
    if (key[size] == '|') return false;
    size += key[size] != 0;
  }
  key[size] = '|';
  return strstr(spellings, key) != NULL;
}
