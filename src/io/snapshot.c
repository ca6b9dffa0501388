#include "io/snapshot.h"

#include "io/archive.h"
#include "io/fields.h"
#include "scheme/estimated_fields.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_ATTRIBUTES = 6 };

/* The arrays that come before those of g_K. */
enum { ARRAY_V, ARRAY_V_WEIGHT, ARRAY_KINETIC_X, GRID_ARRAYS };

static void describe_label(SnapshotLabel *label, long long *version, Attribute list[]) {
  list[0] = (Attribute){"format_version", VALUE_INTEGER, version};
  list[1] = (Attribute){"time", VALUE_REAL, &label->time};
  list[2] = (Attribute){"step", VALUE_INTEGER, &label->step};
  list[3] = (Attribute){"run_id", VALUE_INTEGER, &label->run_id};
  list[4] = (Attribute){"options", VALUE_TEXT, &label->options};
  list[5] = (Attribute){"fingerprint", VALUE_INTEGER, &label->fingerprint};
}

/* Never 0, and short enough to fit a double exactly. */
static long long fingerprint_of(uint64_t checksum) {
  return (long long)(checksum >> (64 - DBL_MANT_DIG) | 1);
}

bool snapshot_fingerprint(const Domain *domain, const Slab *slab, bool distribution,
                          SnapshotLabel *label, Status *status) {
  const uint64_t cells = (uint64_t)domain->problem->mesh.cells;
  uint64_t sum = 0;
  for (int k = 0; slab && k < QUANTITIES; k++)
    sum += archive_checksum(slab->field[FIELD_STATE + k] + HALO,
                            (size_t)domain_cells(domain) * sizeof(double),
                            (uint64_t)k * cells + (uint64_t)domain_first(domain));
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, domain->comm->mpi));
  const long long numbers[] = {label->run_id, label->step, distribution};
  sum += archive_checksum(&label->time, sizeof label->time, QUANTITIES * cells);
  sum += archive_checksum(numbers, sizeof numbers, QUANTITIES * cells + 1);
  label->fingerprint = fingerprint_of(sum);
  return true;
}

/* Copies g_K of the kinetic cells into `g`, one array for each distribution, as densities in
 * velocity; and their positions into `x`. */
static void copy_distributions(const Slab *slab, const Array g[], double *x) {
  const VelocityGrid *grid = &slab->problem->grid;
  for (int i = HALO, row = 0; i < slab_end(slab); i++) {
    if (!(slab->field[FIELD_H][i] > 0)) continue;
    const double *stored = slab_g(slab, i);
    for (ptrdiff_t r = 0; r < slab->rows; r++)
      g[r / grid->nodes].values[(ptrdiff_t)row * grid->nodes + r % grid->nodes] =
          stored ? stored[r * slab->lanes] / grid->weight[r % grid->nodes] : 0;
    x[row++] = mesh_centre(&slab->problem->mesh, slab->first + i - HALO);
  }
}

/* Of `rows` rows in the file, a rank holds `count` from `first` on. */
typedef struct {
  long long rows, first, count;
} Share;

/* Describes the arrays of g_K, whose values go into the new *storage, and fills those of the grid.
 */
static bool describe_distributions(const Problem *problem, int rank, Share share, Array list[],
                                   double **storage, Status *status) {
  const Distributions carried = problem_distributions(problem);
  const VelocityGrid *grid = &problem->grid;
  const int nodes = grid->nodes, own_nodes = rank == 0 ? nodes : 0;
  const long long rows = share.rows, first = share.first, count = share.count;
  *storage = malloc((size_t)(2LL * nodes + count * (1 + problem_rows(problem))) * sizeof(double));
  double *next = *storage;
  if (!next) return out_of_memory(status);
  memcpy(next, grid->v, (size_t)nodes * sizeof *next);
  memcpy(next + nodes, grid->weight, (size_t)nodes * sizeof *next);
  list[ARRAY_V] = (Array){"v", "m/s", {"v"}, nodes, 0, own_nodes, 0, next};
  list[ARRAY_V_WEIGHT] = (Array){"v_weight", "m/s", {"v"}, nodes, 0, own_nodes, 0, next + nodes};
  next += 2LL * nodes;
  list[ARRAY_KINETIC_X] = (Array){"kinetic_x", "m", {"kinetic_x"}, rows, first, count, 0, next};
  for (int d = 0; d < carried.count; d++)
    list[GRID_ARRAYS + d] = (Array){carried.entry[d].name,
                                    carried.entry[d].units,
                                    {"kinetic_x", "v"},
                                    rows,
                                    first,
                                    count,
                                    nodes,
                                    next + count * (1 + d * nodes)};
  return true;
}

/* Collective. Describes and fills the arrays of g_K. */
static bool add_distributions(const Domain *domain, const Slab *slab, Array list[],
                              double **storage, Status *status) {
  Share share = {.count = slab ? slab_count_kinetic(slab, HALO, slab_end(slab)) : 0};
  if (!comm_prefix_sum(domain->comm, share.count, &share.first, &share.rows, status)) return false;
  if (!describe_distributions(domain->problem, domain->comm->rank, share, list, storage, status))
    return false;
  if (slab) copy_distributions(slab, list + GRID_ARRAYS, list[ARRAY_KINETIC_X].values);
  return true;
}

/* Describes those of the `fields` that the run has, and returns their number. */
static int describe_fields(const Problem *problem, Share share, double *fields, Array list[]) {
  int count = 0;
  for (ptrdiff_t k = 0; k < OUTPUTS; k++)
    if (is_present(problem, output_table[k].presence))
      list[count++] =
          (Array){output_table[k].name, output_table[k].units, {"x"}, share.rows,
                  share.first,          share.count,           0,     fields + k * share.count};
  return count;
}

/* Likewise for the estimated errors. */
static int describe_errors(const Problem *problem, Share share, double *errors, Array list[]) {
  int count = 0;
  for (ptrdiff_t k = 0; errors && k < ESTIMATED_FIELDS; k++) {
    const OutputEntry *field = &output_table[estimated_fields[k].field];
    if (is_present(problem, field->presence))
      list[count++] = (Array){estimated_fields[k].error_name,
                              field->units,
                              {"x"},
                              share.rows,
                              share.first,
                              share.count,
                              0,
                              errors + k * share.rows + share.first};
  }
  return count;
}

static bool deliver(const Communicator *comm, SnapshotTarget target, SnapshotLabel label,
                    Contents contents, bool *collective, Status *status) {
  if (target.path && !archive_write(comm, target.path, contents, collective, status)) return false;
  if (!target.recording) return true;
  return recording_add_snapshot(comm, target.recording, label.time, label.step, contents, status);
}

bool snapshot_write(const Domain *domain, Slab *slab, SnapshotTarget target, SnapshotLabel label,
                    bool distribution, bool *collective, Status *status) {
  Attribute attributes[LABEL_ATTRIBUTES];
  long long version = SNAPSHOT_FORMAT_VERSION;
  describe_label(&label, &version, attributes);

  const int distribution_arrays =
      distribution ? GRID_ARRAYS + problem_distributions(domain->problem).count : 0;
  Array *arrays = calloc(OUTPUTS + ESTIMATED_FIELDS + (size_t)distribution_arrays, sizeof *arrays);
  double *fields = fields_compute(domain, slab), *distributions = NULL;
  if (!arrays || !fields) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status) && arrays && fields) {
    const Share share = {domain->problem->mesh.cells, domain_first(domain), domain_cells(domain)};
    int count = describe_fields(domain->problem, share, fields, arrays);
    count += describe_errors(domain->problem, share, label.errors, arrays + count);
    if (distribution) add_distributions(domain, slab, arrays + count, &distributions, status);
    const Contents contents = {attributes, LABEL_ATTRIBUTES, arrays, count + distribution_arrays};
    if (!distribution || comm_all_ok(domain->comm, status))
      deliver(domain->comm, target, label, contents, collective, status);
  }
  free(arrays);
  free(fields);
  free(distributions);
  return status_ok(status);
}

static void copy_whole_distributions(WholeMesh mesh, long long cells, const Array list[]) {
  const VelocityGrid *grid = &mesh.problem->grid;
  const ptrdiff_t rows = problem_rows(mesh.problem), nodes = grid->nodes;
  for (ptrdiff_t i = 0; i < cells; i++) {
    list[ARRAY_KINETIC_X].values[i] = mesh.fields[OUTPUT_X * cells + i];
    for (ptrdiff_t r = 0; r < rows; r++)
      list[GRID_ARRAYS + r / nodes].values[i * nodes + r % nodes] =
          mesh.g[i * rows + r] / grid->weight[r % nodes];
  }
}

bool snapshot_write_whole(const Communicator *comm, SnapshotTarget target, SnapshotLabel label,
                          WholeMesh mesh, Status *status) {
  const long long cells = mesh.problem->mesh.cells;
  const uint64_t sum = archive_checksum(mesh.fields, (size_t)cells * OUTPUTS * sizeof(double), 0);
  label.fingerprint = fingerprint_of(sum);
  if (!comm_broadcast(comm, &label.fingerprint, sizeof label.fingerprint, status)) return false;
  Attribute attributes[LABEL_ATTRIBUTES];
  long long version = SNAPSHOT_FORMAT_VERSION;
  describe_label(&label, &version, attributes);

  const Share share = {cells, 0, comm->rank == 0 ? cells : 0};
  const int distribution_arrays =
      mesh.g ? GRID_ARRAYS + problem_distributions(mesh.problem).count : 0;
  Array *arrays =
      calloc(OUTPUTS + ESTIMATED_FIELDS + 1 + (size_t)distribution_arrays, sizeof *arrays);
  double *distributions = NULL;
  int count = 0;
  if (arrays) {
    count = describe_fields(mesh.problem, share, mesh.fields, arrays);
    count += describe_errors(mesh.problem, share, label.errors, arrays + count);
    arrays[count++] = (Array){CELL_WIDTH_NAME, "m", {"x"}, cells, 0, share.count, 0, mesh.widths};
    if (mesh.g && describe_distributions(mesh.problem, comm->rank, share, arrays + count,
                                         &distributions, status))
      copy_whole_distributions(mesh, share.count, arrays + count);
  } else {
    (void)out_of_memory(status);
  }
  const Contents contents = {attributes, LABEL_ATTRIBUTES, arrays, count + distribution_arrays};
  if (comm_all_ok(comm, status)) deliver(comm, target, label, contents, NULL, status);
  free(arrays);
  free(distributions);
  return status_ok(status);
}

bool snapshot_read_label(const Path *path, SnapshotLabel *label) {
  Attribute attributes[LABEL_ATTRIBUTES];
  long long version;
  *label = (SnapshotLabel){0};
  describe_label(label, &version, attributes);
  /* They are read in order, and the last one, the fingerprint, may be missing. */
  archive_read_attributes(path->text, attributes, LABEL_ATTRIBUTES, "", &(Status){0});
  return label->options != NULL;
}
