#include "run/march/diagnostics.h"

/* The signal speed that limits the time step is up to two surveys old, and may have grown since. */
static const double SIGNAL_MARGIN = 1.25;

Survey diagnostics_survey(const Domain *domain, bool with_extremes) {
  if (!domain->slab) return survey_none();
  Survey survey = survey_slab(domain->scheme, domain->slab, with_extremes);
  for (Side side = LEFT; side < SIDES; side++) {
    Slab *exterior = domain->exterior[side].slab;
    if (exterior) survey_add_exterior(&survey, domain->scheme, exterior);
  }
  return survey;
}

void diagnostics_keep_survey(Solution *solution, const Survey *survey, bool has_stepped) {
  Progress *progress = &solution->progress;
  solution->survey = *survey;
  for (Side side = LEFT; side < SIDES; side++) {
    if (has_stepped) progress->wall[side] = survey->wall[side];
    solution->survey.wall[side] = progress->wall[side];
  }
  grid_demand_merge(&progress->demand, survey->demand);
  progress->order_demand = order_demand_merge(progress->order_demand, survey->order_demand);
}

bool diagnostics_follow_variation(const Problem *problem, const Progress *progress) {
  return problem_follows_departure(problem) &&
         progress->reported.variation < problem->criterion.scale;
}

void diagnostics_update(Solution *solution, const Settings *settings, const Report *report) {
  const Domain *domain = &solution->domain;
  Progress *progress = &solution->progress;
  double variation = progress->reported.variation;
  if (diagnostics_follow_variation(domain->problem, progress))
    variation = fmax(variation, survey_variation(&report->survey));
  progress->reported = (Diagnostics){SIGNAL_MARGIN * report->survey.signal_speed, .residual = 1,
                                     .variation = variation};
  if (settings->steady_tolerance.given && report->step > 0) {
    const Steadiness found =
        convergence_update(&progress->convergence, domain->problem, progress->initial_end[LEFT],
                           &report->survey, report->time);
    progress->reported.residual = found.residual;
    progress->reported.stall = found.stall;
  }
  const HistoryRow row = history_row(report->step, report->time, progress->reported.residual,
                                     &report->survey, domain->ranks, domain->partition);
  history_add(&solution->history, &row);
}
