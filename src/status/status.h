/* How the layers above the schemes report errors. A function that can fail returns false and
 * leaves the reason in a Status. Nothing below the program prints an error or exits. */
#ifndef MMPAR_STATUS_STATUS_H
#define MMPAR_STATUS_STATUS_H

#include "mmpar/codes.h"

#include <stdbool.h>

enum { STATUS_MESSAGE_SIZE = 2048 };

typedef struct {
  MmparCode code;
  char message[STATUS_MESSAGE_SIZE]; /* names the cause and the remedy */
} Status;

/* Records an error, unless one is recorded already. */
void status_set(Status *status, MmparCode code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool status_ok(const Status *status) { return status->code == MMPAR_OK; }

/* Each records an error and is false, as in `return bad_input(status, "...")`. */
#define bad_input(status, ...) (status_set(status, MMPAR_BAD_INPUT, __VA_ARGS__), false)
#define run_failed(status, ...) (status_set(status, MMPAR_FAILED, __VA_ARGS__), false)
#define out_of_memory(status) run_failed(status, "out of memory; use more nodes or a smaller case")

#endif
