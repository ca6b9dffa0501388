/* Snapshots: the state at one time, for people. docs/output.md gives the format. */
#ifndef MMPAR_IO_SNAPSHOT_H
#define MMPAR_IO_SNAPSHOT_H

#include "input/profile.h"
#include "io/file.h"
#include "io/recording.h"
#include "parallel/domain.h"

enum { SNAPSHOT_FORMAT_VERSION = 1 };

/* The dataset that a snapshot has only where cells differ. */
#define CELL_WIDTH_NAME "cell_width"

typedef struct {
  double time;
  long long step;
  long long run_id; /* the same in all files of a run, across restarts */
  char *options;
  long long fingerprint; /* 0 if the file has none */
  double *errors;        /* to write: those of the estimated_fields in all cells, or NULL */
} SnapshotLabel;

/* Where a snapshot goes. Either may be NULL. */
typedef struct {
  const Path *path;
  Recording *recording;
} SnapshotTarget;

/* In the next two functions `slab` holds this rank's cells of the domain at the label's time: it is
 * the domain's own slab or a copy with valid ghosts, and NULL on an idle rank. */

/* Collective. Sets the label's fingerprint: a checksum of its run, step and time, of the cells'
 * states, and of whether the snapshot holds g_K. It is the same on any ranks, is never 0, and fits
 * a double exactly. */
bool snapshot_fingerprint(const Domain *domain, const Slab *slab, bool distribution,
                          SnapshotLabel *label, Status *status);

/* Collective. With `distribution`, also writes g_K. For a file, clears *collective as archive_write
 * does. */
bool snapshot_write(const Domain *domain, Slab *slab, SnapshotTarget target, SnapshotLabel label,
                    bool distribution, bool *collective, Status *status);

/* All cells of a mesh whose cells are uneven, and kinetic. */
typedef struct {
  const Problem *problem;
  double *fields; /* as scheme/outputs.h has them */
  double *widths;
  double *g; /* the rows of g_K for each cell, or NULL */
} WholeMesh;

/* Collective. Writes rank 0's cells, and sets the label's fingerprint itself. */
bool snapshot_write_whole(const Communicator *comm, SnapshotTarget target, SnapshotLabel label,
                          WholeMesh mesh, Status *status);

/* For one rank. Returns false if there is no readable snapshot. The caller frees label->options. */
bool snapshot_read_label(const Path *path, SnapshotLabel *label);

/* For one rank. Reads the state into an empty profile. Uneven cells are averaged onto the problem's
 * mesh. `label` names the file in messages. */
bool snapshot_read_profile(const char *path, const char *label, const Problem *problem,
                           Profile *profile, Status *status);

#endif
