/* One iteration of the steady solver: a sweep, and the synthetic equations' answer to it. Together
 * they give a change of the state, which is zero at the solution and otherwise about the distance
 * from it. */
#ifndef MMPAR_SCHEME_STEADY_ITERATION_H
#define MMPAR_SCHEME_STEADY_ITERATION_H

#include "scheme/steady/kernels.h"

/* It points into itself, so it must not be moved. Start from zeros. */
typedef struct {
  Problem problem; /* a copy, with a velocity grid of its own */
  Ends ends;
  GridPlan asked; /* see velocities_for */
  SteadyKernels kernels;
  SteadyState state;

  Sweep sweep;
  Synthetic synthetic;
  Constraint constraint;
  Point *linearised_at; /* the state that the synthetic equations were made for */
  bool is_factorised;

  int sweeps;
  bool is_current; /* the sweep and the members below are those of the state */
  Point *change;
  double distance; /* the largest change, in the units of point_units; NaN if any is not finite */
} Iteration;

/* Its state is yet to be set. The problem's grid is only the plan that the user has asked for.
 * Returns false if memory runs out, and needs iteration_release either way. */
bool iteration_new(const Problem *problem, const Ends *ends, Kernels kernels, Iteration *iteration);

/* The same, but from the state and the count of sweeps of another, with each cell cut in two. */
bool iteration_new_halved(const Iteration *coarse, Iteration *halved);

void iteration_release(Iteration *iteration);

/* How many corrections of Boltzmann's operator are kept for mixing. */
int iteration_mixing_depth(const Problem *problem);

/* The memory that it needs, with the problem's number of velocity nodes. */
double iteration_bytes(const Problem *problem);

/* Call when the mesh or the gas has changed, or the synthetic equations no longer serve. */
static inline void iteration_start_anew(Iteration *iteration) {
  iteration->is_current = iteration->is_factorised = false;
}

/* An iteration for Boltzmann's operator starts with Shakhov's model, and this ends that. The next
 * iteration_fit_velocities makes room for all distributions. */
void iteration_take_boltzmann(Iteration *iteration);

/* Changes the velocity grid if the state has outgrown it. Returns false if memory runs out. */
bool iteration_fit_velocities(Iteration *iteration);

/* Sweeps the state, and sets the change. With `may_factorise`, the synthetic equations are made
 * anew if the gas has moved away from them. Without, the change is a smooth function of the state.
 */
void iteration_find_change(Iteration *iteration, bool may_factorise);

/* Adds the change to the state. */
void iteration_advance(Iteration *iteration);

/* Makes the moments of the last sweep's f the state, without the synthetic equations. */
void iteration_adopt_sweep(Iteration *iteration);

/* What distances are measured against: the variation of the state and of what lies beyond its
 * ends, or 1 if nothing drives a flow. */
double iteration_strength(const Iteration *iteration);

/* The distance as a share of that. */
static inline double iteration_residual(const Iteration *iteration) {
  return iteration->distance / iteration_strength(iteration);
}

/* The distance below which round-off may hide the solution. */
double iteration_round_off(const Iteration *iteration);

#endif
