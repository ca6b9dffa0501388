#include "scheme/extremes.h"

/* The bits of k say which quantities take their greatest value. */
enum { DENSEST = 1, FASTEST_INWARD = 2, HOTTEST = 4, FASTEST_ALONG_Y = 8 };

Problem extremes_problem(const Problem *problem, int k) {
  Problem held = *problem;
  for (Side side = LEFT; side < SIDES; side++) {
    Boundary *end = &held.boundary[side];
    const StateRange range = timetable_range(&end->timetable, end->state);
    const bool inward = k & FASTEST_INWARD, rightward = side == LEFT ? inward : !inward;
    end->state = range.least;
    if (k & DENSEST) end->state.density = range.most.density;
    if (rightward) end->state.velocity = range.most.velocity;
    if (k & HOTTEST) end->state.theta = range.most.theta;
    if (k & FASTEST_ALONG_Y) end->state.tangential_velocity = range.most.tangential_velocity;
    end->timetable = (Timetable){0};
  }
  return held;
}
