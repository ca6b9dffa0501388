/* All that a sweep knows of collisions, and of what its distributions mean. The equation is
 *   v df/dx = nu (S - f) + source.
 * An operator that is no relaxation puts what it has beyond one into the source. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_COLLISIONS_H
#define MMPAR_SCHEME_STEADY_KERNELS_COLLISIONS_H

#include "scheme/steady/kernels/points.h"

#define bgk_steady_collisions SIMD_NAME(bgk_steady_collisions)
#define boltzmann_steady_collisions SIMD_NAME(boltzmann_steady_collisions)

typedef struct {
  /* These two are also members of SteadyKernels. */
  bool (*target_reads)(const Problem *problem, Unknown unknown);
  void (*equilibrium)(Sweep *sweep, Primitive gas, double *rows);

  /* Sets S at point k of a block, in Sweep.f, and the source but for the acceleration. On entry,
   * Sweep.f holds the last sweep's f there, unless the velocities are new. It reads no other point,
   * so blocks may be taken in any order, or on different ranks. */
  void (*sample_target)(Sweep *sweep, int block, int k, const Points *points);

  /* nu */
  vec (*rate)(const Problem *problem, Flow flow);

  /* Those of S, for an observer who moves with the gas. */
  CentralMoments (*target_moments)(const Problem *problem, const Points *points);

  /* The distribution that is swept in that turn. The mass goes first, and the acceleration feeds
   * each from earlier ones only. */
  int (*sweep_order)(const Sweep *sweep, int turn);

  /* Adds the acceleration's part to the source of distribution d, at all points. */
  void (*add_acceleration)(Sweep *sweep, int d);

  /* Sets q_y and P_yy - p of `points`, whose flow is that of f, if the distributions carry them. */
  void (*measure_tangential)(const Sweep *sweep, const vec *f, Points *points);
} SteadyCollisions;

/* BGK, Shakhov and ES-BGK. */
extern const SteadyCollisions bgk_steady_collisions;

extern const SteadyCollisions boltzmann_steady_collisions;

/* Those of a run. */
static inline const SteadyCollisions *steady_collisions(const Problem *problem) {
  return problem->collision == COLLISION_BOLTZMANN ? &boltzmann_steady_collisions
                                                   : &bgk_steady_collisions;
}

#endif
