/* The coarsest mesh that suits a case in time, from the waves that the case has. */
#ifndef MMPAR_RUN_TOLERANCE_FIRST_MESH_H
#define MMPAR_RUN_TOLERANCE_FIRST_MESH_H

#include "input/profile.h"

typedef struct {
  /* The fewest cells on which every wave that matters, in the initial gas or from an end, lasts.
   * Coarser meshes could all damp it away, and so agree with each other. */
  double cells;
  /* The largest wave that is too small to matter, and the cells on which a part of it would last.
   */
  double small_wave, small_wave_cells;
} FirstMesh;

/* Returns false if memory runs out. */
bool first_mesh_choose(const Profile *profile, const Problem *problem, double duration,
                       double tolerance, FirstMesh *first);

#endif
