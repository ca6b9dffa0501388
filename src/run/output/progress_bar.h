/* How far a run has come: a bar on a terminal, and otherwise a plain line now and then. */
#ifndef MMPAR_RUN_OUTPUT_PROGRESS_BAR_H
#define MMPAR_RUN_OUTPUT_PROGRESS_BAR_H

#include "run/setup/solution.h"

/* One that is all zeros prints nothing. */
typedef struct {
  bool prints, is_terminal;
  bool line_is_open; /* the cursor stands at the end of the bar */
  double start_clock, start_fraction, last_clock, last_fraction;
} ProgressBar;

/* Any rank may call these; only rank 0 prints. */

ProgressBar progress_bar_new(const Settings *settings, const Solution *solution);

/* Prints if that is due. */
void progress_bar_update(ProgressBar *bar, const Settings *settings, const Solution *solution);

/* Make way for other text: below the bar, or in its place. */
void progress_bar_end_line(ProgressBar *bar);
void progress_bar_erase(ProgressBar *bar);

typedef struct {
  char text[32];
} DurationText;

/* Such as "0.25 s" or "12 min". */
DurationText duration_text(double seconds);

#endif
