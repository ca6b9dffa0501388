#include "input/schedule.h"

#include "input/number.h"

#include <stdlib.h>

static const double SAME_TIME = 1e-12;

static int compare_times(const void *a, const void *b) {
  const double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

bool schedule_prepare(Settings *settings, Status *status) {
  Setting *times = &settings->output_times;
  if (times->given) {
    qsort(times->list, (size_t)times->length, sizeof *times->list, compare_times);
    times->number = times->list[0];
  }
  const Setting *interval = &settings->output_interval;
  return !interval->given || settings->time_final.number / interval->number <= SNAPSHOTS_MAX ||
         setting_refuse(settings, interval, status, "gives more than the limit of %d snapshots",
                        SNAPSHOTS_MAX);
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
