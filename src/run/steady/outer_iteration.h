/* The loop around scheme/steady/iteration.h: it repeats cycles of Anderson's acceleration, moves
 * the velocities and the mesh between them, and knows when to give up.
 *
 * A tolerance is a share of the flow's strength. All functions but outer_has_sweeps_left are
 * collective, and leave their errors in OuterIteration.status. */
#ifndef MMPAR_RUN_STEADY_OUTER_ITERATION_H
#define MMPAR_RUN_STEADY_OUTER_ITERATION_H

#include "run/output/interrupts.h"
#include "run/steady/anderson.h"

/* A state that has met this tolerance shows where cells are needed. */
static const double ROUGH_TOLERANCE = 0.01;

/* The caller sets all members but the last, and keeps what they point to. */
typedef struct {
  const Communicator *comm;
  const Settings *settings;
  const Interrupts *interrupts;
  Status *status;
  Iteration *iteration;
  Anderson *anderson;
} OuterIteration;

/* `has_memory` tells whether this rank could make the iteration. Needs outer_release either way. */
bool outer_start(OuterIteration *outer, bool has_memory);

void outer_release(OuterIteration *outer);

/* Whether -steady_max_iterations and -snes_max_it allow more. */
bool outer_has_sweeps_left(const OuterIteration *outer);

/* Whether there are sweeps left, and no rank has an error or is asked to stop. */
bool outer_may_go_on(const OuterIteration *outer);

/* Iterates on the present mesh. Returns whether the tolerance is met, or as nearly as round-off may
 * let; the iteration is then current. If not and the status is sound, the attempt was given up, and
 * another may follow. */
bool outer_converge(OuterIteration *outer, double tolerance);

/* The same, but on a mesh that suits the solution. */
bool outer_converge_adapting(OuterIteration *outer, double tolerance);

/* Moves the mesh if the state calls for that, and tells in *moved whether it did. */
bool outer_adapt_mesh(OuterIteration *outer, bool *moved);

/* Where outer_converge has stopped at its cautious bound on round-off, takes plain iterations for
 * as long as they come nearer to the tolerance. Returns false only on an error. */
bool outer_polish(OuterIteration *outer, double tolerance);

/* Returns false. Unless the status has an error already, it says why no solution was found. */
bool outer_give_up(const OuterIteration *outer);

#endif
