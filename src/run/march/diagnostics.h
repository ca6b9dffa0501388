/* What a march learns from surveys of the whole mesh: the wall loads, the signal speed that limits
 * the time step, and the residual. None of these functions communicates. */
#ifndef MMPAR_RUN_MARCH_DIAGNOSTICS_H
#define MMPAR_RUN_MARCH_DIAGNOSTICS_H

#include "parallel/monitor.h"
#include "run/setup/solution.h"

/* This rank's part of a survey. */
Survey diagnostics_survey(const Domain *domain, bool with_extremes);

/* Keeps a survey of the whole mesh in the solution. Wall loads come from the fluxes of the last
 * step, so unless this process `has_stepped`, those of the checkpoint stay. */
void diagnostics_keep_survey(Solution *solution, const Survey *survey, bool has_stepped);

/* Sets Progress.reported from a report of all ranks, and adds a row to the history. Call once for
 * each multiple of SURVEY_STEPS, as the result depends on it. */
void diagnostics_update(Solution *solution, const Settings *settings, const Report *report);

/* Lets the reported diagnostics steer the steps from now on. */
static inline void diagnostics_take_effect(Progress *progress) {
  progress->in_effect = progress->reported;
}

/* Whether the criterion still needs the extremes of the gas from each survey. */
bool diagnostics_follow_variation(const Problem *problem, const Progress *progress);

#endif
