/* Which meshes suit a case in time, before any run. */
#ifndef MMPAR_RUN_TOLERANCE_FIRST_MESH_H
#define MMPAR_RUN_TOLERANCE_FIRST_MESH_H

#include "input/profile.h"

/* Meshes with a multiple of this many cells have the initial jumps on faces, if any small number
 * does that. Their errors then fall more evenly. */
int first_mesh_unit(const Profile *profile, const Mesh *mesh);

/* Sets *cells to the fewest on which every wave that matters, in the initial gas or from an end,
 * lasts for the `duration`. Coarser meshes could all damp it away, and so agree with each other.
 * Returns false if memory runs out. */
bool first_mesh_cells(const Profile *profile, const Problem *problem, double duration,
                      double tolerance, double *cells);

#endif
