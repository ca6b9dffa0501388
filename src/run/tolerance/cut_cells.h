/* The error that a run starts with where an initial jump lies inside a cell. It depends on where in
 * the cell, so it does not fall evenly, and two meshes may share it. Their difference then does not
 * show it. */
#ifndef MMPAR_RUN_TOLERANCE_CUT_CELLS_H
#define MMPAR_RUN_TOLERANCE_CUT_CELLS_H

#include "input/profile.h"

/* Lengths are shares of the domain. */
typedef struct {
  double place, half_width;
  double strength; /* the error, over the distance to the nearest face */
} Jump;

/* Start from zeros. */
typedef struct {
  Jump *jump;
  int count;
} Jumps;

/* Returns false if memory runs out. */
bool jumps_find(const Profile *profile, const Problem *problem, Jumps *jumps);

void jumps_release(Jumps *jumps);

/* Meshes with a multiple of this many cells have all jumps on faces, if any small number does that.
 * Otherwise it is 1. */
int cut_cells_unit(const Jumps *jumps);

/* In the measure of -tolerance. */
double cut_cells_error(const Jumps *jumps, int cells);

/* The fewest cells from `least` to `most` whose error is at most `negligible`, or else the best. */
int cut_cells_best_mesh(const Jumps *jumps, int least, int most, double negligible);

#endif
