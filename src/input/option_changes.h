/* How two sets of resolved options differ. Both are texts as settings_text writes them. */
#ifndef MMPAR_INPUT_OPTION_CHANGES_H
#define MMPAR_INPUT_OPTION_CHANGES_H

#include "input/option_table.h"

typedef struct {
  const OptionSpec *spec; /* NULL if nothing has changed */
  char was[104], is[104]; /* for messages: cut short if long, and "" if the option is not set */
} OptionChange;

OptionChange option_change(const char *before, const char *after, const OptionSpec *spec);

/* The first change of an option with this role, in the order of the option table. */
OptionChange option_change_first(const char *before, const char *after, Role role);

/* Whether the text sets the option. */
bool options_hold(const char *text, const char *name);

/* Whether both texts set this option to paths with the same last part. */
bool options_name_same_file(const char *before, const char *after, const char *name);

#endif
