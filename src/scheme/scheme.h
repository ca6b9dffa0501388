/* A scheme is a list of stages that take a slab through one time step.
 *
 * A step needs valid ghost cells at its start and no communication within. Its last stage,
 * `relax`, works cell by cell. So a caller can relax the slab's ends, start to send them, and
 * relax the interior meanwhile. */
#ifndef MMPAR_SCHEME_SCHEME_H
#define MMPAR_SCHEME_SCHEME_H

#include "scheme/slab.h"

typedef enum { KERNELS_AUTO, KERNELS_AVX512, KERNELS_AVX2, KERNELS_PORTABLE } Kernels;

typedef struct {
  double dt;
  double signal_speed; /* Limits.signal_speed of the whole mesh; the published fluxes use it */
  double variation; /* the flow's relative size so far, which caps Criterion.scale; 0 if unknown */
} Step;

/* Ends and forces may drive a far weaker flow than their values promise, as through a wall that
 * hardly accommodates. So the departure is weighed against no more than what the run has shown. */
static inline double step_flow_scale(const Problem *problem, Step step) {
  const double scale = problem->criterion.scale;
  return step.variation > 0 ? fmin(scale, step.variation) : scale;
}

/* What bounds the time step. Over several slabs, each is the largest of theirs. */
typedef struct {
  double signal_speed; /* the largest |u| + c */
  double slowdown;     /* at least 1: the factor by which positivity shortens the step */
} Limits;

typedef enum {
  PHASE_FLUID,     /* work on every cell */
  PHASE_CRITERION, /* likewise */
  PHASE_STREAM,    /* work on kinetic cells */
  PHASE_RELAX,     /* likewise */
  PHASES
} Phase;

typedef struct {
  Phase phase;
  void (*run)(Slab *slab, Step step);
} Stage;

typedef struct {
  int lanes;
  const Stage *stages; /* up to the first whose `run` is NULL */

  /* Finishes the step in the blocks from `begin` to before `end`. NULL in the fluid model. */
  void (*relax)(Slab *slab, Step step, int begin, int end);

  /* The cells that a step may change, as a span that slab_window takes. NULL if those are all.
   * After a step of that window, extend_fluxes gives the other faces the fluxes of its ends. */
  Span (*disturbed)(const Slab *slab);
  void (*extend_fluxes)(Slab *slab, Span stepped);

  /* Whether each step needs the Limits of its own start; otherwise older ones will do. */
  bool needs_current_limits;
  Limits (*limits)(Slab *slab);

  /* The rows of the scheme's discrete equilibrium. Returns false if the grid cannot hold it. */
  bool (*equilibrium)(Slab *slab, Primitive state, double *rows);

  /* Sets h in a slab that has not taken a step yet. Needs valid ghost cells, and outdates them. */
  void (*first_zones)(Slab *slab);

  /* Fills WORK_MEASURE with the local Knudsen number or the non-equilibrium measure. */
  void (*measure)(Slab *slab, CriterionName name);
} Scheme;

/* Whether this build and this processor can run the kernels. */
bool kernels_available(Kernels kernels);

/* The fastest that are available. */
Kernels kernels_best(void);

/* `kernels` must be available. */
Scheme scheme_select(const Problem *problem, Kernels kernels);

/* A slab that is ready for this scheme, or NULL if memory runs out. */
Slab *scheme_new_slab(const Scheme *scheme, const Problem *problem, int first, int cells);

/* Readies an end that changes in time, if the slab has one there, for the step from `start` to
 * `end`. */
void scheme_move_end(const Scheme *scheme, Slab *slab, Side side, double start, double end);

/* Puts gas in equilibrium into cell i. */
void scheme_set_cell(Slab *slab, int i, Conserved state);

/* How many cells the fastest molecules may cross in a step. Two needs a criterion that makes a cell
 * kinetic before a step is too long for the fluid flux, and ends that emit no molecules. */
int scheme_cells_crossed(const Problem *problem);

/* The longest stable time step. */
double scheme_time_step(const Problem *problem, Limits limits);

/* The step that the velocity grid alone allows; no step is longer. */
static inline double scheme_grid_time_step(const Problem *problem) {
  return scheme_time_step(problem, (Limits){0, 1});
}

/* The tails of a Maxwellian underflow, and subnormal numbers are very slow. Steps run between these
 * two calls, which flush such numbers to zero on x86 and then restore the caller's setting. */
unsigned scheme_enter(void);
void scheme_leave(unsigned saved);

#endif
