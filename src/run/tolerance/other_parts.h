/* The parts of the error other than the mesh's: velocities, thresholds and collisions. Each is
 * found by refining it once, on a mesh that the sequence has run already. Functions that take a
 * status make runs, and are collective. */
#ifndef MMPAR_RUN_TOLERANCE_OTHER_PARTS_H
#define MMPAR_RUN_TOLERANCE_OTHER_PARTS_H

#include "run/tolerance/sequence_state.h"

/* Refines each until it is small enough for a run on `cells`, or can be refined no more. */
bool other_parts_settle(Sequence *s, int cells, Status *status);

/* Meshes that do not converge may be held up by another part, which coarser ones did not show.
 * If `last`, the estimate on the last mesh, says so, this refines that part. */
bool other_parts_unblock_mesh(Sequence *s, Estimate last, Status *status);

/* The sum of their errors, as far as they have been found. */
double other_parts_error(const Sequence *s);

#endif
