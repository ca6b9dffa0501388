/* What a sequence of runs knows of its case, and how far it has come. */
#ifndef MMPAR_RUN_TOLERANCE_SEQUENCE_STATE_H
#define MMPAR_RUN_TOLERANCE_SEQUENCE_STATE_H

#include "run/tolerance/cut_cells.h"
#include "run/tolerance/first_mesh.h"
#include "run/tolerance/runs.h"

enum { MOST_MESHES = 64 };

typedef struct {
  const TrialCase *shared;
  Estimator *estimator;
  Runs runs;

  Jumps jumps;
  FirstMesh first;
  bool flies_freely; /* some molecules do, for a tenth of the run */
  int unit;          /* meshes are multiples of this, which keeps initial jumps on faces */
  int most_cells;
  bool has_part[PARTS];
  Resolution refined;    /* how far the other parts are; its mesh is not used */
  int mesh[MOST_MESHES]; /* the cells of the meshes so far */
  int meshes;
} Sequence;

/* Examines the user's own case, sets *cells to those of the first mesh, and takes the directory.
 * Both are collective, and the second is needed even if the first fails. */
bool sequence_open(Sequence *s, int *cells, Status *status);
void sequence_close(Sequence *s, Status *status);

/* A mesh of `cells` or a few more that suits the initial jumps, within the limit. */
int sequence_allowed_cells(const Sequence *s, double cells);

#endif
