#include "status/status.h"

#include <stdarg.h>
#include <stdio.h>

void status_set(Status *status, MmparCode code, const char *format, ...) {
  if (!status_ok(status)) return;
  status->code = code;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(status->message, sizeof status->message, format, arguments);
  va_end(arguments);
  /* Messages quote the user's input, and must stay one line that is safe for a terminal. */
  for (char *c = status->message; *c; c++)
    if ((unsigned char)*c < ' ') *c = ' ';
}
