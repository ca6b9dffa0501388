/* Printing JSON. A NULL key makes an element of an array, or the outermost value. */
#ifndef MMPAR_IO_JSON_H
#define MMPAR_IO_JSON_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
  FILE *out;
  int depth;
  bool needs_comma;
} Json;

/* `bracket` is one of { [ to open, and one of } ] to close. */
void json_open(Json *json, const char *key, char bracket);
void json_close(Json *json, char bracket);

/* NaN and infinity become null. */
void json_number(Json *json, const char *key, double value);
void json_boolean(Json *json, const char *key, bool value);

/* Bytes that are not UTF-8 become the replacement character. */
void json_text(Json *json, const char *key, const char *text);

#endif
