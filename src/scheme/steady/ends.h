/* What the two ends make of a steady problem: whether it has a solution, what each end sends in,
 * and what singles out the solution where the ends leave a family of them. */
#ifndef MMPAR_SCHEME_STEADY_ENDS_H
#define MMPAR_SCHEME_STEADY_ENDS_H

#include "scheme/steady/state.h"

/* What the steady solver needs of the initial state. */
typedef struct {
  Conserved mean;       /* over the domain */
  Primitive end[SIDES]; /* the gas at the ends */
} InitialGas;

/* Every end sends in
 *   mirrored * (the mirror image of what arrives)  +  amount * (its equilibrium),
 * where amount = supplied + diffused * (the arriving mass flux) / (that of the equilibrium). */
typedef struct {
  double mirrored, diffused, supplied;
  Primitive state; /* of the equilibrium; beyond an outflow, of the gas far away */
  bool is_outflow; /* its equilibrium follows the flow */
  bool is_held;    /* unless it is held where it is */
  bool has_layer;  /* a Knudsen layer may lie on it */
} End;

static inline bool end_keeps_mass(const End *end) {
  return end->supplied == 0 && end->mirrored + end->diffused > 0;
}

static inline bool end_is_vacuum(const End *end) {
  return end->mirrored + end->diffused + end->supplied == 0;
}

typedef enum {
  STEADY_UNIFORM, /* gas in one equilibrium, which both ends emit */
  STEADY_OPEN,    /* a reservoir sets the density */
  STEADY_CLOSED,  /* the gap keeps its mass */
  STEADY_SHOCK    /* it stays where it was */
} SteadyKind;

/* In a closed gap and a shock, the density of one end's equilibrium is an unknown. That end is the
 * anchor, and the condition on the mass or the position is its equation. */
typedef struct {
  SteadyKind kind;
  End end[SIDES];
  Side anchor;
  double mean_density; /* of the initial state */
  double shock_place;  /* where the density lies midway between the ends' */
} Ends;

/* Returns NULL, or else why the case has no steady state or is not solved, as a sentence without
 * its full stop. */
const char *ends_of_problem(const Problem *problem, const InitialGas *initial, Ends *ends);

static inline bool ends_have_anchor(const Ends *ends) {
  return ends->kind == STEADY_CLOSED || ends->kind == STEADY_SHOCK;
}

static inline bool ends_have_vacuum(const Ends *ends) {
  return end_is_vacuum(&ends->end[LEFT]) || end_is_vacuum(&ends->end[RIGHT]);
}

static inline bool ends_have_outflow(const Ends *ends) {
  return ends->end[LEFT].is_outflow || ends->end[RIGHT].is_outflow;
}

/* For ends that have one. The other end is then an inflow or evaporates. */
static inline Side ends_outflow_side(const Ends *ends) {
  return ends->end[LEFT].is_outflow ? LEFT : RIGHT;
}

#endif
