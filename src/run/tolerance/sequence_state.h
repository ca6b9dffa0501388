/* How far a sequence of runs has come. */
#ifndef MMPAR_RUN_TOLERANCE_SEQUENCE_STATE_H
#define MMPAR_RUN_TOLERANCE_SEQUENCE_STATE_H

#include "run/tolerance/runs.h"

enum { MOST_MESHES = 64 };

typedef struct {
  const TrialCase *shared;
  Estimator *estimator;
  Runs runs;

  int unit; /* meshes are multiples of this, which keeps initial jumps on faces */
  int most_cells;
  bool has_part[PARTS];
  Resolution refined;    /* how far the other parts are; its mesh is not used */
  int mesh[MOST_MESHES]; /* the cells of the meshes so far */
  int meshes;
} Sequence;

#endif
