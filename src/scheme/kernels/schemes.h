/* The two families of schemes, in the instruction set that is being compiled. */
#ifndef MMPAR_SCHEME_KERNELS_SCHEMES_H
#define MMPAR_SCHEME_KERNELS_SCHEMES_H

#include "scheme/kernels/cells.h"

#define high_order_scheme SIMD_NAME(high_order_scheme)
#define published_scheme SIMD_NAME(published_scheme)
#define select_scheme SIMD_NAME(select_scheme)

/* These two leave the members that all schemes share to select_scheme. */
Scheme high_order_scheme(const Problem *problem);
Scheme published_scheme(const Problem *problem);

Scheme select_scheme(const Problem *problem);

/* Sets g to exactly +0 outside the lanes `kept`, as it is in a block that was just opened. */
static inline void clear_lanes(const Slab *slab, vec *g, mask kept) {
  if (all(kept)) return;
  for (int r = 0, rows = slab->rows; r < rows; r++) g[r] = choose(kept, g[r], 0);
}

/* Copies the first lane of a set of distributions. */
static inline void copy_first_lane(const Slab *slab, const vec *f, double *rows) {
  for (int r = 0; r < slab->rows; r++) rows[r] = f[r][0];
}

#endif
