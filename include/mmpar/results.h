/* What an embedded simulation hands back: the content of the files that docs/output.md describes.
 * Runs differ in their datasets and keys, so look them up by name. */
#ifndef MMPAR_RESULTS_H
#define MMPAR_RESULTS_H

typedef struct {
  const char *name, *units;
  const char *dimensions[2]; /* the datasets that label its rows and its columns, or NULL */
  long long rows, columns;   /* no columns for one dimension */
  const double *values;      /* row by row */
} MmparDataset;

typedef struct {
  double time;
  long long step;
  int dataset_count;
  const MmparDataset *datasets;
} MmparSnapshot;

typedef struct {
  int snapshot_count;
  const MmparSnapshot *snapshots; /* in order of time */
  int probe_column_count;
  const MmparDataset *probe_columns; /* those of probes.csv from "time" on */
  const char *summary;               /* in JSON; NULL if there is none */
} MmparResults;

#endif
