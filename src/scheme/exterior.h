/* The gas beyond an open end of the mesh.
 *
 * No condition at the end itself can tell what comes back from outside: a wave that a departed
 * contact reflects, or molecules from a layer that is wider than the mesh. So the default scheme
 * goes on solving there, in cells that widen geometrically. To the mesh they are one more
 * neighbouring slab. They are added as the flow reaches them, so their number grows with the
 * logarithm of time, and an end that nothing has reached costs nothing. */
#ifndef MMPAR_SCHEME_EXTERIOR_H
#define MMPAR_SCHEME_EXTERIOR_H

#include "scheme/scheme.h"

/* More cells than any run can reach. */
enum { EXTERIOR_MAX_CELLS = 2048 };

/* Start from zeros, and set `side`. */
typedef struct {
  Side side;
  Conserved far; /* the gas that nothing has reached */
  Slab *slab;    /* NULL while the end is undisturbed */
  double *inverse_stretch;
} Exterior;

/* Whether that end of the mesh has an exterior. The published schemes copy the last cell instead.
 */
static inline bool problem_has_exterior(const Problem *problem, Side side) {
  return problem->boundary[side].kind == BOUNDARY_OUTFLOW && problem->scheme == SCHEME_HIGH_ORDER;
}

static inline int exterior_cells(const Exterior *exterior) {
  return exterior->slab ? exterior->slab->cells : 0;
}

/* The index in the exterior's slab of the cell `depth` cells beyond the first. */
static inline int exterior_index(const Exterior *exterior, int depth) {
  return slab_from_end(exterior->slab, side_opposite(exterior->side), depth);
}

/* Takes the gas in the last cell of `inside`, the slab at that end of the mesh, as the far gas. */
void exterior_start(Exterior *exterior, const Slab *inside);

/* Adds cells of the far gas until there are `cells`. Returns false if memory runs out. */
bool exterior_extend(Exterior *exterior, const Slab *inside, int cells);

/* Adds cells if the flow is about to need them. Then fills the exterior's ghost cells, and those of
 * `inside` at that end. Records a lack of memory as a fault of `inside`. */
void exterior_exchange(Exterior *exterior, Slab *inside);

void exterior_release(Exterior *exterior);

#endif
