#include "input/option_list.h"

#include "input/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static bool append(OptionList *list, const char *text, size_t size, Status *status) {
  if (list->size + size > OPTIONS_MAX_BYTES)
    return bad_input(status, "the options together are larger than the limit of %d MiB",
                     OPTIONS_MAX_BYTES >> 20);
  if (list->size + size >= list->capacity) {
    const size_t capacity = 2 * (list->size + size) + 64;
    char *larger = realloc(list->strings, capacity);
    if (!larger) return out_of_memory(status);
    *list = (OptionList){larger, list->size, capacity};
  }
  memcpy(list->strings + list->size, text, size);
  list->size += size;
  list->strings[list->size] = 0;
  return true;
}

bool option_list_add(OptionList *list, Option option, Status *status) {
  const char *parts[] = {option.name, option.value, option.file, option.line};
  const size_t before = list->size;
  for (int k = 0; k < 4; k++)
    if (!append(list, parts[k], strlen(parts[k]) + 1, status)) {
      list->size = before;
      return false;
    }
  return true;
}

bool option_list_prepend(OptionList *list, OptionList *front, Status *status) {
  const bool joined = list->size == 0 || append(front, list->strings, list->size, status);
  option_list_release(list);
  *list = *front;
  *front = (OptionList){0};
  return joined;
}

bool option_list_next(const OptionList *list, size_t *position, Option *option) {
  if (*position >= list->size) return false;
  const char **parts[] = {&option->name, &option->value, &option->file, &option->line};
  for (int k = 0; k < 4; k++) {
    *parts[k] = list->strings + *position;
    *position += strlen(*parts[k]) + 1;
  }
  return true;
}

const char *option_list_find(const OptionList *list, const char *name) {
  const char *value = NULL;
  Option option;
  for (size_t position = 0; option_list_next(list, &position, &option);)
    if (strcmp(option.name, name) == 0) value = option.value;
  return value;
}

void option_list_release(OptionList *list) {
  free(list->strings);
  *list = (OptionList){0};
}

OptionPlace option_place(Option option) {
  OptionPlace place = {""};
  if (*option.file)
    snprintf(place.text, sizeof place.text, " (%.400s%s%s)", option.file,
             *option.line ? ", line " : "", option.line);
  return place;
}

char *option_input_path(Option option) {
  const char *slash = strrchr(option.file, '/');
  char *beside;
  if (slash && option.value[0] != '/' && access(option.value, F_OK) != 0 &&
      asprintf(&beside, "%.*s/%s", (int)(slash - option.file), option.file, option.value) >= 0) {
    if (access(beside, F_OK) == 0) return beside;
    free(beside);
  }
  return strdup(option.value);
}

/* Collects words into options. The words after a name make up its value. */
typedef struct {
  OptionList *list;
  Status *status;
  const char *file;
  char name[128], line[16]; /* of the option being collected, if name is not empty */
  OptionList value;         /* used as a growing string */
} Collector;

static const char *skip_all(const char *text, char plain) {
  int length;
  while (*text && text_plain_character(text, &length) == plain) text += length;
  return text;
}

/* If `word` starts an option, returns where its name starts. -inf and -nan are values. */
static const char *option_name_in(const char *word) {
  const char *name = skip_all(word, '-');
  if (name == word || !isalpha((unsigned char)*name)) return NULL;
  size_t letters = 0;
  while (isalpha((unsigned char)name[letters]) || name[letters] == '_') letters++;
  const bool is_value =
      (letters == 3 && (!strncasecmp(name, "inf", 3) || !strncasecmp(name, "nan", 3))) ||
      (letters == 8 && !strncasecmp(name, "infinity", 8));
  return is_value ? NULL : name;
}

static bool finish_option(Collector *c) {
  const Option option = {c->name, c->value.size ? c->value.strings : "", c->file, c->line};
  const bool added = !*c->name || option_list_add(c->list, option, c->status);
  *c->name = 0;
  c->value.size = 0;
  return added;
}

/* Starts the option whose name is at `name`. Returns what follows the name and any '='. */
static const char *start_option(Collector *c, const char *name, int line) {
  if (!finish_option(c)) return NULL;
  size_t size = 0;
  for (int length; *name; name += length) {
    const char plain = text_plain_character(name, &length);
    if (plain == ' ' || plain == '=' || plain == '#') break;
    if (size + 1 < sizeof c->name) c->name[size++] = (char)tolower((unsigned char)plain);
  }
  c->name[size] = 0;
  snprintf(c->line, sizeof c->line, "%d", line);
  const char *rest = skip_all(name, ' ');
  return *rest == '=' ? skip_all(rest + 1, ' ') : rest;
}

/* Adds to the value, after `gap` if the value has begun. */
static bool add_word(Collector *c, const char *gap, size_t gap_size, const char *word,
                     size_t size) {
  if (!*c->name)
    return bad_input(c->status, "'%.*s'%s is not an option; options start with '-', as -help shows",
                     (int)(size < 80 ? size : 80), word,
                     option_place((Option){.file = c->file, .line = c->line}).text);
  if (c->value.size > 0 && !append(&c->value, gap, gap_size, c->status)) return false;
  return append(&c->value, word, size, c->status);
}

/* Adds the word at `word`, which may stand in quotes. Returns its end, or NULL. */
static const char *add_text_word(Collector *c, const char *gap, const char *word) {
  int length;
  const char first = text_plain_character(word, &length);
  const bool quoted = first == '"' || first == '\'';
  const char *start = quoted ? word + length : word, *end = start;
  while (*end && text_plain_character(end, &length) != (quoted ? first : ' ')) end += length;
  if (quoted && !*end) {
    status_set(c->status, MMPAR_BAD_INPUT, "a quotation mark%s is not closed on its line",
               option_place((Option){.file = c->file, .line = c->line}).text);
    return NULL;
  }
  if (!add_word(c, gap, (size_t)(word - gap), start, (size_t)(end - start))) return NULL;
  return quoted ? end + length : end;
}

static bool add_line(Collector *c, const char *text, int line) {
  const char *first = skip_all(text, ' ');
  if (!*first || strchr("#!%", *first)) return true;
  /* A value goes on in the next line if it has not begun or ends in a comma. */
  if (c->value.size && c->value.strings[c->value.size - 1] != ',' && !finish_option(c))
    return false;
  if (!*c->name) snprintf(c->line, sizeof c->line, "%d", line);
  while (text) {
    const char *word = skip_all(text, ' '), *name = option_name_in(word);
    if (!*word || *word == '#') return true;
    text = name ? start_option(c, name, line) : add_text_word(c, text, word);
  }
  return false;
}

bool option_list_add_text(OptionList *list, char *text, const char *file, Status *status) {
  Collector c = {.list = list, .status = status, .file = file};
  bool good = true;
  int number = 0;
  for (const char *line; good && (line = text_next_line(&text));)
    good = add_line(&c, line, ++number);
  good = good && finish_option(&c);
  option_list_release(&c.value);
  return good;
}

/* The options files that are open, outermost first. */
typedef struct {
  struct stat open[OPTIONS_MAX_DEPTH];
  int depth, files;
} Includes;

static bool add_following_files(OptionList *list, const OptionList *from, Includes *includes,
                                Status *status);

static bool may_include(Includes *includes, const char *path, const char *label, Status *status) {
  includes->files++;
  if (includes->depth == OPTIONS_MAX_DEPTH || includes->files > OPTIONS_MAX_FILES)
    return bad_input(status, "%s: at most %d options files may be read, nested at most %d deep",
                     label, OPTIONS_MAX_FILES, OPTIONS_MAX_DEPTH);
  struct stat *info = &includes->open[includes->depth];
  if (stat(path, info) != 0) return true; /* reading it will tell why */
  for (const struct stat *outer = includes->open; outer < info; outer++)
    if (outer->st_dev == info->st_dev && outer->st_ino == info->st_ino)
      return bad_input(status, "%s includes itself, directly or through other files", label);
  return true;
}

// NOLINTNEXTLINE(misc-no-recursion): bounded by OPTIONS_MAX_DEPTH
static bool include(OptionList *list, Option option, Includes *includes, Status *status) {
  char label[1024], *path = option_input_path(option), *text = NULL;
  if (!path) return out_of_memory(status);
  snprintf(label, sizeof label, "-options_file %.400s%s", path, option_place(option).text);
  if (may_include(includes, path, label, status))
    text = text_read(path, OPTIONS_FILE_MAX_BYTES, label, status);
  OptionList inner = {0};
  includes->depth++;
  const bool good = text && option_list_add_text(&inner, text, path, status) &&
                    add_following_files(list, &inner, includes, status);
  includes->depth--;
  option_list_release(&inner);
  free(text);
  free(path);
  return good;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool add_following_files(OptionList *list, const OptionList *from, Includes *includes,
                                Status *status) {
  Option option;
  for (size_t position = 0; option_list_next(from, &position, &option);) {
    const bool is_file = strcmp(option.name, "options_file") == 0 && *option.value;
    if (!option_list_add(list, option, status)) return false;
    if (is_file && !include(list, option, includes, status)) return false;
  }
  return true;
}

bool option_list_add_words(OptionList *list, int count, const char *const words[], Status *status) {
  OptionList given = {0};
  Collector c = {.list = &given, .status = status, .file = ""};
  bool good = true;
  for (int k = 0; good && k < count; k++) {
    const char *name = option_name_in(words[k]);
    const char *word = name ? start_option(&c, name, 0) : words[k];
    const bool is_filler = word && (!*word || (strcmp(word, "=") == 0 && c.value.size == 0));
    good = word && (is_filler || add_word(&c, " ", 1, word, strlen(word)));
  }
  good = good && finish_option(&c) && add_following_files(list, &given, &(Includes){0}, status);
  option_list_release(&c.value);
  option_list_release(&given);
  return good;
}
