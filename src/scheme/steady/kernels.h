/* The steady solver's vector code, which is compiled once for each instruction set. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_H
#define MMPAR_SCHEME_STEADY_KERNELS_H

#include "scheme/scheme.h"
#include "scheme/steady/synthetic.h"

typedef struct {
  int lanes;

  /* Whether the collision target depends on that unknown. */
  bool (*target_reads)(const Problem *problem, Unknown unknown);

  /* The rows of the discrete equilibrium of `gas`. */
  void (*equilibrium)(Sweep *sweep, Primitive gas, double *rows);

  /* Sets all of the sweep's arrays from `state`. */
  void (*sweep)(Sweep *sweep, const SteadyState *state);

  /* Linearises the synthetic equations about the last sweep's f, and factorises them. */
  void (*factorise)(const Sweep *sweep, const Constraint *constraint, Synthetic *synthetic);

  /* Sets the `error` of the state that the last sweep has found, at each point of the cells.
   * Returns that of the anchor's log density. */
  double (*find_error)(const Sweep *sweep, const Constraint *constraint, Synthetic *synthetic,
                       Point error[]);

  /* Moves Sweep.correction, in the blocks from `begin` to before `end`, towards that of the last
   * sweep's f, and sets Sweep.step at their points. Uses up Sweep.g and Sweep.source there. */
  void (*update_correction)(Sweep *sweep, int begin, int end);
} SteadyKernels;

SteadyKernels steady_kernels_avx512(const Problem *problem);
SteadyKernels steady_kernels_avx2(const Problem *problem);
SteadyKernels steady_kernels_portable(const Problem *problem);

static inline SteadyKernels steady_kernels(const Problem *problem, Kernels kernels) {
#ifdef MMPAR_X86_KERNELS
  if (kernels == KERNELS_AVX512) return steady_kernels_avx512(problem);
  if (kernels == KERNELS_AVX2) return steady_kernels_avx2(problem);
#endif
  (void)kernels;
  return steady_kernels_portable(problem);
}

#endif
