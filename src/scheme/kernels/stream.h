/* Free streaming, df/dt + v df/dx = 0, in and next to the kinetic zones. It knows f only as
 * rows, each with the velocity of its node, and serves any number of distributions. */
#ifndef MMPAR_SCHEME_KERNELS_STREAM_H
#define MMPAR_SCHEME_KERNELS_STREAM_H

#include "scheme/kernels/cells.h"

#define stream SIMD_NAME(stream)

typedef struct {
  /* Builds the f of a block from its state and its g_K. */
  void (*assemble)(Slab *slab, Step step, int block, vec *f);

  /* Of the face values: 1 (upwind), 2 (the paper's minmod) or 5. */
  int order;

  /* If true, blocks receive the streamed f, and FIELD_FLUX the kinetic fluxes in those blocks.
   * If false, blocks receive WORK_KEEP * g_K + WORK_TAKE * (the streamed f). */
  bool drives_state;
} Streaming;

/* Opens a block wherever a cell with h > 0 or WORK_NEXT_H > 0 needs f, closes the others, and
 * streams f through the open ones. */
void stream(Slab *slab, Step step, Streaming how);

#endif
