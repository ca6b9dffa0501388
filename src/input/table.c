#include "input/table.h"

#include "input/number.h"
#include "input/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { COLUMN_X, COLUMN_DENSITY, COLUMN_VELOCITY, COLUMN_TEMPERATURE, COLUMN_TANGENTIAL, COLUMNS };
enum { REQUIRED_COLUMNS = COLUMN_TANGENTIAL, MAX_FIELDS = 256, MAX_LINE = 16384 };

/* Names and units are compared in lower case and without spaces, '_', '^', '*' and '.'. */
static const struct {
  const char *name, *spellings, *unit, *unit_spellings;
} columns[COLUMNS] = {
    {"x", "|x|position|", "m", "|m|"},
    {"density", "|density|rho|\u03C1|", "kg/m^3", "|kg/m3|kgm-3|kg/m\u00B3|"},
    {"velocity", "|velocity|u|", "m/s", "|m/s|ms-1|"},
    {"temperature", "|temperature|temp|t|", "K", "|k|"},
    {"tangential_velocity", "|tangentialvelocity|", "m/s", "|m/s|ms-1|"},
};

typedef struct {
  char text[MAX_LINE];
  char *field[MAX_FIELDS];
  int count;
} Row;

typedef struct {
  const char *label;
  Status *status;
  int line;
  char separator; /* 0 until the header is found; ' ' stands for any run of spaces */
  int position[COLUMNS], fields;
  int most_named, first_missing; /* of the line that came nearest to being a header */
  int point_line, comma_line;    /* the first lines with a decimal point and a decimal comma */
  bool comma_is_decimal;         /* some comma cannot be a thousands separator */
} Table;

#define refuse(table, format, ...)                                                                 \
  bad_input((table)->status, "%s, line %d: " format, (table)->label, (table)->line, __VA_ARGS__)

/* Splits a line at separators outside quotes and brackets. Between spaces, a unit in brackets stays
 * with the name before it. */
static void split(const char *line, char separator, Row *row) {
  snprintf(row->text, sizeof row->text, "%s", line);
  if (separator == ' ') text_make_plain(row->text);
  char *out = row->text;
  row->field[0] = out;
  row->count = 1;
  bool quoted = false, bracketed = false;
  for (const char *in = row->text; *in; in++) {
    if (*in == '"') {
      quoted = !quoted;
    } else if (*in != separator || quoted || bracketed || row->count == MAX_FIELDS) {
      bracketed = (bracketed || *in == '(' || *in == '[') && *in != ')' && *in != ']';
      *out++ = *in;
    } else if (separator != ' ' || !strchr(" ([", in[1])) {
      *out++ = 0;
      row->field[row->count++] = out;
    }
  }
  *out = 0;
  for (int k = 0; k < row->count; k++) text_make_plain(row->field[k]);
  while (row->count > 0 && !*row->field[row->count - 1]) row->count--;
}

static bool is_spelling(const char *text, size_t length, const char *spellings) {
  char key[64] = "|";
  size_t size = 1;
  for (size_t k = 0; k < length && size + 2 < sizeof key; k++)
    if (!strchr(" _^*.()[]'", text[k])) key[size++] = (char)tolower((unsigned char)text[k]);
  key[size] = '|';
  return strstr(spellings, key) != NULL;
}

static size_t name_length(const char *field) { return strcspn(field, "([/"); }

static bool check_unit(Table *table, int column, const char *unit) {
  if (*unit == '/') unit++;
  return !*unit || is_spelling(unit, strlen(unit), columns[column].unit_spellings) ||
         refuse(table, "%s is given in '%.40s'; convert it to %s", columns[column].name, unit,
                columns[column].unit);
}

/* Finds the columns in a row. Returns how many of the required ones it names. */
static int find_columns(const Row *row, int position[COLUMNS], int *repeated) {
  int named = 0;
  for (int c = 0; c < COLUMNS; c++) {
    position[c] = -1;
    for (int k = 0; k < row->count; k++) {
      if (!is_spelling(row->field[k], name_length(row->field[k]), columns[c].spellings)) continue;
      if (position[c] >= 0) *repeated = c;
      position[c] = k;
    }
    named += c < REQUIRED_COLUMNS && position[c] >= 0;
  }
  return named;
}

/* Takes the line as the header if it is one. Scripts often write it as a comment. */
static bool try_header(Table *table, const char *line) {
  Row row;
  for (const char *separator = ";\t, "; *separator; separator++) {
    int repeated = -1;
    split(line + strspn(line, "#%!/ "), *separator, &row);
    const int named = find_columns(&row, table->position, &repeated);
    if (named > table->most_named) {
      table->most_named = named;
      for (int c = REQUIRED_COLUMNS - 1; c >= 0; c--)
        if (table->position[c] < 0) table->first_missing = c;
    }
    if (named < REQUIRED_COLUMNS) continue;
    if (repeated >= 0) return refuse(table, "two columns give %s", columns[repeated].name);
    table->separator = *separator;
    table->fields = row.count;
    for (int c = 0; c < COLUMNS; c++) {
      const char *field = table->position[c] < 0 ? "" : row.field[table->position[c]];
      if (!check_unit(table, c, field + name_length(field))) return false;
    }
    break;
  }
  return true;
}

static bool parse_field(Table *table, int column, char *field, double *value) {
  char *comma = strchr(field, ',');
  if (strchr(field, '.') && !table->point_line) table->point_line = table->line;
  if (comma) {
    if (!table->comma_line) table->comma_line = table->line;
    const char *digits = field + (*field == '-');
    const bool like_thousands = *digits != '0' && comma - digits <= 3 && strlen(comma) == 4;
    table->comma_is_decimal |= !like_thousands || table->separator == ';';
  }
  if (table->point_line && table->comma_line)
    return refuse(table,
                  "'%.40s': numbers have a point in line %d and a comma in line %d; use one "
                  "decimal mark and no thousands separator",
                  field, table->point_line, table->comma_line);
  if (comma) *comma = '.';
  if (number_parse(field, value)) return true;
  if (comma) *comma = ',';
  return refuse(table, "%s '%.40s' is not a finite number", columns[column].name, field);
}

/* A row of units may follow the header. */
static bool is_row_of_units(const Table *table, const Row *row) {
  const char *x = row->field[table->position[COLUMN_X]];
  return is_spelling(x, strlen(x), "|m|cm|mm|km|um|\u00B5m|nm|in|ft|");
}

static bool add_row(Table *table, Row *row, double gas_constant, Profile *profile) {
  int needed = 0;
  for (int c = 0; c < COLUMNS; c++)
    if (table->position[c] >= needed) needed = table->position[c] + 1;
  if (row->count > table->fields || row->count < (table->separator == ' ' ? table->fields : needed))
    return refuse(table, "%d values under a header of %d columns%s", row->count, table->fields,
                  table->separator == ',' && row->count > table->fields
                      ? "; with decimal commas, separate columns by semicolons"
                      : "");
  const bool units = profile->count == 0 && is_row_of_units(table, row);
  double value[COLUMNS] = {0};
  for (int c = 0; c < COLUMNS; c++) {
    if (table->position[c] < 0) continue;
    char *field = row->field[table->position[c]];
    if (!(units ? check_unit(table, c, field) : parse_field(table, c, field, &value[c])))
      return false;
  }
  if (units) return true;

  const Primitive state = {value[COLUMN_DENSITY], value[COLUMN_VELOCITY],
                           gas_constant * value[COLUMN_TEMPERATURE], value[COLUMN_TANGENTIAL]};
  const double x = value[COLUMN_X];
  if (!profile_state_allowed(state) || fabs(x) > 1e30)
    return refuse(table, "density %g and temperature %g must be positive, and no value above 1e30",
                  value[COLUMN_DENSITY], value[COLUMN_TEMPERATURE]);
  const double previous = profile->count ? profile->x[profile->count - 1] : x;
  if (profile->count && (x - previous) * (previous - profile->x[0]) < 0)
    return refuse(table, "x = %g is out of order after %g; sort the rows by x", x, previous);
  if (profile->count > 1 && x == profile->x[profile->count - 2])
    return refuse(table, "x = %g stands in three rows; a jump takes two", x);
  return profile_add(profile, x, state, table->status);
}

static void make_rising(Profile *profile) {
  if (profile->count == 0 || profile->x[0] <= profile->x[profile->count - 1]) return;
  for (int a = 0, b = profile->count - 1; a < b; a++, b--) {
    const double x = profile->x[a];
    const Primitive state = profile->state[a];
    profile->x[a] = profile->x[b];
    profile->state[a] = profile->state[b];
    profile->x[b] = x;
    profile->state[b] = state;
  }
}

/* A spreadsheet writes a failed formula as #N/A or the like, which must not pass for a comment. */
static bool is_error_value(const char *text) {
  static const char *const errors[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                       "#NUM!",  "#NAME?",  "#NULL!",  "#NV",
                                       "#WERT!", "#ZAHL!",  "#BEZUG!", "#VALEUR!"};
  for (size_t k = 0; k < sizeof errors / sizeof *errors; k++)
    if (strncmp(text, errors[k], strlen(errors[k])) == 0) return true;
  return false;
}

static bool is_comment(const char *field) {
  return *field == '%' || *field == '!' || strncmp(field, "//", 2) == 0;
}

static bool add_line(Table *table, char *line, double gas_constant, Profile *profile) {
  if (strlen(line) >= MAX_LINE) return refuse(table, "longer than the limit of %d bytes", MAX_LINE);
  if (!table->separator) return try_header(table, line);
  Row row;
  char *comment = strchr(line, '#');
  while (comment && is_error_value(comment)) comment = strchr(comment + 1, '#');
  if (comment) *comment = 0;
  split(line, table->separator, &row);
  if (row.count == 0 || is_comment(row.field[0])) return true;
  if (row.count == 1 && profile->count == 0 && table->separator != ' ') {
    /* A header in a comment need not be separated like the numbers. */
    Row spaced;
    split(line, ' ', &spaced);
    if (spaced.count == table->fields) {
      table->separator = ' ';
      return add_row(table, &spaced, gas_constant, profile);
    }
  }
  return add_row(table, &row, gas_constant, profile);
}

bool table_parse(char *text, const char *label, double gas_constant, Profile *profile,
                 Status *status) {
  Table table = {.label = label, .status = status};
  for (char *line; (line = text_next_line(&text));) {
    table.line++;
    if (!add_line(&table, line, gas_constant, profile)) return false;
  }
  if (!table.separator)
    return bad_input(status,
                     "%s has no header line with a column named %s; it needs x, density, "
                     "velocity and temperature",
                     label, columns[table.first_missing].name);
  table.line = table.comma_line;
  if (table.comma_line && !table.comma_is_decimal)
    return refuse(&table, "%s",
                  "the comma may be a decimal mark or a thousands separator; write "
                  "numbers with a decimal point");
  make_rising(profile);
  return true;
}
