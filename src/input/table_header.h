/* What the columns of a table are called, in which units, and which quantity each one gives. */
#ifndef MMPAR_INPUT_TABLE_HEADER_H
#define MMPAR_INPUT_TABLE_HEADER_H

#include "input/table_row.h"
#include "input/units.h"
#include "status/status.h"

#include <stdio.h>

typedef enum {
  COLUMN_X,
  COLUMN_DENSITY,
  COLUMN_VELOCITY,
  COLUMN_TEMPERATURE,
  COLUMN_PRESSURE,
  COLUMN_TANGENTIAL,
  COLUMNS
} Column;

enum { NAME_SIZE = 64 };

typedef struct {
  int fields;
  struct {
    char name[NAME_SIZE], unit[NAME_SIZE];
  } field[ROW_MAX_FIELDS];
  char separator;

  /* Set by header_assign. */
  int position[COLUMNS]; /* -1 for a quantity that is not read */
  const Unit *unit[COLUMNS];
  bool may_be_time; /* the column taken for temperature is a plain t */
} Header;

const char *column_name(Column column);

/* Reads a line as a header, with whichever separator suits it best. Returns how many quantities it
 * lacks: 0 if it is a header, and otherwise *missing is the first of them. */
int header_read(const char *line, Header *header, Column *missing);

/* Whether the line gives each column its unit; then `units` holds them. */
bool header_is_row_of_units(const Header *header, const char *line, Row *units);

/* The functions below record the reason for a refusal, without the place. */

bool header_add_units(Header *header, const Row *units, Status *status);

/* Finds the column of each quantity, and its unit. Refuses to choose between two. */
bool header_assign(Header *header, Status *status);

/* After header_assign. Refuses a title or comment that gives units other than those of the columns.
 */
bool header_check_remark(const Header *header, const char *line, Status *status);

/* Prints which column became which quantity. */
void header_describe(const Header *header, FILE *out);

#endif
