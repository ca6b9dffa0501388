/* The lines of a table, and one line cut into its fields. */
#ifndef MMPAR_INPUT_TABLE_ROW_H
#define MMPAR_INPUT_TABLE_ROW_H

#include <stdbool.h>
#include <stddef.h>

/* The lines of a text whose line ends have been replaced by zeros. */
typedef struct {
  char *next;
  const char *end;
} Lines;

/* Returns the next line and passes it, or NULL at the end. */
char *lines_next(Lines *lines);

enum { ROW_MAX_FIELDS = 256, ROW_MAX_BYTES = 16384 };

/* In the order in which to try them. ' ' stands for any run of spaces. */
#define ROW_SEPARATORS ";\t, |"

typedef struct {
  char text[ROW_MAX_BYTES];
  char *field[ROW_MAX_FIELDS]; /* plain and trimmed; empty ones at the end do not count */
  int count;
} Row;

/* Cuts at separators outside quotes and brackets. */
void row_split(const char *line, char separator, Row *row);

/* Likewise, but between spaces a unit in brackets stays with the name before it. */
void row_split_names(const char *line, char separator, Row *row);

/* What follows the marks that make a line a comment, or NULL if it is none. */
const char *row_comment(const char *line);

/* Cuts off a comment at the end of a row of numbers. */
void row_drop_comment(char *line);

/* Whether the first `length` bytes of `text` are one of "|a|b|". They are compared in lower case,
 * with superscripts as plain characters, and without spaces, brackets, '_', '^' and dots. */
bool spelling_is_among(const char *text, size_t length, const char *spellings);

#endif
