#include "input/number.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A program that uses the library may have chosen a locale with a decimal comma. */
static char decimal_mark(void) { return localeconv()->decimal_point[0]; }

/* Leaves strtod's errno. */
static bool parse(const char *text, double *value) {
  char copy[128], *end;
  const size_t length = strlen(text);
  if (length == 0 || length >= sizeof copy || strspn(text, "+-.0123456789eEdD") != length)
    return false;
  for (size_t k = 0; k <= length; k++) {
    copy[k] = text[k];
    if (text[k] == 'd' || text[k] == 'D') copy[k] = 'e';
    if (text[k] == '.') copy[k] = decimal_mark();
  }
  errno = 0;
  *value = strtod(copy, &end) + 0.0; /* -0 becomes 0 */
  return *end == 0;
}

bool number_parse(const char *text, double *value) { return parse(text, value) && errno == 0; }

bool number_parse_printed(const char *text, double *value) {
  char mended[128];
  const size_t length = strlen(text), mantissa = length > 4 ? length - 4 : 0;
  const bool lacks_letter = mantissa > 0 && length < sizeof mended - 1 &&
                            strchr("+-", text[mantissa]) && memchr(text, '.', mantissa) &&
                            !strpbrk(text, "eEdD");
  if (lacks_letter)
    snprintf(mended, sizeof mended, "%.*se%s", (int)mantissa, text, text + mantissa);
  if (!parse(lacks_letter ? mended : text, value) || !isfinite(*value)) return false;
  if (errno == ERANGE) *value = 0;
  return true;
}

NumberText number_format(double value) {
  NumberText number;
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(number.text, sizeof number.text, "%.*g", digits, value);
    if (strtod(number.text, NULL) == value) break;
  }
  char *mark = strchr(number.text, decimal_mark());
  if (mark) *mark = '.';
  return number;
}

double number_tidy(double value) {
  char text[32];
  snprintf(text, sizeof text, "%.15g", value);
  return strtod(text, NULL);
}
