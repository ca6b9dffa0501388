#include "io/recording.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static MmparSnapshot *last_snapshot(const Recording *recording) {
  return recording->snapshots + recording->snapshot_count - 1;
}

static void drop_last_snapshot(Recording *recording) {
  const MmparSnapshot *last = last_snapshot(recording);
  for (int k = 0; k < last->dataset_count; k++) free((void *)last->datasets[k].values);
  free((void *)last->datasets);
  recording->snapshot_count--;
}

static bool begin_snapshot(Recording *recording, double time, long long step, Status *status) {
  if (recording->snapshot_count > 0 && last_snapshot(recording)->time == time)
    drop_last_snapshot(recording);
  if (recording->snapshot_count == recording->snapshot_capacity) {
    const int capacity = 2 * recording->snapshot_capacity + 4;
    MmparSnapshot *more = realloc(recording->snapshots, (size_t)capacity * sizeof *more);
    if (!more) return out_of_memory(status);
    recording->snapshots = more;
    recording->snapshot_capacity = capacity;
  }
  recording->snapshots[recording->snapshot_count++] = (MmparSnapshot){time, step};
  return true;
}

bool recording_add_dataset(Recording *recording, MmparDataset dataset, Status *status) {
  MmparSnapshot *last = last_snapshot(recording);
  MmparDataset *more =
      realloc((void *)last->datasets, ((size_t)last->dataset_count + 1) * sizeof *more);
  if (!more) {
    free((void *)dataset.values);
    return out_of_memory(status);
  }
  more[last->dataset_count++] = dataset;
  last->datasets = more;
  return true;
}

const MmparDataset *recording_find(const Recording *recording, const char *name) {
  const MmparSnapshot *last = last_snapshot(recording);
  for (int k = 0; k < last->dataset_count; k++)
    if (strcmp(last->datasets[k].name, name) == 0) return &last->datasets[k];
  return NULL;
}

/* `counts` has room for two numbers for each rank. */
static bool gather(const Communicator *comm, const Array *array, int counts[], double all[],
                   Status *status) {
  const int own = (int)(array->count * (long long)array_width(array));
  int *starts = counts + comm->size;
  CHECKED(MPI_Allgather(&own, 1, MPI_INT, counts, 1, MPI_INT, comm->mpi));
  starts[0] = 0;
  for (int r = 1; r < comm->size; r++) starts[r] = starts[r - 1] + counts[r - 1];
  CHECKED(
      MPI_Allgatherv(array->values, own, MPI_DOUBLE, all, counts, starts, MPI_DOUBLE, comm->mpi));
  return true;
}

static bool add_array(const Communicator *comm, Recording *recording, const Array *array,
                      Status *status) {
  const long long size = array->rows * (long long)array_width(array);
  if (size > INT_MAX)
    return run_failed(status, "'%s' has %lld values, and MPI gathers at most %d; use fewer cells",
                      array->name, size, INT_MAX);
  int *counts = malloc(2 * (size_t)comm->size * sizeof *counts);
  double *values = malloc(((size_t)size + 1) * sizeof *values);
  if (!counts || !values) (void)out_of_memory(status);
  if (comm_all_ok(comm, status) && counts && values) gather(comm, array, counts, values, status);
  free(counts);
  if (!status_ok(status)) {
    free(values);
    return false;
  }
  const MmparDataset dataset = {array->name, array->units,   {array->scales[0], array->scales[1]},
                                array->rows, array->columns, values};
  recording_add_dataset(recording, dataset, status);
  return comm_all_ok(comm, status);
}

bool recording_add_snapshot(const Communicator *comm, Recording *recording, double time,
                            long long step, Contents contents, Status *status) {
  const bool is_begun = begin_snapshot(recording, time, step, status);
  bool good = comm_all_ok(comm, status) && is_begun;
  for (int k = 0; good && k < contents.array_count; k++)
    good = add_array(comm, recording, &contents.arrays[k], status);
  if (!good && is_begun) drop_last_snapshot(recording);
  return good;
}

static OutputEntry probe_column(int k) {
  if (k == 0) return (OutputEntry){"time", "s"};
  return output_table[k == 1 ? OUTPUT_X : probe_outputs[k - 2]];
}

static bool lengthen_probe_columns(Recording *recording, Status *status) {
  const long long capacity = 2 * recording->probe_capacity + 256;
  for (int k = 0; k < PROBE_COLUMNS; k++) {
    MmparDataset *column = &recording->probe_columns[k];
    const double *values = realloc((void *)column->values, (size_t)capacity * sizeof *values);
    if (!values) return out_of_memory(status);
    const OutputEntry entry = probe_column(k);
    *column = (MmparDataset){entry.name, entry.units, .rows = column->rows, .values = values};
  }
  recording->probe_capacity = capacity;
  return true;
}

bool recording_add_probe(Recording *recording, double time, double x, Reading reading,
                         Status *status) {
  MmparDataset *column = recording->probe_columns;
  if (column->rows == recording->probe_capacity && !lengthen_probe_columns(recording, status))
    return false;
  double row[PROBE_COLUMNS] = {time, x};
  memcpy(row + 2, reading.value, sizeof reading.value);
  for (int k = 0; k < PROBE_COLUMNS; k++) ((double *)column[k].values)[column[k].rows++] = row[k];
  return true;
}

bool recording_set_summary(const Communicator *comm, Recording *recording,
                           void (*print)(FILE *out, const void *content), const void *content,
                           Status *status) {
  char *text = NULL;
  size_t size = 0;
  if (comm->rank == 0) {
    FILE *out = open_memstream(&text, &size);
    if (out) print(out, content);
    if (!out || fclose(out) != 0) (void)out_of_memory(status);
    size++; /* for the zero that ends it */
  }
  void *bytes = text;
  if (comm_all_ok(comm, status)) comm_broadcast_new(comm, &bytes, &size, status);
  if (!status_ok(status)) {
    free(bytes);
    return false;
  }
  free(recording->summary);
  recording->summary = bytes;
  return true;
}

MmparResults recording_results(const Recording *recording) {
  const bool has_probes = recording->probe_columns[0].rows > 0;
  return (MmparResults){recording->snapshot_count, recording->snapshots,
                        has_probes ? PROBE_COLUMNS : 0, recording->probe_columns,
                        recording->summary};
}

void recording_release(Recording *recording) {
  while (recording->snapshot_count > 0) drop_last_snapshot(recording);
  free(recording->snapshots);
  for (int k = 0; k < PROBE_COLUMNS; k++) free((void *)recording->probe_columns[k].values);
  free(recording->summary);
  *recording = (Recording){0};
}
