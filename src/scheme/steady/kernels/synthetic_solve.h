/* The direct solution of the synthetic equations. Both functions are members of SteadyKernels. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_SYNTHETIC_SOLVE_H
#define MMPAR_SCHEME_STEADY_KERNELS_SYNTHETIC_SOLVE_H

#include "scheme/steady/synthetic.h"
#include "simd/simd.h"

#define synthetic_factorise SIMD_NAME(synthetic_factorise)
#define synthetic_find_error SIMD_NAME(synthetic_find_error)

void synthetic_factorise(const Sweep *sweep, const Constraint *constraint, Synthetic *synthetic);

double synthetic_find_error(const Sweep *sweep, const Constraint *constraint, Synthetic *synthetic,
                            Point error[]);

#endif
