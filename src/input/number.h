/* Numbers in text, whatever the locale. */
#ifndef MMPAR_INPUT_NUMBER_H
#define MMPAR_INPUT_NUMBER_H

#include <stdbool.h>

/* Parses all of `text` as a finite decimal number. The exponent may be marked with e, E, d or D.
 * False also for numbers too large or too small for a double. */
bool number_parse(const char *text, double *value);

/* Likewise for a number that a program has printed. Fortran drops the letter before an exponent of
 * three digits, as in 0.25-104, and what is too small for a double is 0. */
bool number_parse_printed(const char *text, double *value);

typedef struct {
  char text[32];
} NumberText;

/* A short form that parses back to the same bits. */
NumberText number_format(double value);

/* `value` rounded to 15 digits: the decimal number that a short computation was meant to give. */
double number_tidy(double value);

#endif
