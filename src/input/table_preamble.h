/* The lines above a table's numbers: titles, comments, units, and among them the header. */
#ifndef MMPAR_INPUT_TABLE_PREAMBLE_H
#define MMPAR_INPUT_TABLE_PREAMBLE_H

#include "input/table_header.h"

/* Finds the header, sets *header_line to its number, counted from 1, and assigns the columns.
 * Blanks out the rows of units. `label` names the table in messages. */
bool preamble_read(Lines lines, const char *label, Header *header, int *header_line,
                   Status *status);

#endif
