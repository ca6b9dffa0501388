/* The figures by which a run is judged, for the console, the summary and the solvers alike. */
#ifndef MMPAR_RUN_OUTPUT_FIGURES_H
#define MMPAR_RUN_OUTPUT_FIGURES_H

#include "run/setup/solution.h"

/* The time mean of the share of cells with h > 0. */
double figure_kinetic_share(const Problem *problem, const Progress *progress);

/* The mean over the ranks of compute time, divided by the slowest rank's. */
double figure_balance(const Progress *progress);

/* The same for the work that was counted. */
double figure_work_balance(const Progress *progress);

/* Whether the residual has fallen below -steady_tolerance. */
bool flow_is_steady(const Settings *settings, const Progress *progress);

/* Whether a run with -steady_tolerance is steady, or has stalled. */
bool flow_has_settled(const Settings *settings, const Progress *progress);

typedef struct {
  double thickness;      /* the jump in density over its steepest slope */
  double position;       /* of the sharp jump with the same mass */
  double mean_free_path; /* upstream */
} ShockShape;

/* That of a run with -shock_mach, whose gas has this mass and this steepest slope of density. */
ShockShape figure_shock(const Setup *setup, double mass, double slope);

/* What takes all ranks to measure. */
typedef struct {
  Conserved totals;
  double tangential_heat_flow; /* the integral of q_y, where the run carries that */
  ShockShape shock;            /* of a run with -shock_mach */
  double memory_bytes;         /* the sum of the ranks' peaks */
} Measurements;

/* Collective. Needs valid ghosts. */
bool figures_measure(const Setup *setup, const Domain *domain, Measurements *measured,
                     Status *status);

#endif
