/* The warnings of a run, at most one of each kind. The files named *advice.c here decide on most
 * of them. */
#ifndef MMPAR_RUN_OUTPUT_WARNINGS_H
#define MMPAR_RUN_OUTPUT_WARNINGS_H

#include "run/output/progress_bar.h"

/* In the order of the summary. From FIRST_WARNING_ON_RESULT on they concern the result, and the
 * closing lines repeat them. */
typedef enum {
  WARNING_IDLE_RANKS,
  WARNING_FLUID_WALL,
  WARNING_HIDDEN_WALL_FLOW,
  WARNING_LATE_OUTPUT,
  WARNING_OPEN_END,
  WARNING_PAST_OUTPUT,
  WARNING_EDITED_FILE,
  WARNING_PROBES_RESTARTED,
  WARNING_MEMORY,
  WARNING_INITIAL_DISTRIBUTION,
  WARNING_DISTRIBUTION_AT_END,
  WARNING_GRID_NARROW,
  WARNING_GRID_COARSE,
  WARNING_STAIRCASES,
  WARNING_VACUUM,
  WARNING_FROZEN_CELLS,
  WARNING_WALL_LAYER,
  WARNING_LARGE_SLIP,
  WARNING_OSCILLATION_MESH,
  WARNING_CREEP_MESH,
  WARNING_SLOW_MOLECULES,
  WARNING_STRONG_GRADIENT,
  WARNING_STEADY_RESOLUTION,
  WARNING_NOT_STEADY,
  WARNING_COLLISION_ORDER,
  WARNING_FAST_BEAM,
  WARNINGS
} Warning;

enum { FIRST_WARNING_ON_RESULT = WARNING_GRID_NARROW };

typedef struct {
  bool prints;      /* on this rank */
  ProgressBar *bar; /* whose line a warning must not run into */
  char text[WARNINGS][512];
} Warnings;

/* Prints a warning on standard error the first time, and keeps its latest text for the summary. */
void warnings_add(Warnings *warnings, Warning kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For the cells that a warning recommends. */
double rounded_up_to_two_digits(double value);

#endif
