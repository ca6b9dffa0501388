#include "input/table_header.h"

#include "input/number.h"

#include <string.h>
#include <strings.h>

/* A name among the `fallbacks` often means something else, so it counts only if no column has one
 * of the `names`. */
static const struct {
  const char *name;
  Dimension dimension;
  const char *si_unit, *names, *fallbacks;
} quantities[COLUMNS] = {
    {"x", DIMENSION_LENGTH, "m", "|x|position|",
     "|x1|x1v|xc|pos|posx|positionx|xposition|xcoord|coordx|coordinatex|xcoordinate|points:0|"
     "points0|cellcenters:0|cellcenters0|"},
    {"density", DIMENSION_DENSITY, "kg/m^3", "|density|rho|\u03C1|", "|d|den|dens|massdensity|"},
    {"velocity", DIMENSION_SPEED, "m/s",
     "|velocity|u|vel|velx|xvel|x-vel|vel1|vx|vx1|ux|velocityx|xvelocity|x-velocity|velocity:0|"
     "vel:0|u:0|v:0|",
     "|v|v1|u1|u0|velocity0|"},
    {"temperature", DIMENSION_TEMPERATURE, "K", "|temperature|temp|t|", "|tgas|statictemperature|"},
    {"pressure", DIMENSION_PRESSURE, "Pa", "|pressure|p|pres|press|prs|", "|staticpressure|pgas|"},
    {"tangential_velocity", DIMENSION_SPEED, "m/s", "|tangentialvelocity|",
     "|tangential-velocity|"},
};

const char *column_name(Column column) { return quantities[column].name; }

/* Passes over the number of a column, as in "2:rho" and "[2]=rho". */
static const char *skip_number(const char *field) {
  const char *digits = field + (*field == '[' || *field == '(');
  const char *end = digits + strspn(digits, "0123456789");
  if (end == digits) return field;
  end += digits > field && (*end == ']' || *end == ')');
  return *end == ':' || *end == '=' ? end + 1 : field;
}

static void take_fields(const Row *row, char separator, Header *header) {
  header->fields = row->count;
  header->separator = separator;
  for (int k = 0; k < row->count; k++) {
    const char *name = skip_number(row->field[k]), *unit = name + strcspn(name, "([/");
    int length = (int)(unit - name);
    while (length > 0 && name[length - 1] == ' ') length--;
    snprintf(header->field[k].name, NAME_SIZE, "%.*s", length, name);
    snprintf(header->field[k].unit, NAME_SIZE, "%s", unit + (*unit == '/'));
  }
}

/* How well a field suits a quantity. Of those that suit it best, there must be one. */
typedef enum { UNSUITED, OTHER_DIMENSION, FALLBACK, PLAIN_T, NAMED } Suitability;

static Suitability suitability(const Header *header, int k, Column column) {
  const char *name = header->field[k].name;
  const bool is_named = spelling_is_among(name, strlen(name), quantities[column].names);
  if (!is_named && !spelling_is_among(name, strlen(name), quantities[column].fallbacks))
    return UNSUITED;
  const Unit *unit = unit_named(header->field[k].unit);
  const Dimension dimension = unit ? unit->dimension : DIMENSION_NONE;
  if (dimension == DIMENSION_TIME && column == COLUMN_TEMPERATURE) return UNSUITED;
  if (dimension != DIMENSION_NONE && dimension != quantities[column].dimension)
    return OTHER_DIMENSION;
  if (strcmp(name, "t") == 0 && dimension == DIMENSION_NONE) return PLAIN_T;
  return is_named ? NAMED : FALLBACK;
}

typedef struct {
  int first, second; /* -1 for none */
  Suitability suitability;
} Candidates;

static Candidates candidates_for(const Header *header, Column column) {
  Candidates best = {-1, -1, UNSUITED};
  for (int k = 0; k < header->fields; k++) {
    const Suitability suits = suitability(header, k, column);
    if (suits > best.suitability)
      best = (Candidates){k, -1, suits};
    else if (suits == best.suitability && suits != UNSUITED && best.second < 0)
      best.second = k;
  }
  return best;
}

/* Pressure stands in for density or temperature, but not for both. */
static int count_missing(const Header *header, Column *missing) {
  bool has_spare = candidates_for(header, COLUMN_PRESSURE).first >= 0;
  int count = 0;
  for (int column = COLUMN_TEMPERATURE; column >= COLUMN_X; column--) {
    if (candidates_for(header, (Column)column).first >= 0) continue;
    if (has_spare && (column == COLUMN_TEMPERATURE || column == COLUMN_DENSITY)) {
      has_spare = false;
      continue;
    }
    *missing = (Column)column;
    count++;
  }
  return count;
}

/* Passes over the marks of a comment, and a word such as "columns:" that is no column. */
static const char *skip_opening(const char *line, const char *words) {
  if (row_comment(line)) line = row_comment(line);
  const size_t length = strcspn(line, ":=");
  if (!line[length] || !spelling_is_among(line, length, words)) return line;
  return line + length + 1;
}

int header_read(const char *line, Header *header, Column *missing) {
  int fewest = COLUMNS;
  Row row;
  for (const char *separator = ROW_SEPARATORS; *separator && fewest > 0; separator++) {
    row_split_names(skip_opening(line, "|columns|fields|variables|"), *separator, &row);
    take_fields(&row, *separator, header);
    Column first = COLUMN_X;
    const int count = count_missing(header, &first);
    if (count < fewest) {
      *missing = first;
      fewest = count;
    }
  }
  return fewest;
}

static bool is_candidate(const Header *header, int k) {
  for (Column column = COLUMN_X; column < COLUMNS; column++)
    if (suitability(header, k, column) != UNSUITED) return true;
  return false;
}

/* Such as a value, or the number of a column in "[2]". */
static bool is_number(const char *field) {
  return strpbrk(field, "0123456789") && !field[strspn(field, "+-.,0123456789eEdD()[]")];
}

/* A title may have as many words as there are columns by chance, and "in" or "m" among them. So
 * most of the columns that matter must have a unit, or something in brackets. */
static bool holds_units(const Header *header, const Row *row) {
  int candidates = 0, units = 0, numbers = 0;
  for (int k = 0; k < row->count; k++) {
    const char *field = row->field[k];
    const Unit *unit = unit_named(field);
    if (is_number(field) && !unit) return false; /* 1 may stand for no unit */
    if (!is_candidate(header, k)) continue;
    candidates++;
    numbers += strcmp(field, "1") == 0;
    units += unit || *field == '[' || *field == '(';
  }
  return 2 * units > candidates && units > numbers;
}

bool header_is_row_of_units(const Header *header, const char *line, Row *units) {
  for (const char *separator = ROW_SEPARATORS; *separator; separator++) {
    row_split(skip_opening(line, "|unit|units|"), *separator, units);
    /* Only between other separators than spaces can the last fields be empty. */
    const bool may_be_short = *separator == header->separator && *separator != ' ';
    const bool fits = units->count == header->fields ||
                      (may_be_short && units->count > 1 && units->count < header->fields);
    if (fits && holds_units(header, units)) return true;
  }
  return false;
}

bool header_add_units(Header *header, const Row *units, Status *status) {
  for (int k = 0; k < units->count; k++) {
    char *known = header->field[k].unit;
    const Unit *was = unit_named(known), *is = unit_named(units->field[k]);
    if (is && is->dimension == DIMENSION_NONE) continue;
    if (was != is && (!was || was->dimension != DIMENSION_NONE))
      return bad_input(status, "column '%s' is given both in '%s' and in '%.40s'",
                       header->field[k].name, known, units->field[k]);
    snprintf(known, NAME_SIZE, "%s", units->field[k]);
  }
  return true;
}

/* After u, a v is the next component. Ahead of it, v may be the velocity and u the internal energy.
 * Returns the position of such a v, or -1. */
static int v_ahead_of_u(const Header *header, Candidates found) {
  if (found.suitability != NAMED || strcasecmp(header->field[found.first].name, "u") != 0)
    return -1;
  const Unit *unit = unit_named(header->field[found.first].unit);
  if (unit && unit->dimension == DIMENSION_SPEED) return -1;
  for (int k = 0; k < found.first; k++)
    if (suitability(header, k, COLUMN_VELOCITY) == FALLBACK && strchr("vV", *header->field[k].name))
      return k;
  return -1;
}

static bool assign(Header *header, Column column, Status *status) {
  Candidates found = candidates_for(header, column);
  if (column == COLUMN_VELOCITY && found.second < 0) found.second = v_ahead_of_u(header, found);
  header->position[column] = found.first;
  if (found.first < 0) return true;
  if (found.second >= 0)
    return bad_input(status, "two columns give %s, '%s' and '%s'; rename the one that does not",
                     column_name(column), header->field[found.first].name,
                     header->field[found.second].name);
  const char *unit = header->field[found.first].unit;
  header->unit[column] = unit_named(unit);
  if (header->unit[column] && found.suitability != OTHER_DIMENSION) return true;
  return bad_input(status, "%s is given in '%s'; convert it to %s", column_name(column), unit,
                   quantities[column].si_unit);
}

/* In a header in capitals, a T ahead of X is as doubtful as a t. */
static bool temperature_may_be_time(const Header *header) {
  const Candidates t = candidates_for(header, COLUMN_TEMPERATURE);
  const int x = candidates_for(header, COLUMN_X).first;
  if (t.suitability == PLAIN_T) return true;
  return t.first >= 0 && t.first < x && !*header->field[t.first].unit &&
         strcmp(header->field[t.first].name, "T") == 0 && strcmp(header->field[x].name, "X") == 0;
}

bool header_assign(Header *header, Status *status) {
  Column missing;
  if (count_missing(header, &missing) > 0)
    return bad_input(status, "by their units, no column gives %s", column_name(missing));
  header->may_be_time = temperature_may_be_time(header);
  for (Column column = COLUMN_X; column < COLUMNS; column++) {
    const bool is_spare = column == COLUMN_PRESSURE && header->position[COLUMN_DENSITY] >= 0 &&
                          header->position[COLUMN_TEMPERATURE] >= 0 && !header->may_be_time;
    header->position[column] = -1;
    if (!is_spare && !assign(header, column, status)) return false;
  }
  return true;
}

/* Whether a column of the unit's dimension is read in a unit of another size. */
static bool contradicts(const Header *header, const Unit *unit) {
  for (Column column = COLUMN_X; column < COLUMNS; column++) {
    if (header->position[column] < 0 || quantities[column].dimension != unit->dimension) continue;
    if (unit_to_si(unit, 1) != unit_to_si(header->unit[column], 1)) return true;
  }
  return false;
}

static bool names_column_of(const Header *header, const char *word, const Unit *unit) {
  for (Column column = COLUMN_X; column < COLUMNS; column++) {
    if (header->position[column] < 0 || quantities[column].dimension != unit->dimension) continue;
    if (strcmp(word, header->field[header->position[column]].name) == 0) return true;
    if (spelling_is_among(word, strlen(word), quantities[column].names)) return true;
  }
  return false;
}

/* A remark gives a unit if it speaks of units, is a list of them, or has one right after a column's
 * name, as in "x in cm". One like "a gap of 1 mm" gives none. */
bool header_check_remark(const Header *header, const char *line, Status *status) {
  char copy[ROW_MAX_BYTES], *rest = copy;
  snprintf(copy, sizeof copy, "%s", row_comment(line) ? row_comment(line) : line);
  const char *before = "", *stray = NULL, *certain = NULL;
  int words = 0, units = 0;
  bool speaks_of_units = false;
  for (const char *word; (word = strsep(&rest, " \t,;:=\"()[]"));) {
    if (!*word || spelling_is_among(word, strlen(word), "|in|is|")) continue;
    const bool is_cgs = spelling_is_among(word, strlen(word), "|cgs|");
    const Unit *unit = unit_named(is_cgs ? "cm" : word);
    const bool is_measure = !is_cgs && number_parse(before, &(double){0});
    words++;
    speaks_of_units |= spelling_is_among(word, strlen(word), "|unit|units|");
    if (unit && unit->dimension != DIMENSION_NONE && !is_measure) {
      units++;
      const bool is_wrong = contradicts(header, unit);
      if (is_wrong && strlen(word) > 1) stray = word; /* c is seldom Celsius */
      if (is_wrong && (is_cgs || names_column_of(header, before, unit))) certain = word;
    }
    before = word;
  }
  if (!certain && (speaks_of_units || (units >= 2 && 2 * units > words))) certain = stray;
  if (!certain) return true;
  return bad_input(
      status,
      "this remark gives the unit '%.40s'; put units after the names of the columns, as "
      "in x [cm], or in a row with one for each column",
      certain);
}

void header_describe(const Header *header, FILE *out) {
  bool is_used[ROW_MAX_FIELDS] = {false};
  for (Column column = COLUMN_X; column < COLUMNS; column++) {
    const int k = header->position[column];
    if (k < 0) continue;
    is_used[k] = true;
    fprintf(out, "%s%s from '%s'", column == COLUMN_X ? "" : ", ", column_name(column),
            header->field[k].name);
    if (unit_converts(header->unit[column])) fprintf(out, " in %s", header->unit[column]->name);
  }
  if (header->position[COLUMN_DENSITY] < 0) fputs(", density = p / (R T)", out);
  if (header->position[COLUMN_TEMPERATURE] < 0) fputs(", temperature = p / (rho R)", out);
  const char *opening = "; not used: ";
  for (int k = 0; k < header->fields; k++) {
    if (is_used[k] || !*header->field[k].name) continue;
    fprintf(out, "%s'%s'", opening, header->field[k].name);
    opening = ", ";
  }
}
