/* Which meshes suit an initial state. */
#ifndef MMPAR_RUN_TOLERANCE_FIRST_MESH_H
#define MMPAR_RUN_TOLERANCE_FIRST_MESH_H

#include "input/profile.h"

/* Meshes with a multiple of this many cells have the initial jumps on faces, if any small number
 * does that. Their errors then fall more evenly. */
int first_mesh_unit(const Profile *profile, const Mesh *mesh);

/* The first mesh, from `least` cells on, that shows nearly all the ups and downs of the initial
 * state. Coarser ones could agree with each other by missing the same detail. */
int first_mesh_cells(const Profile *profile, const Problem *problem, int least, int most);

#endif
