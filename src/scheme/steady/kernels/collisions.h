/* All that a sweep knows of collisions, and of what its distributions mean. The equation is
 *   v df/dx = nu (S - f) + source.
 * An operator that is no relaxation puts what it has beyond one into the source. When that is made,
 * Sweep.f still holds the last sweep's f. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_COLLISIONS_H
#define MMPAR_SCHEME_STEADY_KERNELS_COLLISIONS_H

#include "scheme/steady/kernels/points.h"

#define target_reads SIMD_NAME(steady_target_reads)
#define sample_equilibrium SIMD_NAME(steady_sample_equilibrium)
#define sample_target SIMD_NAME(steady_sample_target)
#define relaxation_rate SIMD_NAME(steady_relaxation_rate)
#define target_moments SIMD_NAME(steady_target_moments)
#define sweep_order SIMD_NAME(steady_sweep_order)
#define add_acceleration SIMD_NAME(steady_add_acceleration)
#define measure_tangential SIMD_NAME(steady_measure_tangential)

/* These two are members of SteadyKernels. */
bool target_reads(const Problem *problem, Unknown unknown);
void sample_equilibrium(Sweep *sweep, Primitive gas, double *rows);

/* Sets S at point k of a block, in Sweep.f, and the source but for the acceleration. */
void sample_target(Sweep *sweep, int block, int k, const Points *points);

/* nu */
vec relaxation_rate(const Problem *problem, Flow flow);

/* Those of S, for an observer who moves with the gas. */
CentralMoments target_moments(const Problem *problem, const Points *points);

/* The distribution that is swept in that turn. The mass goes first, and the acceleration feeds each
 * from earlier ones only. */
int sweep_order(const Sweep *sweep, int turn);

/* Adds the acceleration's part to the source of distribution d, at all points. */
void add_acceleration(Sweep *sweep, int d);

/* Sets q_y and P_yy - p of `points`, whose flow is that of f, if the distributions carry them. */
void measure_tangential(const Sweep *sweep, const vec *f, Points *points);

#endif
