/* Options as the user wrote them, on the command line and in options files: names and values,
 * with the place that each came from. Nothing here knows what they mean. */
#ifndef MMPAR_INPUT_OPTION_LIST_H
#define MMPAR_INPUT_OPTION_LIST_H

#include "status/status.h"

#include <stddef.h>

enum {
  OPTIONS_FILE_MAX_BYTES = 4 << 20,
  OPTIONS_MAX_BYTES = 16 << 20, /* all options together */
  OPTIONS_MAX_FILES = 256,
  OPTIONS_MAX_DEPTH = 16
};

typedef struct {
  const char *name;  /* in lower case, without the dash */
  const char *value; /* "" if there is none */
  const char *file;  /* "" for the command line */
  const char *line;  /* the line's number in that file */
} Option;

/* The four strings of each option in turn, so that a list can be sent as it is. Start from zeros.
 */
typedef struct {
  char *strings;
  size_t size, capacity;
} OptionList;

bool option_list_add(OptionList *list, Option option, Status *status);

/* Puts the options of `front` before those of `list`, where they have the lower priority. `front`
 * is used up. */
bool option_list_prepend(OptionList *list, OptionList *front, Status *status);

/* Appends the options of a command line. After each -options_file come that file's options. */
bool option_list_add_words(OptionList *list, int count, const char *const words[], Status *status);

/* Appends the options in `text`, which it overwrites, and opens no file. */
bool option_list_add_text(OptionList *list, char *text, const char *file, Status *status);

/* Walks through the list: start with *position = 0. */
bool option_list_next(const OptionList *list, size_t *position, Option *option);

/* The value of the last option of this name, or NULL. */
const char *option_list_find(const OptionList *list, const char *name);

void option_list_release(OptionList *list);

/* The path that an option's value means, as a new string. A relative path in an options file is
 * tried from the current directory, then from that file's. */
char *option_input_path(Option option);

/* " (FILE, line N)", or "" for the command line. */
typedef struct {
  char text[512];
} OptionPlace;
OptionPlace option_place(Option option);

#endif
