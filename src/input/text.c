#include "input/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t mark_size) {
  return size >= mark_size && memcmp(bytes, mark, mark_size) == 0;
}

/* The encoding that a byte-order mark or the zero bytes of ASCII characters give away, or NULL. */
static const char *wide_encoding(const char *bytes, size_t size) {
  if (starts_with(bytes, size, "\xFF\xFE\0\0", 4)) return "UTF-32LE";
  if (starts_with(bytes, size, "\0\0\xFE\xFF", 4)) return "UTF-32BE";
  if (starts_with(bytes, size, "\xFF\xFE", 2)) return "UTF-16LE";
  if (starts_with(bytes, size, "\xFE\xFF", 2)) return "UTF-16BE";
  size_t zeros[2] = {0, 0};
  for (size_t k = 0; k < size; k++) zeros[k % 2] += bytes[k] == 0;
  if (zeros[1] > size / 4) return "UTF-16LE";
  return zeros[0] > size / 4 ? "UTF-16BE" : NULL;
}

/* Converts as much as it can to UTF-8 at *out. Returns the number of bytes left over. */
static size_t convert(const char *encoding, const char *bytes, size_t size, char **out) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (converter == (iconv_t)-1) return size; // NOLINT(performance-no-int-to-ptr)
  char *in = (char *)bytes;
  size_t room = 3 * size;
  iconv(converter, &in, &size, out, &room);
  iconv_close(converter);
  return size;
}

int text_character_size(const char *text) {
  const unsigned char *c = (const unsigned char *)text;
  if (c[0] < 0x80) return 1;
  if (c[0] < 0xC2 || c[0] > 0xF4) return 0;
  const int size = 2 + (c[0] >= 0xE0) + (c[0] >= 0xF0);
  for (int k = 1; k < size; k++)
    if ((c[k] & 0xC0) != 0x80) return 0;
  const bool overlong = (c[0] == 0xE0 && c[1] < 0xA0) || (c[0] == 0xF0 && c[1] < 0x90);
  const bool no_character = (c[0] == 0xED && c[1] > 0x9F) || (c[0] == 0xF4 && c[1] > 0x8F);
  return overlong || no_character ? 0 : size;
}

/* A file may have been edited in both UTF-8 and a legacy code page, so each byte is judged anew. */
static void convert_narrow(const char *bytes, size_t size, char **out) {
  for (size_t k = 0; k < size;) {
    char character[5] = {0};
    memcpy(character, bytes + k, size - k < 4 ? size - k : 4);
    const size_t length = (size_t)text_character_size(character);
    memcpy(*out, character, length);
    *out += length;
    if (length == 0 && convert("CP1252", character, 1, out)) *(*out)++ = '?';
    k += length ? length : 1;
  }
}

static void tidy_lines(char *text) {
  char *out = text;
  for (const char *in = text; *in; in++) {
    if (strncmp(in, "\xEF\xBB\xBF", 3) == 0)
      in += 2;
    else if (*in == '\r' && in[1] != '\n')
      *out++ = '\n';
    else if (*in != '\r' && *in != '\x1A') /* 1A ends a DOS file */
      *out++ = *in;
  }
  *out = 0;
}

char *text_decode(const char *bytes, size_t size, const char *label, Status *status) {
  char *text = calloc(3 * size + 1, 1), *end = text;
  if (!text) {
    (void)out_of_memory(status);
    return NULL;
  }
  const char *encoding = wide_encoding(bytes, size);
  const size_t undecoded = encoding ? convert(encoding, bytes, size, &end) : 0;
  if (!encoding) convert_narrow(bytes, size, &end);
  *end = 0;
  if (undecoded || strlen(text) != (size_t)(end - text)) {
    status_set(status, MMPAR_BAD_INPUT, "%s is not a text file; save it as plain text", label);
    free(text);
    return NULL;
  }
  tidy_lines(text);
  return text;
}

/* Reads up to a little over `limit` bytes. Pipes and devices do not tell their size beforehand. */
static char *read_bytes(FILE *file, size_t limit, size_t *size) {
  char *bytes = NULL;
  *size = 0;
  for (size_t room = 1 << 16;; room = 2 * room > limit ? limit + 1 : 2 * room) {
    char *larger = realloc(bytes, room);
    if (!larger) break;
    bytes = larger;
    *size += fread(bytes + *size, 1, room - *size, file);
    if (ferror(file)) break;
    if (*size < room || *size > limit) return bytes;
  }
  free(bytes);
  return NULL;
}

char *text_read(const char *path, size_t limit, const char *label, Status *status) {
  FILE *file = fopen(path, "rb");
  struct stat info;
  size_t size = 0;
  char *bytes = NULL, *text = NULL;
  if (file && fstat(fileno(file), &info) == 0) {
    size = (size_t)info.st_size;
    if (size <= limit) bytes = read_bytes(file, limit, &size);
  }
  if (size > limit)
    status_set(status, MMPAR_BAD_INPUT, "%s is larger than the limit of %zu MiB", label,
               limit >> 20);
  else if (!bytes)
    status_set(status, MMPAR_BAD_INPUT, "%s cannot be read: %s", label, strerror(errno));
  else
    text = text_decode(bytes, size, label, status);
  if (file) fclose(file);
  free(bytes);
  return text;
}

char *text_next_line(char **cursor) {
  char *line = *cursor;
  if (!*line) return NULL;
  char *end = line + strcspn(line, "\n");
  *cursor = *end ? end + 1 : end;
  *end = 0;
  return line;
}

static const char *const INVISIBLE = "\u200B\u200C\u200D\u200E\u200F\u2060\u00AD";

/* Whether the character of `size` bytes at `text` is one of those in `set`. */
static bool is_among(const char *text, int size, const char *set) {
  return size > 1 && memmem(set, strlen(set), text, (size_t)size) != NULL;
}

char text_plain_character(const char *text, int *length) {
  static const struct {
    char plain;
    const char *forms;
  } kinds[] = {
      {' ', "\u00A0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u3000"},
      {'-', "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\uFE63\uFF0D"},
      {'"', "\u201C\u201D\u201E"},
      {'\'', "\u2018\u2019"},
  };
  *length = text_character_size(text);
  if (is_among(text, *length, INVISIBLE)) return ' ';
  for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
    if (is_among(text, *length, kinds[k].forms)) return kinds[k].plain;
  *length = 1;
  if (*text == '\t' || *text == '\f' || *text == '\v') return ' ';
  return *text;
}

char *text_make_plain(char *text) {
  char *out = text;
  int length;
  for (const char *in = text; *in; in += length) {
    const char plain = text_plain_character(in, &length);
    if (!is_among(in, length, INVISIBLE) && (plain != ' ' || out > text)) *out++ = plain;
  }
  while (out > text && out[-1] == ' ') out--;
  *out = 0;
  return text;
}
