/* What a run prints. Any rank may call these; only rank 0 prints. */
#ifndef MMPAR_RUN_CONSOLE_H
#define MMPAR_RUN_CONSOLE_H

#include "run/simulation.h"
#include "run/summary.h"

/* Prints a warning on standard error the first time, and keeps its latest text for the summary. */
void console_warn(Mmpar *m, Warning kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Answers -help and -version. */
bool console_inform(Mmpar *m);

/* The resolved case; for a dry run, with all of its options. */
void console_header(Mmpar *m);

/* A bar on a terminal, and otherwise a plain line now and then. */
void console_progress(Mmpar *m);

/* Ends the line of the bar, if there is one. */
void console_end_bar(Mmpar *m);

/* `shock` is NULL unless the run has a standing shock. */
void console_closing(Mmpar *m, bool finished, const ShockShape *shock);

#endif
