/* summary.json, and the figures in it that others show too. */
#ifndef MMPAR_RUN_SUMMARY_H
#define MMPAR_RUN_SUMMARY_H

#include "run/simulation.h"

/* The time mean of the share of cells with h > 0. */
double summary_kinetic_share(const Mmpar *m);

/* The mean over the ranks of compute time, divided by the slowest rank's. */
double summary_balance(const Mmpar *m);

/* Whether the residual has fallen below -steady_tolerance. */
bool summary_is_steady(const Mmpar *m);

/* Whether a march to a steady state has arrived, or has stalled. */
bool summary_has_settled(const Mmpar *m);

typedef struct {
  double thickness;      /* the jump in density over its steepest slope */
  double position;       /* of the sharp jump with the same mass */
  double mean_free_path; /* upstream */
} ShockShape;

/* Collective. `shock` receives the shape that it reports for a run with -shock_mach. */
bool summary_write(const Mmpar *m, const char *outcome, ShockShape *shock, Status *status);

#endif
