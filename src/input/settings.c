#include "input/settings.h"

#include "input/number.h"
#include "input/option_table.h"
#include "input/petsc_options.h"
#include "input/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const OptionSpec *spec_of(const Settings *settings, const Setting *setting) {
  const OptionSpec *spec = option_table;
  while (setting_of(settings, spec) != setting) spec++;
  return spec;
}

bool setting_refuse(const Settings *settings, const Setting *setting, Status *status,
                    const char *reason, ...) {
  char text[STATUS_MESSAGE_SIZE / 2];
  va_list arguments;
  va_start(arguments, reason);
  vsnprintf(text, sizeof text, reason, arguments);
  va_end(arguments);
  const char *name = spec_of(settings, setting)->name;
  if (!setting->given) return bad_input(status, "-%s: %s", name, text);
  const char *value = setting->source.value;
  return bad_input(status, "-%s%s%.200s%s%s: %s", name, *value ? " " : "", value,
                   strlen(value) > 200 ? "..." : "", option_place(setting->source).text, text);
}

/* One option on its way into the settings. */
typedef struct {
  Settings *settings;
  const OptionSpec *spec;
  Setting *setting;
  Status *status;
} Parser;

#define refuse(p, ...) setting_refuse((p).settings, (p).setting, (p).status, __VA_ARGS__)

static bool parse_switch(Parser p, const char *text) {
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
  for (size_t k = 0; k < sizeof words / sizeof *words; k++)
    if (strcasecmp(*text ? text : "true", words[k]) == 0) {
      p.setting->number = (double)(k % 2);
      return true;
    }
  return refuse(p, "must be true or false");
}

static bool parse_choice(Parser p, char *text) {
  for (char *dash; (dash = strchr(text, '-'));) *dash = '_';
  int length;
  const char *word;
  for (int k = 0; (word = option_choice(p.spec, k, &length)); k++)
    if (strncasecmp(word, text, (size_t)length) == 0 && text[length] == 0) {
      p.setting->number = k;
      return true;
    }
  return refuse(p, "must be one of %s", p.spec->choices);
}

static bool within_bounds(Parser p, double value) {
  const Bounds bounds = p.spec->bounds;
  if (value >= bounds.least && value <= bounds.most) return true;
  return refuse(p, "must be %sbetween %g and %g",
                bounds.least > 0 && value <= 0 ? "positive, " : "", bounds.least, bounds.most);
}

static bool parse_number(Parser p, const char *text, double *value) {
  if (strpbrk(text, ",;"))
    return refuse(p, p.setting->list
                         ? "separate numbers with commas, and write a decimal comma as a point"
                         : "must be one number; write a decimal comma as a point");
  if (!number_parse(text, value))
    return refuse(p, "'%.40s' is not a finite number%s", text,
                  p.setting->list && strchr(text, ' ') ? "; separate numbers with commas" : "");
  if (p.spec->takes == TAKES_COUNT && *value != floor(*value))
    return refuse(p, "must be a whole number");
  return within_bounds(p, *value);
}

static bool parse_duration(Parser p, char *text) {
  if (!strchr(text, ':')) return parse_number(p, text, &p.setting->number);
  const char *form = "must be seconds, or [[days-]hours:]minutes:seconds";
  double days = 0, seconds = 0, part;
  const bool has_days = strchr(text, '-') != NULL;
  if (has_days && !number_parse(strsep(&text, "-"), &days)) return refuse(p, "%s", form);
  int parts = 0;
  for (; text; parts++) {
    if (!number_parse(strsep(&text, ":"), &part) || part < 0) return refuse(p, "%s", form);
    seconds = 60 * seconds + part;
  }
  if (parts > 3 || (has_days && parts < 3)) return refuse(p, "%s", form);
  p.setting->number = 86400 * days + seconds;
  return within_bounds(p, p.setting->number);
}

static bool parse_list(Parser p, char *text) {
  Setting *setting = p.setting;
  int length = 1;
  for (const char *c = text; *c; c++) length += *c == ',';
  if (length > LIST_MAX_LENGTH)
    return refuse(p, "a list may have at most %d values", LIST_MAX_LENGTH);
  setting->list = calloc((size_t)length, sizeof *setting->list);
  if (!setting->list) return out_of_memory(p.status);
  for (int k = 0; k < length; k++) {
    char *item = strsep(&text, ",");
    if (k > 0 && item[0] == '0' && isdigit((unsigned char)item[1]))
      return refuse(p, "',%.40s' looks like a decimal comma; write it as a point", item);
    if (!parse_number(p, text_make_plain(item), &setting->list[k])) return false;
  }
  setting->length = length;
  setting->number = setting->list[0];
  if (p.spec->takes != TAKES_RANGE) return true;
  if (length != 2)
    return refuse(p, "must be two numbers, low,high; write a decimal comma as a point");
  if (setting->list[0] < setting->list[1]) return true;
  return refuse(p, "the first must be less than the second");
}

static bool parse_plain(Parser p, char *text) {
  const Takes takes = p.spec->takes;
  if (takes == TAKES_SWITCH) return parse_switch(p, text);
  if (!*text)
    return refuse(p, "needs a value%s%s", p.spec->choices ? ": " : "; see -help",
                  p.spec->choices ? p.spec->choices : "");
  if (takes == TAKES_CHOICE) return parse_choice(p, text);
  if (takes == TAKES_DURATION) return parse_duration(p, text);
  if (takes == TAKES_RANGE || takes == TAKES_LIST) return parse_list(p, text);
  return parse_number(p, text, &p.setting->number);
}

static bool parse_value(Parser p, Option option) {
  p.setting->known = true;
  if (p.spec->takes == TAKES_PATH) {
    if (!*option.value) return refuse(p, "needs a value: a path");
    const bool is_input = p.setting == &p.settings->initial_file;
    p.setting->path = is_input ? option_input_path(option) : strdup(option.value);
    if (p.setting->path) return true;
    return out_of_memory(p.status);
  }
  char *text = strndup(option.value, strcspn(option.value, "#"));
  const bool parsed = text ? parse_plain(p, text_make_plain(text)) : out_of_memory(p.status);
  free(text);
  return parsed;
}

static void setting_release(Setting *setting) {
  free(setting->list);
  free(setting->path);
  *setting = (Setting){0};
}

static bool refuse_unknown(Option option, Status *status) {
  const char *nearest = option_nearest(option.name);
  if (!nearest)
    return bad_input(status, "unknown option -%s%s; -help lists them all", option.name,
                     option_place(option).text);
  return bad_input(status, "unknown option -%s%s; did you mean -%s? -help lists them all",
                   option.name, option_place(option).text, nearest);
}

static bool take_option(Settings *settings, Option option, bool inherited, Status *status) {
  const OptionSpec *spec = option_named(option.name);
  if (!spec) return petsc_option_named(option.name) || refuse_unknown(option, status);
  Setting *setting = setting_of(settings, spec);
  /* The first options file names the output directory. */
  if (setting == &settings->options_file && setting->given && *option.value) return true;
  setting_release(setting);
  *setting = (Setting){.given = true, .inherited = inherited, .source = option};
  return parse_value((Parser){settings, spec, setting, status}, option);
}

static bool applies(const Settings *settings, const OptionSpec *spec) {
  return !spec->when || spec->when->holds(settings);
}

static bool reset(Settings *settings, const OptionSpec *spec, Status *status) {
  const Parser parser = {settings, spec, setting_of(settings, spec), status};
  setting_release(parser.setting);
  return !spec->fallback || parse_value(parser, (Option){spec->name, spec->fallback, "", ""});
}

static bool take_options(Settings *settings, const OptionList *options, bool inherited,
                         Status *status) {
  Option option;
  for (size_t position = 0; option_list_next(options, &position, &option);)
    if (!take_option(settings, option, inherited, status)) return false;
  return true;
}

/* The conditions of other options depend on these two. */
static void choose_default_method(Settings *settings) {
  const bool published = settings->scheme.number != SCHEME_HIGH_ORDER;
  const bool viscous = !published && settings->model.number == MODEL_HYBRID;
  setting_default(&settings->fluid, viscous ? FLUID_NAVIER_STOKES : FLUID_EULER);
  if (published)
    setting_default(&settings->criterion, CRITERION_HEAT_FLUX);
  else if (settings->fluid.number == FLUID_NAVIER_STOKES)
    setting_default(&settings->criterion, CRITERION_DEPARTURE);
  else
    setting_default(&settings->criterion, CRITERION_NONEQUILIBRIUM);
}

bool settings_read(const OptionList *options, const OptionList *inherited, Settings *settings,
                   Status *status) {
  *settings = (Settings){0};
  for (const OptionSpec *spec = option_table; spec->name; spec++)
    if (!reset(settings, spec, status)) return false;
  if (!take_options(settings, inherited, true, status)) return false;
  if (!take_options(settings, options, false, status)) return false;

  choose_default_method(settings);
  return true;
}

bool settings_check_conditions(Settings *settings, Status *status) {
  for (const OptionSpec *spec = option_table; spec->name; spec++) {
    const Setting *setting = setting_of(settings, spec);
    if (!setting->given || applies(settings, spec)) continue;
    if (!setting->inherited)
      return setting_refuse(settings, setting, status,
                            "does not apply to this run; it applies only with %s",
                            spec->when->text);
    if (!reset(settings, spec, status)) return false;
  }
  return true;
}

bool settings_parse(const OptionList *options, Settings *settings, Status *status) {
  if (!settings_read(options, &(OptionList){0}, settings, status)) return false;
  return settings_check_conditions(settings, status);
}

bool settings_give(const Settings *settings, Role role) {
  for (const OptionSpec *spec = option_table; spec->name; spec++) {
    const Setting *setting = setting_of(settings, spec);
    if (spec->role == role && setting->given && !setting->inherited) return true;
  }
  return false;
}

void settings_forget(Settings *settings, Role role) {
  for (const OptionSpec *spec = option_table; spec->name; spec++)
    if (spec->role == role) setting_release(setting_of(settings, spec));
}

void settings_release(Settings *settings) {
  for (const OptionSpec *spec = option_table; spec->name; spec++)
    setting_release(setting_of(settings, spec));
}

bool settings_restart_is_auto(const Settings *settings) {
  return settings->restart.given && strcasecmp(settings->restart.path, "auto") == 0;
}

bool setting_is_choice(const Settings *settings, const Setting *setting, const char *word) {
  int length = 0;
  const char *choice = option_choice(spec_of(settings, setting), (int)setting->number, &length);
  return strncmp(choice, word, (size_t)length) == 0 && word[length] == 0;
}

void setting_default(Setting *setting, double number) {
  if (setting->given) return;
  setting->known = true;
  setting->number = number;
}

bool setting_default_list(Setting *setting, const double *list, int length, Status *status) {
  if (setting->given) return true;
  setting_release(setting);
  setting->list = malloc((size_t)length * sizeof *list);
  if (!setting->list) return out_of_memory(status);
  memcpy(setting->list, list, (size_t)length * sizeof *list);
  setting->length = length;
  setting_default(setting, list[0]);
  return true;
}

/* Text attributes are UTF-8 and an option is one line, whatever bytes a path has. */
static void print_path(const char *path, FILE *out) {
  const char quote = strchr(path, '"') ? '\'' : '"';
  fputc(quote, out);
  while (*path) {
    const int size = (unsigned char)*path < ' ' || *path == quote ? 0 : text_character_size(path);
    fprintf(out, "%.*s", size ? size : 1, size ? path : "?");
    path += size ? size : 1;
  }
  fputc(quote, out);
}

static void print_value(const OptionSpec *spec, const Setting *setting, FILE *out) {
  if (spec->takes == TAKES_SWITCH) {
    fputs(setting->number ? "true" : "false", out);
  } else if (spec->takes == TAKES_CHOICE) {
    int length = 0;
    const char *word = option_choice(spec, (int)setting->number, &length);
    fprintf(out, "%.*s", length, word);
  } else if (spec->takes == TAKES_PATH) {
    print_path(setting->path, out);
  } else {
    fputs(number_format(setting->number).text, out);
    for (int k = 1; k < setting->length; k++)
      fprintf(out, ",%s", number_format(setting->list[k]).text);
  }
}

char *settings_text(const Settings *settings) {
  char *text = NULL;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  if (!out) return NULL;
  for (const OptionSpec *spec = option_table; spec->name; spec++) {
    const Setting *setting = setting_of(settings, spec);
    if (!setting->known || spec->role == ROLE_STEERS || !applies(settings, spec)) continue;
    fprintf(out, "-%s ", spec->name);
    print_value(spec, setting, out);
    fputc('\n', out);
  }
  if (fclose(out) == 0) return text;
  free(text);
  return NULL;
}
