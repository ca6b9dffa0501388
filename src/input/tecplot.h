/* Tecplot's ASCII format, for one zone whose data are packed by points. */
#ifndef MMPAR_INPUT_TECPLOT_H
#define MMPAR_INPUT_TECPLOT_H

#include "status/status.h"

/* If `text` has a record VARIABLES = ..., turns it in place into a plain table, whose header has
 * swallowed *lines_joined lines. `label` names the file in messages. */
bool tecplot_make_plain(char *text, const char *label, int *lines_joined, Status *status);

#endif
