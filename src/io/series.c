#include "io/series.h"

#include <math.h>
#include <stdlib.h>

static bool enlarge(double **values, int capacity) {
  double *larger = realloc(*values, (size_t)capacity * sizeof *larger);
  if (larger) *values = larger;
  return larger != NULL;
}

bool series_resize(Series *series, int count, Status *status) {
  if (count > series->capacity) {
    const int capacity = 2 * count + 16;
    if (!enlarge(&series->time, capacity)) return out_of_memory(status);
    if (!enlarge(&series->fingerprint, capacity)) return out_of_memory(status);
    series->capacity = capacity;
  }
  for (int k = series->count; k < count; k++) {
    series->time[k] = NAN;
    series->fingerprint[k] = 0;
  }
  series->count = count;
  return true;
}

void series_release(Series *series) {
  free(series->time);
  free(series->fingerprint);
  *series = (Series){0};
}
