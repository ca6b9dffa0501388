/* A sweep solves the kinetic equation with the collision target S and the rate nu of a given state:
 *   v df/dx = nu (S - f) + source,
 * exactly, with the conditions at both ends. The state is steady when f gives it back.
 *
 * The sweep computes g = f - S. In a cell many mean free paths wide g is small, and its conserved
 * moments, which say how far the state is from steady, would be lost in the round-off of f. */
#ifndef MMPAR_SCHEME_STEADY_SWEEP_H
#define MMPAR_SCHEME_STEADY_SWEEP_H

#include "scheme/description.h"
#include "scheme/steady/correction_step.h"
#include "scheme/steady/ends.h"

/* The moments that the synthetic equations keep. The conserved quantities come first. */
enum {
  MOMENTUM_FLUX = QUANTITIES,
  TANGENTIAL_FLUX,
  ENERGY_FLUX,
  THIRD_MOMENT, /* of the mass: <v^3> */
  MOMENTS
};

typedef struct {
  double of[MOMENTS];
} MomentSet;

/* The arrays of the first two groups hold vectors, whose lanes are the cells of a block. Spare
 * lanes repeat the last cell. Start from zeros. */
typedef struct {
  const Problem *problem;
  const Ends *ends;
  Distributions distributions;
  int cells, lanes, blocks, rows;

  /* [block][point][row]: at each point, a set of distributions as physics/gaussian.h has them. */
  double *f;          /* S until the sweep reaches that distribution */
  double *g;          /* f - S */
  double *source;     /* NULL if there is none */
  double *correction; /* of Boltzmann's operator, which lasts from sweep to sweep; otherwise NULL */

  double *rate;     /* [block][point]: nu */
  double *width;    /* [block] */
  double *response; /* [block][node][POINTS + 1]: f at the points and the exit, if 1 enters */
  double *passing;  /* [block][node]: what leaves a cell, and later what enters it, beyond S */
  double *scratch;  /* a set of distributions, and one more row for each node */

  /* One value for each row. */
  double *emitted[SIDES]; /* the end's equilibrium */
  double *at_end[SIDES];  /* f on the end's face */
  double *transmitted;    /* for each node, the share that crosses the domain freely */

  SteadyState found;    /* the moments of f, on the cells of the state that was swept */
  MomentSet *residual;  /* at each point: by how much f misses the equation with its own target */
  CorrectionStep *step; /* at each point of the blocks, if there is a correction */
} Sweep;

/* For the problem's cells and velocities. Returns false if memory runs out, and needs sweep_release
 * either way. `problem` and `ends` must outlive it. */
bool sweep_new(const Problem *problem, const Ends *ends, int lanes, Sweep *sweep);

void sweep_release(Sweep *sweep);

/* Row 0 of f at point p, with the next row `lanes` values on. */
static inline const double *sweep_f(const Sweep *sweep, int p) {
  const ptrdiff_t cell = p / POINTS, set = cell / sweep->lanes * POINTS + p % POINTS;
  return sweep->f + set * sweep->rows * sweep->lanes + cell % sweep->lanes;
}

/* The moments of |v| times `rows`, over the molecules that fly towards that side. */
MomentSet sweep_half_flux(const Sweep *sweep, const double *rows, Side towards);

/* The fluxes along x through an end's face. */
Conserved sweep_end_flux(const Sweep *sweep, Side side);

/* Completes distribution d on the ends' faces. On entry, `at_end` holds what arrives there if
 * nothing enters. The mass goes first and sets `amount`, that of each end's equilibrium. */
void sweep_close_ends(Sweep *sweep, int d, double amount[SIDES]);

#endif
