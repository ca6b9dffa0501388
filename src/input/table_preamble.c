#include "input/table_preamble.h"

#include <string.h>

/* x, the velocity, and two of density, temperature and pressure. */
enum { LEAST_COLUMNS = 4 };

static bool looks_like_number(const char *field) {
  return !field[strspn(field, "+-.,0123456789eEdD")] && strpbrk(field, "0123456789");
}

/* The number of fields if the line is a row of numbers, and otherwise 0. */
static int count_numeric_fields(const char *line) {
  if (row_comment(line)) return 0;
  Row row;
  for (const char *separator = ROW_SEPARATORS; *separator; separator++) {
    row_split(line, *separator, &row);
    int numbers = 0;
    for (int k = 0; k < row.count; k++) numbers += looks_like_number(row.field[k]);
    if (numbers >= LEAST_COLUMNS) return row.count;
  }
  return 0;
}

/* A title or comment may name the quantities too. Of such lines the header is the last that is no
 * comment, or else the first with as many fields as the numbers have, or else the first. */
static const char *choose_header(Lines lines, int fields, Header *header, int *header_line) {
  enum { NONE, ANY_COMMENT, FITTING_COMMENT, PLAIN_LINE };
  const char *chosen = NULL;
  int best = NONE, number = 0;
  for (const char *line; (line = lines_next(&lines));) {
    number++;
    if (header_read(line, header, &(Column){0}) > 0) continue;
    int merit = PLAIN_LINE;
    if (row_comment(line)) merit = header->fields == fields ? FITTING_COMMENT : ANY_COMMENT;
    if (merit <= best && merit != PLAIN_LINE) continue;
    best = merit;
    chosen = line;
    *header_line = number;
  }
  return chosen;
}

/* Reads the header, and narrows `top` to the lines above the numbers. */
static bool find_header(Lines *top, const char *label, Header *header, int *header_line,
                        Status *status) {
  Lines lines = *top;
  int fewest = COLUMNS, fields = 0;
  Column missing = COLUMN_X, first = COLUMN_X;
  for (const char *line; (line = lines_next(&lines));) {
    fields = count_numeric_fields(line);
    if (fields > 0 && fewest == 0) {
      top->end = line;
      break;
    }
    const int lacking = fields > 0 ? COLUMNS : header_read(line, header, &first);
    if (lacking < fewest) {
      missing = first;
      fewest = lacking;
    }
  }
  const char *chosen = fewest == 0 ? choose_header(*top, fields, header, header_line) : NULL;
  if (chosen) return header_read(chosen, header, &missing) == 0;
  return bad_input(status,
                   "%s has no header line with a column named %s; it needs x, velocity, and two of "
                   "density, temperature and pressure",
                   label, column_name(missing));
}

/* Reads the units, wherever they stand, and assigns the columns. A refusal concerns line *number.
 */
static bool assign_columns(Lines top, int header_line, Header *header, int *number,
                           Status *reason) {
  Row units;
  Lines lines = top;
  *number = 0;
  for (char *line; (line = lines_next(&lines));) {
    ++*number;
    if (*number == header_line || !header_is_row_of_units(header, line, &units)) continue;
    if (!header_add_units(header, &units, reason)) return false;
    memset(line, ' ', strlen(line));
  }

  *number = header_line;
  if (!header_assign(header, reason)) return false;

  *number = 0;
  for (const char *line; (line = lines_next(&top));) {
    ++*number;
    if (*number != header_line && !header_check_remark(header, line, reason)) return false;
  }
  return true;
}

bool preamble_read(Lines lines, const char *label, Header *header, int *header_line,
                   Status *status) {
  if (!find_header(&lines, label, header, header_line, status)) return false;
  Status reason = {0};
  int number;
  if (assign_columns(lines, *header_line, header, &number, &reason)) return true;
  return bad_input(status, "%s, line %d: %s", label, number, reason.message);
}
