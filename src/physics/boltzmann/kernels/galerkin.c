#include "physics/boltzmann/kernels/galerkin.h"

#include <stddef.h>

/* The products of this many pairs are formed at a time, and feed this many modes in one pass. */
enum { BATCH_PAIRS = 128, BATCH_MODES = 8 };

SIMD_INLINE void add_rows(int rows, const double *matrix, ptrdiff_t stride, int columns,
                          const vec *x, vec *y) {
  vec sum[BATCH_MODES];
#pragma GCC unroll BATCH_MODES
  for (int m = 0; m < rows; m++) sum[m] = y[m];
  for (int k = 0; k < columns; k++) {
#pragma GCC unroll BATCH_MODES
    for (int m = 0; m < rows; m++) sum[m] = mul_add(matrix[m * stride + k], x[k], sum[m]);
  }
#pragma GCC unroll BATCH_MODES
  for (int m = 0; m < rows; m++) y[m] = sum[m];
}

/* y += matrix x, where rows of the matrix are `stride` apart. */
static void add_product(int rows, const double *matrix, ptrdiff_t stride, int columns, const vec *x,
                        vec *y) {
  int m = 0;
  for (; m + BATCH_MODES <= rows; m += BATCH_MODES)
    add_rows(BATCH_MODES, matrix + m * stride, stride, columns, x, y + m);
  for (; m + 4 <= rows; m += 4) add_rows(4, matrix + m * stride, stride, columns, x, y + m);
  for (; m < rows; m++) add_rows(1, matrix + m * stride, stride, columns, x, y + m);
}

/* Q(f, f) - Q(E, E) = Q(g, f) + Q(E, g). The second term on the left is zero, and leaving it out
 * keeps the digits of a small g. */
static void collide(const ParityClass *group, const vec *equilibrium, const vec *g, vec *out) {
  for (int m = 0; m < group->count; m++) out[m] = splat(0);
  for (int first = 0; first < group->pairs; first += BATCH_PAIRS) {
    const int count = group->pairs - first < BATCH_PAIRS ? group->pairs - first : BATCH_PAIRS;
    vec product[BATCH_PAIRS];
    for (int p = 0; p < count; p++) {
      const int a = group->pair[first + p].first, b = group->pair[first + p].second;
      product[p] = mul_add(g[a], equilibrium[b] + g[b], equilibrium[a] * g[b]);
    }
    add_product(group->count, group->coupling + first, group->pairs, count, product, out);
  }
}

/* Subtracts S - f = (S - E) - g. S - E is Grad's term for (1 - Pr) of the heat flux. */
static void subtract_shakhov(const Boltzmann *b, const ParityClass *group, const vec *power,
                             const vec *g, vec *out) {
  const int end = group->first + group->count;
  vec heat_flux = splat(0);
  for (int m = group->first; m < end; m++)
    if (b->mode[m].degree == 3) heat_flux += b->mode[m].shape * g[m];
  for (int m = group->first; m < end; m++) {
    const Mode mode = b->mode[m];
    out[m] += g[m];
    if (mode.degree >= 3)
      out[m] -= (1 - b->prandtl) * mode.shape * heat_flux * power[(mode.degree - 3) / 2];
  }
}

/* x = (1 - collisions L)^-1 x, by the eigenvectors of L. */
static void solve_linearised(const ParityClass *group, vec collisions, vec *x) {
  const int n = group->count;
  vec share[BOLTZMANN_MODES_MAX];
  for (int k = 0; k < n; k++) share[k] = splat(0);
  add_product(n, group->eigenvector, n, n, x, share);
  for (int k = 0; k < n; k++) share[k] /= 1 + collisions * group->rate[k];
  for (int m = 0; m < n; m++) {
    vec sum = splat(0);
    for (int k = 0; k < n; k++) sum = mul_add(group->eigenvector[k * n + m], share[k], sum);
    x[m] = sum;
  }
}

void galerkin_correction(const Boltzmann *b, vec widening, vec collisions, const vec *g,
                         const vec *known, vec *out) {
  vec power[BOLTZMANN_ORDER_MAX / 2 + 1] = {splat(1)}, equilibrium[BOLTZMANN_MODES_MAX];
  const vec excess = 1 / widening - 1; /* of the gas's theta over that of the basis */
  for (int n = 1; 2 * n <= b->order; n++) power[n] = power[n - 1] * excess;
  for (int m = 0; m < b->modes; m++)
    equilibrium[m] = m < b->parity[EVEN_MODES].count
                         ? b->mode[m].shape * power[b->mode[m].degree / 2]
                         : splat(0);
  const vec speed_up = vexp(b->exponent * vlog(widening)); /* the tables are for the basis */
  for (const ParityClass *group = b->parity; group < b->parity + PARITIES; group++) {
    vec *own = out + group->first;
    collide(group, equilibrium, g, own);
    for (int m = 0; m < group->count; m++) own[m] = speed_up * own[m] - known[group->first + m];
    subtract_shakhov(b, group, power, g, out);
    solve_linearised(group, collisions * speed_up, own);
  }
}
