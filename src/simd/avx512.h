/* The primitives of simd/simd.h in AVX-512. */
#ifndef MMPAR_SIMD_AVX512_H
#define MMPAR_SIMD_AVX512_H

#include <immintrin.h>

#define SIMD_NAME(name) name##_avx512
#define LANE_INDICES(k) (k), (k) + 1, (k) + 2, (k) + 3, (k) + 4, (k) + 5, (k) + 6, (k) + 7
enum { LANES = 8 };
typedef double vec __attribute__((vector_size(64)));
typedef __mmask8 mask;

/* From glibc's libmvec, under their names in the x86-64 vector ABI. */
vec vexp(vec x) __asm__("_ZGVeN8v_exp") __attribute__((const));
vec vlog(vec x) __asm__("_ZGVeN8v_log") __attribute__((const));

static inline vec vabs(vec x) { return _mm512_abs_pd(x); }
static inline vec vsqrt(vec x) { return _mm512_sqrt_pd(x); }
static inline vec simd_min(vec a, vec b) { return _mm512_min_pd(a, b); }
static inline vec simd_max(vec a, vec b) { return _mm512_max_pd(a, b); }
static inline vec simd_mul_add(vec a, vec b, vec c) { return _mm512_fmadd_pd(a, b, c); }
static inline mask simd_above(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ); }
static inline mask simd_equal(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ); }
static inline vec simd_choose(mask m, vec a, vec b) { return _mm512_mask_blend_pd(m, b, a); }
static inline unsigned mask_bits(mask m) { return m; }

#endif
