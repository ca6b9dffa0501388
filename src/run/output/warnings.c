#include "run/output/warnings.h"

#include <math.h>
#include <stdarg.h>

void warnings_add(Warnings *warnings, Warning kind, const char *format, ...) {
  const bool is_new = !*warnings->text[kind];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(warnings->text[kind], sizeof warnings->text[kind], format, arguments);
  va_end(arguments);
  if (!is_new || !warnings->prints) return;
  progress_bar_end_line(warnings->bar);
  fprintf(stderr, "mmpar: warning: %s\n", warnings->text[kind]);
}

double rounded_up_to_two_digits(double value) {
  const double unit = pow(10, floor(log10(value)) - 1);
  return ceil(value / unit) * unit;
}
