/* Tables of an initial state, as spreadsheets and scripts write them. docs/options.md lists what
 * is accepted. */
#ifndef MMPAR_INPUT_TABLE_H
#define MMPAR_INPUT_TABLE_H

#include "input/profile.h"

enum { TABLE_MAX_BYTES = 512 << 20 };

/* Which column became which quantity, in words. */
typedef struct {
  char text[512];
} TableColumns;

/* Appends the rows of decoded `text`, which it overwrites, to an empty profile. `label` names the
 * table in messages. */
bool table_parse(char *text, const char *label, double gas_constant, Profile *profile,
                 TableColumns *columns, Status *status);

#endif
