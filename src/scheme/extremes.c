#include "scheme/extremes.h"

Problem extremes_problem(const Problem *problem, int k) {
  Problem held = *problem;
  for (Side side = LEFT; side < SIDES; side++) {
    Boundary *end = &held.boundary[side];
    const StateRange range = timetable_range(&end->timetable, end->state);
    const bool inward = k & 2;
    end->state = (Primitive){(k & 1 ? range.most : range.least).density,
                             (inward == (side == LEFT) ? range.most : range.least).velocity,
                             (k & 4 ? range.most : range.least).theta,
                             (k & 8 ? range.most : range.least).tangential_velocity};
    end->timetable = (Timetable){0};
  }
  return held;
}
