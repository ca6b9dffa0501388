/* The one table of mmpar's options, from which come parsing, -help and the resolved options. */
#ifndef MMPAR_INPUT_OPTION_TABLE_H
#define MMPAR_INPUT_OPTION_TABLE_H

#include "input/settings.h"

typedef enum {
  TAKES_SWITCH,
  TAKES_CHOICE,
  TAKES_COUNT,
  TAKES_NUMBER,
  TAKES_DURATION, /* seconds, or [[days-]hours:]minutes:seconds */
  TAKES_RANGE,    /* two rising numbers */
  TAKES_LIST,
  TAKES_PATH
} Takes;

typedef struct {
  const char *text; /* completes "applies only with ..." */
  bool (*holds)(const Settings *settings);
} Condition;

typedef struct {
  double least, most;
} Bounds;

typedef struct {
  const char *name;
  size_t offset; /* of its Setting in Settings */
  Takes takes;
  Role role;
  const char *help;
  const char *unit;
  const char *fallback;     /* a fixed default, as the user would write it */
  const char *default_text; /* or else, in words */
  const char *choices;      /* "a|b|c", in the order of their enumeration */
  Bounds bounds;            /* of every number */
  const Condition *when;    /* NULL: always */
  const char *group;        /* set on the first option of a group */
} OptionSpec;

/* Ends with an entry whose name is NULL. */
extern const OptionSpec option_table[];

static inline Setting *setting_of(const Settings *settings, const OptionSpec *spec) {
  return (Setting *)((char *)settings + spec->offset);
}

/* NULL if mmpar has no such option. */
const OptionSpec *option_named(const char *name);

/* Whether a slip of the pen in one of mmpar's own options may have given this name. */
bool option_is_misspelt(const char *name);

/* The known name that the user probably meant, or NULL if none is near. */
const char *option_nearest(const char *name);

/* The word for choice number `index`, which is *length characters long. NULL past the last. */
const char *option_choice(const OptionSpec *spec, int index, int *length);

void option_print_help(FILE *out);

#endif
