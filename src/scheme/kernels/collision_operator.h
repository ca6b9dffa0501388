/* What the default scheme asks of a collision operator C(f). An operator owns its velocity space:
 * it alone knows what the distributions of scheme/description.h mean, beyond their weights in the
 * conserved quantities. f = E[state] + g, and between steps a block stores g_K = h g. */
#ifndef MMPAR_SCHEME_KERNELS_COLLISION_OPERATOR_H
#define MMPAR_SCHEME_KERNELS_COLLISION_OPERATOR_H

#include "scheme/kernels/cells.h"

#define bgk_family_operator SIMD_NAME(bgk_family_operator)
#define boltzmann_operator SIMD_NAME(boltzmann_operator)

typedef struct {
  /* Sets `f` to f + (dt/2) C(f) in an open block, which keeps its g_K. Needs the primitives. Of the
   * scratch sets it may use SCRATCH_FREE alone. */
  void (*explicit_half)(Slab *slab, Step step, int block, vec *f);

  /* The open blocks from `begin` to before `end` hold the streamed f*. Solves f = f* + (dt/2) C(f),
   * cell by cell. Leaves the new h in FIELD_H, g_K in the blocks, and its fluxes in FIELD_G_FLUX.
   * g_K has no mass, momentum or energy, and is +0 wherever h is 0. */
  void (*implicit_half)(Slab *slab, Step step, int begin, int end);

  /* The rows of E, as Scheme.equilibrium. */
  bool (*equilibrium)(Slab *slab, Primitive state, double *rows);
} CollisionOperator;

/* BGK, Shakhov and ES-BGK. */
CollisionOperator bgk_family_operator(void);

CollisionOperator boltzmann_operator(void);

/* The operator of a run. */
static inline CollisionOperator collision_operator(const Problem *problem) {
  return problem->collision == COLLISION_BOLTZMANN ? boltzmann_operator() : bgk_family_operator();
}

#endif
