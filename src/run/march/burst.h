/* Planning a burst: the steps that the ranks take in one go. Where their cells outgrow the cache
 * they go tile by tile, which is known as temporal blocking (scheme/tiles.h); elsewhere a burst is
 * one step of the whole slab. */
#ifndef MMPAR_RUN_MARCH_BURST_H
#define MMPAR_RUN_MARCH_BURST_H

#include "run/setup/solution.h"
#include "scheme/tiles.h"

typedef struct {
  long long steps_before; /* in the run */
  int steps;              /* the same on all ranks */
  size_t tile_bytes;      /* on this rank; 0 for the whole slab at once */
  Step step[BURST_MAX];
  double end_time[BURST_MAX];
} Burst;

typedef struct {
  size_t tile_bytes;  /* 0 for no tiles */
  size_t least_tiles; /* a rank that holds no more is stepped whole */
} Tiling;

/* Where a burst ends at the latest. */
typedef struct {
  double time; /* the step that would pass it is shortened to end there */
  long long step;
  int period; /* at any multiple of this many steps */
} BurstEnd;

/* Collective. All ranks use the same. */
bool burst_choose_tiling(const Domain *domain, const Settings *settings, Tiling *tiling,
                         Status *status);

/* The most steps that a burst can have with the present cuts and zones. The same on all ranks. */
int burst_most_steps(const Solution *solution, Tiling tiling);

/* Collective. Plans the next burst, in which each step is the longest stable one. */
bool burst_plan(const Solution *solution, Tiling tiling, BurstEnd end, Burst *burst,
                Status *status);

/* The length of a step in whole ticks, in which sums over time are exact. */
double burst_ticks(const Problem *problem, Step step);

/* Moves the step count and the time to the end of the burst. */
void burst_advance_time(const Burst *burst, const Problem *problem, Progress *progress);

#endif
