/* Slope limiters. */
#ifndef MMPAR_SCHEME_KERNELS_LIMITER_H
#define MMPAR_SCHEME_KERNELS_LIMITER_H

#include "simd/simd.h"

/* The argument nearest to zero if both have one sign, else zero. */
static inline vec minmod(vec a, vec b) { return clamp(0, vmin(a, b), vmax(a, b)); }

static inline vec minmod3(vec a, vec b, vec c) {
  return clamp(0, vmin(vmin(a, b), c), vmax(vmax(a, b), c));
}

/* Variations below this share of a value are not limited. Smooth extrema then keep their order,
 * and weak disturbances see a linear scheme, which settles to a steady state. */
static const double LIMITER_TOLERANCE = 1e-4;

/* minmod3(wanted, a, b), except that anything within `tolerance` of zero passes. */
static inline vec limited(vec wanted, vec a, vec b, vec tolerance) {
  return clamp(wanted, vmin(vmax(a, b), -tolerance), vmax(vmin(a, b), tolerance));
}

/* What streaming may add to the upwind value of f at a face, beyond what makes no new extremum. */
typedef struct {
  vec smooth; /* this share of the full correction, as far as f stays positive */
  vec slack;  /* or goes negative by this multiple of itself */
} Allowance;

#endif
