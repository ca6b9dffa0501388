#include "io/json.h"

#include "input/number.h"
#include "input/text.h"

#include <math.h>

static void begin_value(Json *json, const char *key) {
  if (json->depth > 0)
    fprintf(json->out, "%s\n%*s", json->needs_comma ? "," : "", 2 * json->depth, "");
  if (key) fprintf(json->out, "\"%s\": ", key);
  json->needs_comma = true;
}

void json_open(Json *json, const char *key, char bracket) {
  begin_value(json, key);
  fputc(bracket, json->out);
  *json = (Json){json->out, json->depth + 1, false};
}

void json_close(Json *json, char bracket) {
  json->depth--;
  if (json->needs_comma) fprintf(json->out, "\n%*s", 2 * json->depth, "");
  fprintf(json->out, "%c%s", bracket, json->depth ? "" : "\n");
  json->needs_comma = true;
}

void json_number(Json *json, const char *key, double value) {
  begin_value(json, key);
  fputs(isfinite(value) ? number_format(value).text : "null", json->out);
}

void json_boolean(Json *json, const char *key, bool value) {
  begin_value(json, key);
  fputs(value ? "true" : "false", json->out);
}

void json_text(Json *json, const char *key, const char *text) {
  begin_value(json, key);
  fputc('"', json->out);
  for (int size; *text; text += size ? size : 1) {
    size = text_character_size(text);
    if (size == 0)
      fputs("\\ufffd", json->out);
    else if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\')
      fprintf(json->out, "\\u%04x", *text);
    else
      fprintf(json->out, "%.*s", size, text);
  }
  fputc('"', json->out);
}
