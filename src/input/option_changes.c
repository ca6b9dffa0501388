#include "input/option_changes.h"

#include <string.h>

/* Where the option's value starts, or "". It ends with its line. */
static const char *value_in(const char *text, const char *name) {
  const size_t length = strlen(name);
  while (*text) {
    if (text[0] == '-' && strncmp(text + 1, name, length) == 0 && text[length + 1] == ' ')
      return text + length + 2;
    text += strcspn(text, "\n");
    text += *text == '\n';
  }
  return "";
}

OptionChange option_change(const char *before, const char *after, const OptionSpec *spec) {
  const char *was = value_in(before, spec->name), *is = value_in(after, spec->name);
  const int was_length = (int)strcspn(was, "\n"), is_length = (int)strcspn(is, "\n");
  OptionChange change = {NULL};
  if (was_length == is_length && strncmp(was, is, (size_t)is_length) == 0) return change;
  change.spec = spec;
  snprintf(change.was, sizeof change.was, "%.*s", was_length, was);
  snprintf(change.is, sizeof change.is, "%.*s", is_length, is);
  return change;
}

OptionChange option_change_first(const char *before, const char *after, Role role) {
  OptionChange change = {NULL};
  for (const OptionSpec *spec = option_table; spec->name && !change.spec; spec++)
    if (spec->role == role) change = option_change(before, after, spec);
  return change;
}

bool options_hold(const char *text, const char *name) { return *value_in(text, name) != 0; }

/* Paths stand in quotation marks. */
static const char *file_name_in(const char *value, size_t *length) {
  const char *end = value + strcspn(value, "\n") - 1, *start = end;
  while (start > value + 1 && start[-1] != '/') start--;
  *length = (size_t)(end - start);
  return start;
}

bool options_name_same_file(const char *before, const char *after, const char *name) {
  if (!options_hold(before, name) || !options_hold(after, name)) return false;
  size_t was_length, is_length;
  const char *was = file_name_in(value_in(before, name), &was_length);
  const char *is = file_name_in(value_in(after, name), &is_length);
  return was_length == is_length && strncmp(was, is, is_length) == 0;
}
