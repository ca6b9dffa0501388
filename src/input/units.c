#include "input/units.h"

#include "input/table_row.h"

#include <string.h>

/* Spellings are as spelling_is_among takes them. */
static const Unit units[] = {
    {"", DIMENSION_NONE, 1, 1, 0, "||-|--|1|none|dimensionless|nondimensional|"},
    {"m", DIMENSION_LENGTH, 1, 1, 0, "|m|metre|meter|metres|meters|"},
    {"km", DIMENSION_LENGTH, 1e3, 1, 0, "|km|"},
    {"cm", DIMENSION_LENGTH, 1, 1e2, 0, "|cm|"},
    {"mm", DIMENSION_LENGTH, 1, 1e3, 0, "|mm|"},
    {"um", DIMENSION_LENGTH, 1, 1e6, 0, "|um|\u00B5m|\u03BCm|micron|microns|"},
    {"nm", DIMENSION_LENGTH, 1, 1e9, 0, "|nm|"},
    {"inch", DIMENSION_LENGTH, 254, 1e4, 0, "|in|inch|inches|"},
    {"ft", DIMENSION_LENGTH, 3048, 1e4, 0, "|ft|feet|"},
    {"kg/m^3", DIMENSION_DENSITY, 1, 1, 0, "|kg/m3|kgm-3|g/l|"},
    {"g/m^3", DIMENSION_DENSITY, 1, 1e3, 0, "|g/m3|gm-3|"},
    {"g/cm^3", DIMENSION_DENSITY, 1e3, 1, 0, "|g/cm3|gcm-3|g/cc|gm/cc|gm/cm3|"},
    {"m/s", DIMENSION_SPEED, 1, 1, 0, "|m/s|ms-1|m/sec|"},
    {"km/s", DIMENSION_SPEED, 1e3, 1, 0, "|km/s|kms-1|km/sec|"},
    {"cm/s", DIMENSION_SPEED, 1, 1e2, 0, "|cm/s|cms-1|cm/sec|"},
    {"mm/s", DIMENSION_SPEED, 1, 1e3, 0, "|mm/s|mms-1|"},
    {"ft/s", DIMENSION_SPEED, 3048, 1e4, 0, "|ft/s|fts-1|ft/sec|"},
    {"K", DIMENSION_TEMPERATURE, 1, 1, 0, "|k|kelvin|degk|\u00B0k|"},
    {"degC", DIMENSION_TEMPERATURE, 1, 1, 273.15, "|c|degc|celsius|\u00B0c|\u00BAc|\u2103|"},
    {"Pa", DIMENSION_PRESSURE, 1, 1, 0, "|pa|pascal|n/m2|nm-2|j/m3|"},
    {"hPa", DIMENSION_PRESSURE, 1e2, 1, 0, "|hpa|mbar|"},
    {"kPa", DIMENSION_PRESSURE, 1e3, 1, 0, "|kpa|"},
    {"MPa", DIMENSION_PRESSURE, 1e6, 1, 0, NULL},
    {"mPa", DIMENSION_PRESSURE, 1, 1e3, 0, NULL},
    {"bar", DIMENSION_PRESSURE, 1e5, 1, 0, "|bar|"},
    {"atm", DIMENSION_PRESSURE, 101325, 1, 0, "|atm|"},
    {"Torr", DIMENSION_PRESSURE, 101325, 760, 0, "|torr|"},
    {"mTorr", DIMENSION_PRESSURE, 101325, 760e3, 0, "|mtorr|"},
    {"dyn/cm^2", DIMENSION_PRESSURE, 1, 10, 0, "|dyn/cm2|dyne/cm2|dyncm-2|erg/cm3|ba|"},
    {"s", DIMENSION_TIME, 1, 1, 0, "|s|sec|seconds|"},
    {"ms", DIMENSION_TIME, 1, 1e3, 0, "|ms|"},
    {"us", DIMENSION_TIME, 1, 1e6, 0, "|us|\u00B5s|\u03BCs|"},
    {"ns", DIMENSION_TIME, 1, 1e9, 0, "|ns|"},
    {"J/kg", DIMENSION_SPECIFIC_ENERGY, 1, 1, 0, "|j/kg|jkg-1|m2/s2|m2s-2|"},
    {"erg/g", DIMENSION_SPECIFIC_ENERGY, 1, 1e4, 0, "|erg/g|ergg-1|"},
};

/* Only their letter case tells mega from milli, so those units go by their exact names. */
static bool spells(const char *text, const Unit *unit) {
  if (unit->spellings) return spelling_is_among(text, strlen(text), unit->spellings);
  text += strspn(text, " ([");
  const size_t length = strlen(unit->name);
  return strncmp(text, unit->name, length) == 0 && !text[length + strspn(text + length, " )]")];
}

const Unit *unit_named(const char *text) {
  if (strstr(text, "Mbar")) return NULL; /* which is not mbar */
  for (const Unit *unit = units; unit < units + sizeof units / sizeof *units; unit++)
    if (spells(text, unit)) return unit;
  return NULL;
}
