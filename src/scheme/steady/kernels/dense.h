/* Small dense matrices, stored column by column. Their sizes are constants, and the number of rows
 * is a multiple of LANES. A BLAS would spend longer on its calls than on these. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_DENSE_H
#define MMPAR_SCHEME_STEADY_KERNELS_DENSE_H

#include "simd/simd.h"

#include <stddef.h>

enum { DENSE_MOST_ROWS = 24 };

/* y += factor x */
SIMD_INLINE void dense_add(int rows, double factor, const double *x, double *y) {
  for (int r = 0; r < rows; r += LANES) store(y + r, mul_add(factor, load(x + r), load(y + r)));
}

/* y += A x */
SIMD_INLINE void dense_add_product(int rows, int columns, const void *matrix, const double *x,
                                   double *y) {
  const double *a = matrix;
  vec sum[DENSE_MOST_ROWS / LANES] = {0};
  for (ptrdiff_t c = 0; c < columns; c++)
    for (int r = 0; r < rows; r += LANES)
      sum[r / LANES] = mul_add(x[c], load(a + c * rows + r), sum[r / LANES]);
  for (int r = 0; r < rows; r += LANES) store(y + r, load(y + r) + sum[r / LANES]);
}

SIMD_INLINE void dense_swap(ptrdiff_t count, ptrdiff_t stride, double *a, double *b) {
  for (ptrdiff_t k = 0; k < count * stride; k += stride) {
    const double kept = a[k];
    a[k] = b[k];
    b[k] = kept;
  }
}

/* Gauss-Jordan elimination in place. It pivots on columns, so the rows may have any units. A
 * singular matrix leaves values that are not finite. */
SIMD_INLINE void dense_invert(ptrdiff_t n, void *matrix) {
  double *a = matrix;
  ptrdiff_t swapped[DENSE_MOST_ROWS];
  for (ptrdiff_t k = 0; k < n; k++) {
    ptrdiff_t best = k;
    for (ptrdiff_t c = k + 1; c < n; c++)
      best = fabs(a[c * n + k]) > fabs(a[best * n + k]) ? c : best;
    swapped[k] = best;
    const double scale = 1 / a[best * n + k];
    vec pivot[DENSE_MOST_ROWS / LANES], kept[DENSE_MOST_ROWS / LANES];
    for (int r = 0; r < n; r += LANES) {
      const mask is_k = equal(counting_from(r), (double)k);
      pivot[r / LANES] = scale * choose(is_k, 1, load(a + best * n + r));
      kept[r / LANES] = choose(is_k, 0, 1);
      store(a + best * n + r, load(a + k * n + r));
    }
    for (ptrdiff_t c = 0; c < n; c++) {
      const double factor = -a[c * n + k];
      for (int r = 0; r < n; r += LANES)
        store(a + c * n + r,
              mul_add(factor, pivot[r / LANES], kept[r / LANES] * load(a + c * n + r)));
    }
    for (int r = 0; r < n; r += LANES) store(a + k * n + r, pivot[r / LANES]);
  }
  for (ptrdiff_t k = n - 1; k >= 0; k--)
    if (swapped[k] != k) dense_swap(n, n, a + k, a + swapped[k]);
}

#endif
