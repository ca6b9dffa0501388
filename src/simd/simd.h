/* A small vector type. Each lane is one cell, and no arithmetic here mixes lanes, so a cell's
 * result does not depend on where the mesh is cut.
 *
 * Code that includes this header is compiled once for each instruction set; SIMD_NAME keeps the
 * copies apart. The operators + - * / take vectors and numbers alike, and so do the functions
 * below. Masks combine with & | ~. The compiler never fuses a product into a sum by itself. */
#ifndef MMPAR_SIMD_SIMD_H
#define MMPAR_SIMD_SIMD_H

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* cmake/floating_point.cmake undoes or refuses such flags. This stops one that gets past it, as in
 * the flags that a library hands to its users. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    __FINITE_MATH_ONLY__
#error "mmpar needs exact IEEE arithmetic; remove -ffast-math and its parts from the flags"
#endif

#if defined(SIMD_AVX512)
#include "simd/avx512.h"
#elif defined(SIMD_AVX2)
#include "simd/avx2.h"
#else
#include "simd/portable.h"
#endif

/* For functions whose constant arguments should shape the loop that calls them. */
#define SIMD_INLINE static inline __attribute__((always_inline))

#define splat(x) ((x) - (vec){0})
#define vmin(a, b) simd_min(splat(a), splat(b))
#define vmax(a, b) simd_max(splat(a), splat(b))
#define clamp(x, low, high) vmin(vmax(x, low), high)
#define mul_add(a, b, c) simd_mul_add(splat(a), splat(b), splat(c))
#define above(a, b) simd_above(splat(a), splat(b)) /* false for NaN */
#define equal(a, b) simd_equal(splat(a), splat(b))
#define choose(condition, a, b) simd_choose(condition, splat(a), splat(b))

/* Lanes k to k + LANES - 1 of `a` followed by `b`. k is a constant. */
#ifdef __clang__
#define shifted(a, b, k) __builtin_shufflevector(a, b, LANE_INDICES(k))
#else
typedef long long lane_indices __attribute__((vector_size(sizeof(vec))));
#define shifted(a, b, k) __builtin_shuffle(a, b, (lane_indices){LANE_INDICES(k)})
#endif

static inline bool any(mask m) { return mask_bits(m) != 0; }

static inline bool all(mask m) { return mask_bits(m) == (1U << LANES) - 1; }

static inline vec load(const double *from) {
  vec x;
  memcpy(&x, from, sizeof x);
  return x;
}

typedef double unaligned_vec __attribute__((vector_size(sizeof(vec)), aligned(sizeof(double))));

static inline void store(double *to, vec x) { *(unaligned_vec *)to = x; }

/* first, first + 1, ... */
static inline vec counting_from(int first) { return (vec){LANE_INDICES(0)} + (double)first; }

/* The nearest whole number, for |x| < 2^51. */
static inline vec vround(vec x) { return (x + 0x1.8p52) - 0x1.8p52; }

static inline double largest_lane(vec x) {
  double largest = x[0];
  for (int lane = 1; lane < LANES; lane++) largest = x[lane] > largest ? x[lane] : largest;
  return largest;
}

#endif
