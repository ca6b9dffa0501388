/* How the state of a wall or an inflow changes in time: a table, with an oscillation on top,
 *   value(t) = table(t) + amplitude sin(omega t + phase).
 * A table is linear between its times, constant before and after them, and jumps where two times
 * are equal. In all functions `settled` is the state after the table, without the oscillation. */
#ifndef MMPAR_SCHEME_TIMETABLE_H
#define MMPAR_SCHEME_TIMETABLE_H

#include "physics/state.h"

#include <stdbool.h>

/* All zeros for an end that does not change. The arrays are borrowed. */
typedef struct {
  int count;
  const double *time;
  const double *density, *velocity, *temperature, *tangential_velocity; /* NULL if constant */
  double gas_constant; /* which turns those temperatures into theta */
  Primitive amplitude;
  double omega, phase; /* omega is 0 without an oscillation */
} Timetable;

static inline bool timetable_oscillates(const Timetable *timetable) { return timetable->omega > 0; }

static inline bool timetable_varies(const Timetable *timetable) {
  return timetable->count > 0 || timetable_oscillates(timetable);
}

/* The state for the stretch of time from `start` to `end`, which may be one instant. It has the
 * table's mean, so that a pulse shorter than a step still counts, and the oscillation's middle. */
Primitive timetable_state(const Timetable *timetable, Primitive settled, double start, double end);

/* Each quantity's least and greatest value at any time. */
typedef struct {
  Primitive least, most;
} StateRange;
StateRange timetable_range(const Timetable *timetable, Primitive settled);

/* The time from which the state stays as it is; infinite if it oscillates. */
double timetable_end(const Timetable *timetable);

/* When the table last set off a new layer before `time`: at its start, or at a jump. 0 if never. */
double timetable_last_onset(const Timetable *timetable, double time);

#endif
