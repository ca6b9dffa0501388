#include "io/snapshot.h"

#include "io/archive.h"
#include "io/fields.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_ATTRIBUTES = 6, GRID_ARRAYS = 3, PROFILE_MAX_ROWS = 1 << 25 };

static void describe_label(SnapshotLabel *label, long long *version, Attribute list[]) {
  list[0] = (Attribute){"format_version", VALUE_INTEGER, version};
  list[1] = (Attribute){"time", VALUE_REAL, &label->time};
  list[2] = (Attribute){"step", VALUE_INTEGER, &label->step};
  list[3] = (Attribute){"run_id", VALUE_INTEGER, &label->run_id};
  list[4] = (Attribute){"options", VALUE_TEXT, &label->options};
  list[5] = (Attribute){"fingerprint", VALUE_INTEGER, &label->fingerprint};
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
  label->fingerprint = (long long)(sum >> (64 - DBL_MANT_DIG) | 1);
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

/* Collective. Describes the arrays of g_K, whose values go into the new *storage. */
static bool describe_distributions(const Domain *domain, const Slab *slab, Array list[],
                                   double **storage, Status *status) {
  const Distributions carried = problem_distributions(domain->problem);
  const VelocityGrid *grid = &domain->problem->grid;
  const int nodes = grid->nodes, own_nodes = domain->comm->rank == 0 ? nodes : 0;
  const long long count = slab ? slab_count_kinetic(slab, HALO, slab_end(slab)) : 0;
  long long first, rows;
  if (!comm_prefix_sum(domain->comm, count, &first, &rows, status)) return false;
  double *next = *storage =
      malloc((size_t)(2LL * nodes + count * (1 + problem_rows(domain->problem))) * sizeof *next);
  if (!next) return out_of_memory(status);
  memcpy(next, grid->v, (size_t)nodes * sizeof *next);
  memcpy(next + nodes, grid->weight, (size_t)nodes * sizeof *next);
  list[0] = (Array){"v", "m/s", {"v"}, nodes, 0, own_nodes, 0, next};
  list[1] = (Array){"v_weight", "m/s", {"v"}, nodes, 0, own_nodes, 0, next + nodes};
  next += 2LL * nodes;
  list[2] = (Array){"kinetic_x", "m", {"kinetic_x"}, rows, first, count, 0, next};
  for (int d = 0; d < carried.count; d++)
    list[GRID_ARRAYS + d] = (Array){carried.entry[d].name,
                                    carried.entry[d].units,
                                    {"kinetic_x", "v"},
                                    rows,
                                    first,
                                    count,
                                    nodes,
                                    next + count * (1 + d * nodes)};
  if (slab) copy_distributions(slab, list + GRID_ARRAYS, next);
  return true;
}

/* Describes those of the `fields` that the run has, and returns their number. */
static int describe_fields(const Domain *domain, double *fields, Array list[]) {
  int count = 0;
  for (ptrdiff_t k = 0; k < OUTPUTS; k++)
    if (is_present(domain->problem, output_table[k].presence))
      list[count++] = (Array){
          output_table[k].name, output_table[k].units, {"x"}, domain->problem->mesh.cells,
          domain_first(domain), domain_cells(domain),  0,     fields + k * domain_cells(domain)};
  return count;
}

bool snapshot_write(const Domain *domain, Slab *slab, const Path *path, SnapshotLabel label,
                    bool distribution, bool *collective, Status *status) {
  Attribute attributes[LABEL_ATTRIBUTES];
  long long version = SNAPSHOT_FORMAT_VERSION;
  describe_label(&label, &version, attributes);

  const int distribution_arrays =
      distribution ? GRID_ARRAYS + problem_distributions(domain->problem).count : 0;
  Array *arrays = calloc(OUTPUTS + (size_t)distribution_arrays, sizeof *arrays);
  double *fields = fields_compute(domain, slab), *distributions = NULL;
  if (!arrays || !fields) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status) && arrays && fields) {
    const int count = describe_fields(domain, fields, arrays);
    if (distribution) describe_distributions(domain, slab, arrays + count, &distributions, status);
    const Contents contents = {attributes, LABEL_ATTRIBUTES, arrays, count + distribution_arrays};
    if (!distribution || comm_all_ok(domain->comm, status))
      archive_write(domain->comm, path, contents, collective, status);
  }
  free(arrays);
  free(fields);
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

enum { READ_X, READ_DENSITY, READ_VELOCITY, READ_TEMPERATURE, READ_TANGENTIAL, READ_COLUMNS };

static bool add_points(const Array column[], const char *label, double gas_constant,
                       Profile *profile, Status *status) {
  const long long rows = column[READ_X].rows;
  for (int c = 0; c < READ_COLUMNS; c++)
    if ((column[c].rows != rows || rows == 0) && (c != READ_TANGENTIAL || column[c].rows != 0))
      return bad_input(status,
                       "%s is not a snapshot: it lacks a dataset '%s' with one value for each x",
                       label, column[c].name);
  for (int k = 0; k < rows; k++) {
    const double *x = column[READ_X].values;
    const Primitive state = {column[READ_DENSITY].values[k], column[READ_VELOCITY].values[k],
                             gas_constant * column[READ_TEMPERATURE].values[k],
                             column[READ_TANGENTIAL].rows ? column[READ_TANGENTIAL].values[k] : 0};
    if (!profile_state_allowed(state) || !isfinite(x[k]) || (k > 0 && x[k] <= x[k - 1]))
      return bad_input(status,
                       "%s, cell %d: x must rise, all values must be finite, and density and "
                       "temperature positive",
                       label, k);
    if (!profile_add(profile, x[k], state, status)) return false;
  }
  return true;
}

bool snapshot_read_profile(const char *path, const char *label, double gas_constant,
                           Profile *profile, Status *status) {
  static const OutputField wanted[READ_COLUMNS] = {OUTPUT_X, OUTPUT_DENSITY, OUTPUT_VELOCITY,
                                                   OUTPUT_TEMPERATURE, OUTPUT_TANGENTIAL_VELOCITY};
  Array column[READ_COLUMNS] = {0};
  bool good = true;
  for (int c = 0; good && c < READ_COLUMNS; c++) {
    column[c].name = output_table[wanted[c]].name;
    good = archive_read_whole(path, &column[c], PROFILE_MAX_ROWS, label, status);
  }
  if (good) good = add_points(column, label, gas_constant, profile, status);
  for (int c = 0; c < READ_COLUMNS; c++) free(column[c].values);
  return good;
}
