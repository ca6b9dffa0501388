#include "input/schedule.h"

#include "input/number.h"

#include <stdlib.h>

static const double SAME_TIME = 1e-12;

static int compare_times(const void *a, const void *b) {
  const double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

static bool check_count(const Settings *settings, double snapshots, Status *status) {
  if (snapshots <= SNAPSHOTS_MAX) return true;
  return setting_refuse(settings, &settings->output_interval, status,
                        "gives more than the limit of %d snapshots", SNAPSHOTS_MAX);
}

bool schedule_prepare(Settings *settings, Status *status) {
  Setting *times = &settings->output_times;
  if (times->given) {
    qsort(times->list, (size_t)times->length, sizeof *times->list, compare_times);
    times->number = times->list[0];
  }
  const Setting *interval = &settings->output_interval;
  if (!interval->given) return true;
  return check_count(settings, settings->time_final.number / interval->number, status);
}

bool schedule_check_open_end(const Settings *settings, double time_step, int cells,
                             Status *status) {
  if (!settings->output_interval.given || settings->time_final.given) return true;
  const Setting *last_step = &settings->time_max_steps;
  const double most_steps = last_step->given ? last_step->number : HUGE_VAL;
  /* No flow is steady before a molecule has crossed the mesh, which takes a step for each cell. */
  const double full_steps = settings->steady_tolerance.given ? fmin(cells, most_steps) : most_steps;
  const double snapshots = full_steps * time_step / settings->output_interval.number;
  return check_count(settings, fmin(snapshots, most_steps), status);
}

bool schedule_is_exhausted(const Settings *settings, long long snapshots, double time) {
  const Setting *interval = &settings->output_interval;
  return interval->given && snapshots > SNAPSHOTS_MAX &&
         time / interval->number > SNAPSHOTS_MAX + 1;
}

int schedule_drop_before(Settings *settings, double earliest, const Settings *earlier) {
  Setting *times = &settings->output_times;
  const Setting *known = &earlier->output_times;
  if (!times->given) return 0;
  int kept = 0;
  for (const double *time = times->list; time < times->list + times->length; time++) {
    const bool is_known = known->given && bsearch(time, known->list, (size_t)known->length,
                                                  sizeof *time, compare_times) != NULL;
    if (*time >= earliest || *time == 0 || is_known) times->list[kept++] = *time;
  }
  const int dropped = times->length - kept;
  times->length = kept;
  times->number = kept ? times->list[0] : 0;
  times->given = times->known = kept > 0;
  return dropped;
}

double schedule_end(const Settings *settings) {
  return settings->time_final.given ? settings->time_final.number : HUGE_VAL;
}

double schedule_next(const Settings *settings, double time) {
  const double after = time * (1 + SAME_TIME), end = schedule_end(settings);
  const Setting *times = &settings->output_times;
  double next = end;
  for (int k = times->length - 1; k >= 0 && times->list[k] > after; k--) next = times->list[k];
  if (settings->output_interval.given) {
    const double interval = settings->output_interval.number;
    const double multiple = number_tidy((floor(after / interval) + 1) * interval);
    if (multiple > time && multiple * (1 + SAME_TIME) < next) next = multiple;
  }
  return next * (1 + SAME_TIME) < end ? next : end;
}
