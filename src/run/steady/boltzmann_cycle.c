#include "run/steady/boltzmann_cycle.h"

#include "scheme/steady/mixing.h"

#include <stdlib.h>
#include <string.h>

/* In the units of point_units: how far a cycle may take the gas, and how far one step. */
static const double CYCLE_REACH = 1, LONGEST_STEP = 0.3;
enum { CYCLE_SWEEPS = 100 }; /* at most */

typedef struct {
  const Communicator *comm;
  Iteration *iteration;
  int *blocks, *first_block; /* of each rank */
  Point *origin, *last;      /* the state at the start, and before the present step */
  double step_weight;
  Mixing mixing;
} Cycle;

static size_t state_length(const Iteration *iteration) {
  return (size_t)all_points(&iteration->state) * UNKNOWNS;
}

static size_t block_length(const Sweep *sweep) {
  return (size_t)POINTS * (size_t)sweep->rows * (size_t)sweep->lanes;
}

static size_t own_length(const Cycle *cycle) {
  return (size_t)cycle->blocks[cycle->comm->rank] * block_length(&cycle->iteration->sweep);
}

static double *own_correction(const Cycle *cycle) {
  const Sweep *sweep = &cycle->iteration->sweep;
  return sweep->correction + (size_t)cycle->first_block[cycle->comm->rank] * block_length(sweep);
}

/* Between walls, g is about 1/delta of the flow's strength, and the fluxes are as far off as the
 * correction is from g. So its step counts delta times, less this margin above its round-off. */
static const double ROUND_OFF_MARGIN = 30;

static double step_weight(const Iteration *iteration) {
  if (!problem_has_thermal_wall(&iteration->problem)) return 1;
  return fmax(1, steady_state_rarefaction(&iteration->problem.gas, &iteration->state) /
                     ROUND_OFF_MARGIN);
}

static bool cycle_new(const Communicator *comm, Iteration *iteration, Cycle *cycle) {
  const Sweep *sweep = &iteration->sweep;
  const size_t points = (size_t)all_points(&iteration->state), ranks = (size_t)comm->size;
  *cycle = (Cycle){.comm = comm,
                   .iteration = iteration,
                   .blocks = calloc(ranks, sizeof(int)),
                   .first_block = calloc(ranks, sizeof(int)),
                   .origin = malloc(points * sizeof(Point)),
                   .last = malloc(points * sizeof(Point)),
                   .step_weight = step_weight(iteration)};
  if (!cycle->blocks || !cycle->first_block || !cycle->origin || !cycle->last) return false;
  memcpy(cycle->origin, iteration->state.point, points * sizeof(Point));
  for (long long rank = 0; rank < comm->size; rank++) {
    cycle->first_block[rank] = (int)(sweep->blocks * rank / comm->size);
    cycle->blocks[rank] = (int)(sweep->blocks * (rank + 1) / comm->size) - cycle->first_block[rank];
  }
  return mixing_new(state_length(iteration) + own_length(cycle), points * (UNKNOWNS + STEP_MOMENTS),
                    iteration_mixing_depth(&iteration->problem), &cycle->mixing);
}

static void cycle_release(Cycle *cycle) {
  free(cycle->blocks);
  free(cycle->first_block);
  free(cycle->origin);
  free(cycle->last);
  mixing_release(&cycle->mixing);
}

/* Gives all ranks each one's part of an array, which has `length` doubles for each block. */
static bool gather(const Cycle *cycle, void *array, size_t length, Status *status) {
  MPI_Datatype block;
  CHECKED(MPI_Type_contiguous((int)length, MPI_DOUBLE, &block));
  CHECKED(MPI_Type_commit(&block));
  CHECKED(MPI_Allgatherv(MPI_IN_PLACE, 0, block, array, cycle->blocks, cycle->first_block, block,
                         cycle->comm->mpi));
  CHECKED(MPI_Type_free(&block));
  return true;
}

static bool share_correction(const Cycle *cycle, Status *status) {
  const Sweep *sweep = &cycle->iteration->sweep;
  return gather(cycle, sweep->correction, block_length(sweep), status);
}

/* Moves this rank's corrections, and makes the distance count the steps of all ranks. */
static bool collide(Cycle *cycle, Status *status) {
  Iteration *iteration = cycle->iteration;
  const int first = cycle->first_block[cycle->comm->rank];
  const unsigned saved = scheme_enter();
  iteration->kernels.update_correction(&iteration->sweep, first,
                                       first + cycle->blocks[cycle->comm->rank]);
  scheme_leave(saved);
  const size_t length =
      (size_t)iteration->sweep.lanes * POINTS * (sizeof(CorrectionStep) / sizeof(double));
  if (!gather(cycle, iteration->sweep.step, length, status)) return false;
  for (int p = 0; p < inner_points(&iteration->state); p++) {
    const double size = cycle->step_weight * iteration->sweep.step[p].size;
    if (size > iteration->distance) iteration->distance = size;
    if (!isfinite(size)) iteration->distance = NAN;
  }
  return true;
}

/* Gives the mixing what a plain iteration would reach, and how far that is. */
static void record(Cycle *cycle) {
  const Iteration *iteration = cycle->iteration;
  const SteadyState *state = &iteration->state;
  double *image = mixing_image(&cycle->mixing), *summary = mixing_summary(&cycle->mixing);
  bool counts[UNKNOWNS];
  for (Unknown n = 0; n < UNKNOWNS; n++)
    counts[n] = iteration->kernels.target_reads(&iteration->problem, n);
  for (int p = 0; p < all_points(state); p++) {
    const Point units = point_units(&cycle->origin[p]), change = iteration->change[p];
    for (int n = 0; n < UNKNOWNS; n++) {
      *image++ = state->point[p].of[n] + change.of[n];
      *summary++ = counts[n] ? change.of[n] / units.of[n] : 0;
    }
    for (int m = 0; m < STEP_MOMENTS; m++)
      *summary++ =
          p < inner_points(state) ? cycle->step_weight * iteration->sweep.step[p].moment[m] : 0;
  }
  memcpy(image, own_correction(cycle), own_length(cycle) * sizeof *image);
}

/* The largest difference of the gas from `other`, in its units. */
static double distance_from(const SteadyState *state, const Point *other) {
  double farthest = 0;
  for (int p = 0; p < all_points(state); p++) {
    const Point units = point_units(&other[p]);
    for (int n = LOG_DENSITY; n <= TANGENTIAL_VELOCITY; n++)
      farthest = fmax(farthest, fabs(state->point[p].of[n] - other[p].of[n]) / units.of[n]);
  }
  return farthest;
}

static void shorten_step(SteadyState *state, const Point *last) {
  const double excess = 1 - LONGEST_STEP / distance_from(state, last);
  if (!(excess > 0)) return;
  for (int p = 0; p < all_points(state); p++)
    for (int n = 0; n < UNKNOWNS; n++)
      state->point[p].of[n] -= excess * (state->point[p].of[n] - last[p].of[n]);
}

static void mix(Cycle *cycle) {
  Iteration *iteration = cycle->iteration;
  double weight[MIXING_DEPTH_MAX];
  record(cycle);
  memcpy(cycle->last, iteration->state.point, state_length(iteration) * sizeof(double));
  mixing_find_weights(&cycle->mixing, weight);
  for (int p = 0; p < all_points(&iteration->state); p++)
    mixing_combine(&cycle->mixing, weight, (size_t)p * UNKNOWNS, UNKNOWNS,
                   iteration->state.point[p].of);
  mixing_combine(&cycle->mixing, weight, state_length(iteration), own_length(cycle),
                 own_correction(cycle));
  shorten_step(&iteration->state, cycle->last);
  iteration->is_current = false;
}

static bool iterate(Cycle *cycle, double goal, MayGoOn may_go_on, void *context, Status *status) {
  Iteration *iteration = cycle->iteration;
  for (int sweeps = 1;; sweeps++) {
    if (!collide(cycle, status)) return false;
    if (isnan(iteration->distance)) return false;
    if (iteration->distance <= goal) return share_correction(cycle, status);
    mix(cycle);
    if (!share_correction(cycle, status)) return false;
    if (distance_from(&iteration->state, cycle->origin) > CYCLE_REACH) return false;
    if (sweeps == CYCLE_SWEEPS) return false;
    if (!may_go_on(context)) return false;
    iteration_find_change(iteration, false);
  }
}

bool boltzmann_cycle(const Communicator *comm, Iteration *iteration, double goal, MayGoOn may_go_on,
                     void *context, Status *status) {
  Cycle cycle;
  const bool allocated = cycle_new(comm, iteration, &cycle);
  if (!allocated) (void)out_of_memory(status);
  bool reached = false;
  if (comm_all_ok(comm, status) && allocated)
    reached = iterate(&cycle, goal, may_go_on, context, status);
  cycle_release(&cycle);
  return reached;
}
