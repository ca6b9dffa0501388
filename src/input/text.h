/* Text as people save it: encodings, line ends and typographic characters. */
#ifndef MMPAR_INPUT_TEXT_H
#define MMPAR_INPUT_TEXT_H

#include "status/status.h"

#include <stddef.h>

/* Decodes UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252. Returns a new UTF-8 string without
 * byte-order mark whose lines end in '\n', or NULL. `label` names the source in messages. */
char *text_decode(const char *bytes, size_t size, const char *label, Status *status);

/* Reads and decodes a file of at most `limit` bytes. */
char *text_read(const char *path, size_t limit, const char *label, Status *status);

/* Ends the line at *cursor and returns it, or NULL at the end of the text. */
char *text_next_line(char **cursor);

/* The plain form of the character at `text`: ' ' for any space, '-' for any dash or minus, '"' or
 * '\'' for a quotation mark, otherwise the byte itself. *length receives its size in bytes. */
char text_plain_character(const char *text, int *length);

/* In place: makes all characters plain, drops invisible ones and trims spaces. Returns `text`. */
char *text_make_plain(char *text);

/* Whether the bytes at `text` start a valid UTF-8 character, and if so its size; else 0. */
int text_character_size(const char *text);

#endif
