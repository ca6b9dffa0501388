#include "scheme/timetable.h"

/* The number of the table's times that are not after `time`. */
static int times_passed(const Timetable *timetable, double time) {
  int low = 0, high = timetable->count;
  while (low < high) {
    const int middle = (low + high) / 2;
    if (timetable->time[middle] <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static double column_at(const Timetable *timetable, const double *column, double time) {
  const int next = times_passed(timetable, time);
  if (next == 0) return column[0];
  if (next == timetable->count) return column[next - 1];
  const double *times = timetable->time;
  const double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return column[next - 1] + share * (column[next] - column[next - 1]);
}

/* The midpoint rule is exact on each straight piece. */
static double column_mean(const Timetable *timetable, const double *column, double start,
                          double end) {
  double integral = 0, from = start;
  for (int k = times_passed(timetable, start); k < timetable->count; k++) {
    const double to = timetable->time[k];
    if (to >= end) break;
    integral += (to - from) * column_at(timetable, column, 0.5 * (from + to));
    from = to;
  }
  const double last = column_at(timetable, column, 0.5 * (from + end));
  return from == start ? last : (integral + (end - from) * last) / (end - start);
}

static Primitive table_state(const Timetable *t, Primitive s, double start, double end) {
  if (t->density) s.density = column_mean(t, t->density, start, end);
  if (t->velocity) s.velocity = column_mean(t, t->velocity, start, end);
  if (t->temperature) s.theta = t->gas_constant * column_mean(t, t->temperature, start, end);
  if (t->tangential_velocity)
    s.tangential_velocity = column_mean(t, t->tangential_velocity, start, end);
  return s;
}

static Primitive state_plus(Primitive s, double factor, Primitive change) {
  return (Primitive){s.density + factor * change.density, s.velocity + factor * change.velocity,
                     s.theta + factor * change.theta,
                     s.tangential_velocity + factor * change.tangential_velocity};
}

Primitive timetable_state(const Timetable *timetable, Primitive settled, double start, double end) {
  const Primitive s = table_state(timetable, settled, start, end);
  if (!timetable_oscillates(timetable)) return s;
  const double angle = timetable->omega * 0.5 * (start + end) + timetable->phase;
  return state_plus(s, sin(angle), timetable->amplitude);
}

static void widen(const Timetable *timetable, const double *column, double unit, double amplitude,
                  double *least, double *most) {
  for (int k = 0; column && k < timetable->count; k++) {
    *least = fmin(*least, unit * column[k]);
    *most = fmax(*most, unit * column[k]);
  }
  *least -= fabs(amplitude);
  *most += fabs(amplitude);
}

StateRange timetable_range(const Timetable *t, Primitive settled) {
  Primitive least = settled, most = settled;
  widen(t, t->density, 1, t->amplitude.density, &least.density, &most.density);
  widen(t, t->velocity, 1, t->amplitude.velocity, &least.velocity, &most.velocity);
  widen(t, t->temperature, t->gas_constant, t->amplitude.theta, &least.theta, &most.theta);
  widen(t, t->tangential_velocity, 1, t->amplitude.tangential_velocity, &least.tangential_velocity,
        &most.tangential_velocity);
  return (StateRange){least, most};
}

double timetable_end(const Timetable *timetable) {
  if (timetable_oscillates(timetable)) return HUGE_VAL;
  return timetable->count > 0 ? timetable->time[timetable->count - 1] : 0;
}

double timetable_last_onset(const Timetable *timetable, double time) {
  const double *times = timetable->time;
  for (int k = times_passed(timetable, time) - 1; k >= 0; k--)
    if (times[k] < time && (k == 0 || times[k - 1] == times[k])) return times[k];
  return 0;
}
