/* The primitives of simd/simd.h in AVX2 with FMA. */
#ifndef MMPAR_SIMD_AVX2_H
#define MMPAR_SIMD_AVX2_H

#include <immintrin.h>

#define SIMD_NAME(name) name##_avx2
#define LANE_INDICES(k) (k), (k) + 1, (k) + 2, (k) + 3
enum { LANES = 4 };
typedef double vec __attribute__((vector_size(32)));
typedef __m256i mask;

/* From glibc's libmvec, under their names in the x86-64 vector ABI. */
vec vexp(vec x) __asm__("_ZGVdN4v_exp") __attribute__((const));
vec vlog(vec x) __asm__("_ZGVdN4v_log") __attribute__((const));

static inline vec vabs(vec x) { return _mm256_andnot_pd(_mm256_set1_pd(-0.0), x); }
static inline vec vsqrt(vec x) { return _mm256_sqrt_pd(x); }
static inline vec simd_min(vec a, vec b) { return _mm256_min_pd(a, b); }
static inline vec simd_max(vec a, vec b) { return _mm256_max_pd(a, b); }
static inline vec simd_mul_add(vec a, vec b, vec c) { return _mm256_fmadd_pd(a, b, c); }
static inline mask simd_above(vec a, vec b) { return (mask)_mm256_cmp_pd(a, b, _CMP_GT_OQ); }
static inline mask simd_equal(vec a, vec b) { return (mask)_mm256_cmp_pd(a, b, _CMP_EQ_OQ); }
static inline vec simd_choose(mask m, vec a, vec b) { return _mm256_blendv_pd(b, a, (vec)m); }
static inline unsigned mask_bits(mask m) { return (unsigned)_mm256_movemask_pd((vec)m); }

#endif
