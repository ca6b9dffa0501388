#include "scheme/steady/mixing.h"

#include <math.h>
#include <stdlib.h>

/* An earlier summary is left out if under this share of it is new. */
static const double DEPENDENT = 1e-6;

bool mixing_new(size_t length, size_t summary_length, int depth, Mixing *mixing) {
  *mixing = (Mixing){length,
                     summary_length,
                     depth,
                     .images = malloc((size_t)depth * length * sizeof(double)),
                     .summaries = malloc((size_t)depth * summary_length * sizeof(double)),
                     .basis = malloc((size_t)depth * summary_length * sizeof(double))};
  return mixing->images && mixing->summaries && mixing->basis;
}

void mixing_release(Mixing *mixing) {
  free(mixing->images);
  free(mixing->summaries);
  free(mixing->basis);
  *mixing = (Mixing){0};
}

static size_t slot_of(const Mixing *mixing, int iteration) {
  return (size_t)(iteration % mixing->depth);
}

double *mixing_image(const Mixing *mixing) {
  return mixing->images + slot_of(mixing, mixing->count) * mixing->length;
}

double *mixing_summary(const Mixing *mixing) {
  return mixing->summaries + slot_of(mixing, mixing->count) * mixing->summary_length;
}

static double dot(size_t n, const double *a, const double *b) {
  double sum = 0;
  for (size_t i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}

/* Gram and Schmidt's step for the column `age`: the newest summary minus the one of that age. Sets
 * its column of the triangle, whose diagonal is zero if it is left out. */
static void add_column(Mixing *mixing, int age, double column[MIXING_DEPTH_MAX]) {
  const size_t n = mixing->summary_length;
  const double *newest = mixing_summary(mixing);
  const double *older = mixing->summaries + slot_of(mixing, mixing->count - age) * n;
  double *unit = mixing->basis + (size_t)age * n;
  for (size_t i = 0; i < n; i++) unit[i] = newest[i] - older[i];
  const double whole = sqrt(dot(n, unit, unit));
  for (int k = 1; k < age; k++) {
    const double *earlier = mixing->basis + (size_t)k * n;
    column[k] = dot(n, earlier, unit);
    for (size_t i = 0; i < n; i++) unit[i] -= column[k] * earlier[i];
  }
  const double left = sqrt(dot(n, unit, unit));
  column[age] = left > DEPENDENT * whole ? left : 0;
  const double scale = column[age] > 0 ? 1 / left : 0;
  for (size_t i = 0; i < n; i++) unit[i] *= scale;
}

void mixing_find_weights(Mixing *mixing, double weight[MIXING_DEPTH_MAX]) {
  const size_t n = mixing->summary_length;
  const int oldest = mixing->count < mixing->depth ? mixing->count : mixing->depth - 1;
  double triangle[MIXING_DEPTH_MAX][MIXING_DEPTH_MAX] = {{0}};
  for (int age = 1; age <= oldest; age++) add_column(mixing, age, triangle[age]);
  for (int age = 0; age < mixing->depth; age++) weight[age] = age == 0;
  for (int age = oldest; age > 0; age--) {
    if (triangle[age][age] == 0) continue;
    double share = dot(n, mixing->basis + (size_t)age * n, mixing_summary(mixing));
    for (int k = age + 1; k <= oldest; k++) share -= triangle[k][age] * weight[k];
    weight[age] = share / triangle[age][age];
    weight[0] -= weight[age];
  }
  mixing->count++;
}

/* Differences from the newest keep the digits that large weights would cancel. */
void mixing_combine(const Mixing *mixing, const double weight[MIXING_DEPTH_MAX], size_t first,
                    size_t count, double *out) {
  enum { BATCH = 1024 }; /* stays in the cache */
  const double *newest =
      mixing->images + slot_of(mixing, mixing->count - 1) * mixing->length + first;
  for (size_t begin = 0; begin < count; begin += BATCH) {
    const size_t end = begin + BATCH < count ? begin + BATCH : count;
    for (size_t i = begin; i < end; i++) out[i] = newest[i];
    for (int age = 1; age < mixing->depth; age++) {
      if (weight[age] == 0) continue;
      const double *older =
          mixing->images + slot_of(mixing, mixing->count - 1 - age) * mixing->length + first;
      for (size_t i = begin; i < end; i++) out[i] += weight[age] * (older[i] - newest[i]);
    }
  }
}
