/* Planning a burst: the steps that the ranks take in one go. Where their cells outgrow the cache
 * they go tile by tile (scheme/tiles.h); elsewhere a burst is one step of the whole slab. */
#ifndef MMPAR_RUN_BURST_H
#define MMPAR_RUN_BURST_H

#include "run/simulation.h"

typedef struct {
  int steps;     /* the same on all ranks */
  bool is_tiled; /* on this rank */
  Step step[BURST_MAX];
  double end_time[BURST_MAX];
} Burst;

/* Collective. Agrees on the size of a tile. */
bool burst_start(Mmpar *m);

/* The most steps that a burst can have with the present cuts and zones. The same on all ranks. */
int burst_most_steps(const Mmpar *m);

/* Collective. Each step is the longest stable one, or lands exactly on `until`. The burst ends
 * there, at `last_step`, or at the next report at the latest. */
bool burst_plan(Mmpar *m, double until, long long last_step, Burst *burst);

#endif
