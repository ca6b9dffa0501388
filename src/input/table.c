#include "input/table.h"

#include "input/number.h"
#include "input/table_preamble.h"
#include "input/tecplot.h"
#include "input/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The numbers of one row, in SI. */
typedef struct {
  double value[COLUMNS];
  int line;
  double elsewhere; /* the sum of its time, y and z, where the table has them */
} Point;

typedef struct {
  const char *label;
  Status *status;
  int line;
  Header header;
  int header_line;
  Point *points;
  int count, capacity;
  int decimal_point_line, decimal_comma_line; /* the first line with each, or 0 */
  bool comma_is_decimal;                      /* some comma cannot be a thousands separator */
} Table;

#define refuse(table, format, ...)                                                                 \
  bad_input((table)->status, "%s, line %d: " format, (table)->label, (table)->line, __VA_ARGS__)

static bool cut_into_lines(Table *table, char *text, Lines *lines) {
  *lines = (Lines){text, text + strlen(text)};
  for (const char *line; (line = text_next_line(&text));) {
    table->line++;
    if (strlen(line) >= ROW_MAX_BYTES)
      return refuse(table, "longer than the limit of %d bytes", ROW_MAX_BYTES);
  }
  return true;
}

static bool parse_field(Table *table, Column column, char *field, double *value) {
  char *comma = strchr(field, ',');
  if (strchr(field, '.') && !table->decimal_point_line) table->decimal_point_line = table->line;
  if (comma) {
    if (!table->decimal_comma_line) table->decimal_comma_line = table->line;
    const char *digits = field + (*field == '-');
    const bool like_thousands = *digits != '0' && comma - digits <= 3 && strlen(comma) == 4;
    table->comma_is_decimal |= !like_thousands || table->header.separator == ';';
  }
  if (table->decimal_point_line && table->decimal_comma_line)
    return refuse(table,
                  "'%.40s': numbers have a point in line %d and a comma in line %d; use one "
                  "decimal mark and no thousands separator",
                  field, table->decimal_point_line, table->decimal_comma_line);
  if (comma) *comma = '.';
  if (number_parse_printed(field, value)) return true;
  if (comma) *comma = ',';
  return refuse(table, "%s '%.40s' is not a finite number", column_name(column), field);
}

static bool check_length(Table *table, const Row *row) {
  const Header *header = &table->header;
  int needed = header->separator == ' ' ? header->fields : 0;
  for (Column column = COLUMN_X; column < COLUMNS; column++)
    if (header->position[column] >= needed) needed = header->position[column] + 1;
  if (row->count >= needed && row->count <= header->fields) return true;
  return refuse(table, "%d values under a header of %d columns%s", row->count, header->fields,
                header->separator == ',' && row->count > header->fields
                    ? "; with decimal commas, separate columns by semicolons"
                    : "");
}

static double other_coordinates(const Header *header, const Row *row) {
  static const char *const names[] = {"time", "t", "y", "z"};
  double sum = 0, value;
  for (int k = 0; k < row->count && k < header->fields; k++)
    for (size_t n = 0; n < sizeof names / sizeof *names; n++)
      if (k != header->position[COLUMN_TEMPERATURE] &&
          strcasecmp(header->field[k].name, names[n]) == 0 && number_parse(row->field[k], &value))
        sum += value;
  return sum;
}

static bool add_point(Table *table, Row *row) {
  if (table->count == table->capacity) {
    table->capacity = 2 * table->count + 64;
    Point *larger = realloc(table->points, (size_t)table->capacity * sizeof *larger);
    if (!larger) return out_of_memory(table->status);
    table->points = larger;
  }
  Point point = {.line = table->line, .elsewhere = other_coordinates(&table->header, row)};
  for (Column column = COLUMN_X; column < COLUMNS; column++) {
    const int k = table->header.position[column];
    if (k < 0) continue;
    if (!parse_field(table, column, row->field[k], &point.value[column])) return false;
    point.value[column] = unit_to_si(table->header.unit[column], point.value[column]);
  }
  table->points[table->count++] = point;
  return true;
}

/* A header, least of all one in a comment, need not be separated like the numbers. */
static void split_first_row(const char *line, Header *header, Row *row) {
  for (const char *separator = ROW_SEPARATORS; *separator; separator++) {
    row_split(line, *separator, row);
    if (row->count != header->fields) continue;
    header->separator = *separator;
    return;
  }
  row_split(line, header->separator, row);
}

/* A rule under the header, or the fence around a table that was copied from Markdown. */
static bool is_decoration(const char *line) {
  if (strncmp(line, "```", 3) == 0) return true;
  return strstr(line, "--") && !line[strspn(line, "-+:" ROW_SEPARATORS)];
}

static bool add_line(Table *table, char *line) {
  if (row_comment(line) || is_decoration(line)) return true;
  Row row;
  row_drop_comment(line);
  row_split(line, table->header.separator, &row);
  if (row.count == 0) return true;
  if (row.count == 1 && table->count == 0) split_first_row(line, &table->header, &row);
  if (!check_length(table, &row)) return false;
  return add_point(table, &row);
}

static bool read_points(Table *table, Lines lines, int lines_joined) {
  for (int k = 0; k < table->header_line; k++) lines_next(&lines);
  table->line = table->header_line + lines_joined;
  for (char *line; (line = lines_next(&lines));) {
    table->line++;
    if (!add_line(table, line)) return false;
  }
  table->line = table->decimal_comma_line;
  if (!table->decimal_comma_line || table->comma_is_decimal) return true;
  return refuse(table, "%s",
                "the comma may be a decimal mark or a thousands separator; write numbers with a "
                "decimal point");
}

static bool t_is_constant(const Table *table) {
  for (const Point *point = table->points; point < table->points + table->count; point++)
    if (point->value[COLUMN_TEMPERATURE] != table->points->value[COLUMN_TEMPERATURE]) return false;
  return true;
}

/* To the three digits that each of the numbers may have. */
static bool t_obeys_gas_law(const Table *table, double gas_constant) {
  for (const Point *point = table->points; point < table->points + table->count; point++) {
    const double *value = point->value, pressure = value[COLUMN_PRESSURE];
    const double expected = value[COLUMN_DENSITY] * gas_constant * value[COLUMN_TEMPERATURE];
    if (fabs(expected - pressure) > 0.02 * pressure) return false;
  }
  return true;
}

/* A plain t that is the same in all rows may be the time of the table, and not the temperature. */
static bool settle_plain_t(Table *table, double gas_constant) {
  int *position = table->header.position;
  if (!table->header.may_be_time || table->count == 0) return true;
  const bool has_other_source = position[COLUMN_PRESSURE] >= 0 && position[COLUMN_DENSITY] >= 0;
  const bool is_temperature =
      !t_is_constant(table) || (has_other_source && t_obeys_gas_law(table, gas_constant));
  if (has_other_source && is_temperature) position[COLUMN_PRESSURE] = -1;
  if (is_temperature) return true;
  /* Codes write the time beside x, ahead of the state. */
  const bool leads = position[COLUMN_TEMPERATURE] < position[COLUMN_VELOCITY] &&
                     position[COLUMN_TEMPERATURE] < position[COLUMN_DENSITY];
  if (has_other_source && (leads || table->points->value[COLUMN_TEMPERATURE] <= 0)) {
    position[COLUMN_TEMPERATURE] = -1;
    return true;
  }
  const bool has_spare_column = table->header.fields > 4;
  if (!has_other_source && !(leads && has_spare_column)) return true;
  table->line = table->header_line;
  return refuse(table, "%s",
                "column 't' may be the time or the temperature; name it in full, and if it is the "
                "time, give pressure or temperature in another column");
}

static Primitive state_of(const Header *header, const double value[COLUMNS], double gas_constant) {
  Primitive state = {value[COLUMN_DENSITY], value[COLUMN_VELOCITY],
                     gas_constant * value[COLUMN_TEMPERATURE], value[COLUMN_TANGENTIAL]};
  if (header->position[COLUMN_TEMPERATURE] < 0)
    state.theta = value[COLUMN_PRESSURE] / state.density;
  if (header->position[COLUMN_DENSITY] < 0) state.density = value[COLUMN_PRESSURE] / state.theta;
  return state;
}

static bool add_to_profile(Table *table, const Point *point, double gas_constant,
                           Profile *profile) {
  const Primitive state = state_of(&table->header, point->value, gas_constant);
  const double x = point->value[COLUMN_X];
  table->line = point->line;
  if (!profile_state_allowed(state) || fabs(x) > 1e30)
    return refuse(table, "density %g and temperature %g must be positive, and no value above 1e30",
                  state.density, state.theta / gas_constant);
  const double previous = profile->count ? profile->x[profile->count - 1] : x;
  if (profile->count && (x - previous) * (previous - profile->x[0]) < 0)
    return refuse(table, "x = %g is out of order after %g; sort the rows by x", x, previous);
  if (profile->count && x == previous && point->elsewhere != point[-1].elsewhere)
    return refuse(table,
                  "x = %g stands twice, at two times or two values of y or z; keep the rows of one",
                  x);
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

static bool read_table(Table *table, char *text, double gas_constant, Profile *profile) {
  int lines_joined = 0;
  Lines lines;
  if (!tecplot_make_plain(text, table->label, &lines_joined, table->status)) return false;
  if (!cut_into_lines(table, text, &lines)) return false;
  if (!preamble_read(lines, table->label, &table->header, &table->header_line, table->status))
    return false;
  if (!read_points(table, lines, lines_joined)) return false;
  if (!settle_plain_t(table, gas_constant)) return false;
  for (int k = 0; k < table->count; k++)
    if (!add_to_profile(table, &table->points[k], gas_constant, profile)) return false;
  make_rising(profile);
  return true;
}

static bool describe(const Header *header, TableColumns *columns, Status *status) {
  *columns = (TableColumns){""};
  FILE *out = fmemopen(columns->text, sizeof columns->text - 1, "w");
  if (!out) return out_of_memory(status);
  header_describe(header, out);
  (void)fclose(out); /* it fails if a long list of unused columns was cut short */
  for (char *c = columns->text; *c; c++)
    if ((unsigned char)*c < ' ') *c = ' ';
  return true;
}

bool table_parse(char *text, const char *label, double gas_constant, Profile *profile,
                 TableColumns *columns, Status *status) {
  Table table = {.label = label, .status = status};
  const bool is_read = read_table(&table, text, gas_constant, profile);
  free(table.points);
  if (!is_read) return false;
  return describe(&table.header, columns, status);
}
