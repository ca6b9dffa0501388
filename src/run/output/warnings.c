#include "run/output/warnings.h"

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
