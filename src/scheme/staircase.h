/* Staircases: what a discrete velocity grid does to molecules that fly far without a collision.
 *
 * Each node carries its own copy of every initial jump. After a time t the copies lie spacing * t
 * apart, and the share exp(-t / tau) of them is left. Between periodic or specular ends the copies
 * come round again, and a wave that has died returns when spacing * t reaches its length. */
#ifndef MMPAR_SCHEME_STAIRCASE_H
#define MMPAR_SCHEME_STAIRCASE_H

#include "scheme/problem.h"

/* What staircases depend on in the initial gas and the gas that the ends send in. All zeros stand
 * for gas that makes none. */
typedef struct {
  double feature_width;    /* of the sharpest feature; 0 for a jump, infinite for uniform gas */
  double collision_time;   /* the longest */
  double thermal_speed;    /* the lowest */
  double narrowest_region; /* between two jumps; infinite if there is none */
} FreeFlight;

/* The largest relative difference within the initial gas and the gas that the ends send in; 0 if
 * that is round-off. */
double initial_variation(const Problem *problem, const Primitive *states, int count);

/* state[k] lies at x[k]. If `stepwise`, it fills the region that ends there instead. */
FreeFlight free_flight_of(const Problem *problem, const double *x, const Primitive *states,
                          int count, bool stepwise);

/* The widest spacing of the nodes that keeps staircases out of sight until `duration`. */
double staircase_free_spacing(const Problem *problem, FreeFlight flight, double duration);

/* Whether the problem's grid may leave an error of half a percent of the jumps at this time. */
bool staircase_shows(const Problem *problem, FreeFlight flight, double time);

#endif
