/* The primitives of simd/simd.h for any processor, on the compiler's generic vectors. */
#ifndef MMPAR_SIMD_PORTABLE_H
#define MMPAR_SIMD_PORTABLE_H

#include <math.h>

#define SIMD_NAME(name) name##_portable
#define LANE_INDICES(k) (k), (k) + 1, (k) + 2, (k) + 3
enum { LANES = 4 };
typedef double vec __attribute__((vector_size(32)));
typedef long long mask __attribute__((vector_size(32)));

#define EACH_LANE(f, x) ((vec){f((x)[0]), f((x)[1]), f((x)[2]), f((x)[3])})
static inline vec vexp(vec x) { return EACH_LANE(exp, x); }
static inline vec vlog(vec x) { return EACH_LANE(log, x); }
static inline vec vabs(vec x) { return EACH_LANE(fabs, x); }
static inline vec vsqrt(vec x) { return EACH_LANE(sqrt, x); }

static inline vec simd_min(vec a, vec b) {
  for (int lane = 0; lane < LANES; lane++) a[lane] = a[lane] < b[lane] ? a[lane] : b[lane];
  return a;
}

static inline vec simd_max(vec a, vec b) {
  for (int lane = 0; lane < LANES; lane++) a[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
  return a;
}

static inline vec simd_mul_add(vec a, vec b, vec c) { return a * b + c; }
static inline mask simd_above(vec a, vec b) { return (mask)(a > b); }
static inline mask simd_equal(vec a, vec b) { return (mask)(a == b); }
static inline vec simd_choose(mask m, vec a, vec b) {
  return (vec)((m & (mask)a) | (~m & (mask)b));
}

static inline unsigned mask_bits(mask m) {
  return (unsigned)((m[0] & 1) | (m[1] & 2) | (m[2] & 4) | (m[3] & 8));
}

#endif
