/* The units that a table may give its columns in. */
#ifndef MMPAR_INPUT_UNITS_H
#define MMPAR_INPUT_UNITS_H

#include <stdbool.h>

typedef enum {
  DIMENSION_NONE, /* a mark such as "-" for a column without a unit */
  DIMENSION_LENGTH,
  DIMENSION_DENSITY,
  DIMENSION_SPEED,
  DIMENSION_TEMPERATURE,
  DIMENSION_PRESSURE,
  DIMENSION_TIME,
  DIMENSION_SPECIFIC_ENERGY
} Dimension;

/* In SI a value is value * multiplier / divisor + offset. Dividing by a power of ten, unlike
 * multiplying by its inverse, turns 50 cm into exactly 0.5 m. */
typedef struct {
  const char *name;
  Dimension dimension;
  double multiplier, divisor, offset;
  const char *spellings;
} Unit;

/* The unit that `text` spells, in brackets or not, or NULL. An empty text has DIMENSION_NONE. */
const Unit *unit_named(const char *text);

static inline bool unit_converts(const Unit *unit) {
  return unit->multiplier != unit->divisor || unit->offset != 0;
}

static inline double unit_to_si(const Unit *unit, double value) {
  return value * unit->multiplier / unit->divisor + unit->offset;
}

#endif
