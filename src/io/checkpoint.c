#include "io/checkpoint.h"

#include "io/archive.h"
#include "io/checkpoint_exterior.h"
#include "physics/distributions.h"

#include <stdlib.h>
#include <string.h>

/* The attributes, in the order in which their checksum takes them. A format version adds its own at
 * the end; in a file of an earlier version they read as zero. */
#define REAL(name, member)                                                                         \
  { name, VALUE_REAL, offsetof(CheckpointHeader, progress.member) }
#define INTEGER(name, member)                                                                      \
  { name, VALUE_INTEGER, offsetof(CheckpointHeader, progress.member) }
// NOLINTBEGIN(bugprone-macro-parentheses): offsetof takes a member without them
#define WALL_LOAD(name, member)                                                                    \
  REAL(name "_pressure", member.pressure), REAL(name "_shear_stress", member.shear_stress),        \
      REAL(name "_heat_flux", member.heat_flux)
#define MASS_FLUXES(prefix, walls)                                                                 \
  REAL(prefix "left_mass_flux", walls[LEFT].mass_flux),                                            \
      REAL(prefix "right_mass_flux", walls[RIGHT].mass_flux)
#define FREE_FLIGHT(name)                                                                          \
  REAL(#name "_feature_width", name.feature_width),                                                \
      REAL(#name "_collision_time", name.collision_time),                                          \
      REAL(#name "_thermal_speed", name.thermal_speed),                                            \
      REAL(#name "_narrowest_region", name.narrowest_region)
// NOLINTEND(bugprone-macro-parentheses)
#define HALVING(age)                                                                               \
  REAL(#age "_time", convergence.age.time),                                                        \
      REAL(#age "_unsteadiness", convergence.age.unsteadiness),                                    \
      WALL_LOAD(#age "_left", convergence.age.wall[LEFT]),                                         \
      WALL_LOAD(#age "_right", convergence.age.wall[RIGHT])
static const struct {
  const char *name;
  ValueType type;
  size_t offset;
} header_table[] = {
    INTEGER("step", step),
    REAL("time", time),
    INTEGER("run_id", run_id),
    INTEGER("snapshots", snapshots),
    INTEGER("snapshot_step", snapshot_step),
    REAL("signal_speed", in_effect.signal_speed),
    REAL("residual", in_effect.residual),
    REAL("reported_signal_speed", reported.signal_speed),
    REAL("reported_residual", reported.residual),
    REAL("peak_unsteadiness", convergence.peak),
    REAL("initial_left_density", initial_end[LEFT].density),
    REAL("initial_left_velocity", initial_end[LEFT].velocity),
    REAL("initial_left_theta", initial_end[LEFT].theta),
    REAL("initial_left_tangential_velocity", initial_end[LEFT].tangential_velocity),
    REAL("initial_right_density", initial_end[RIGHT].density),
    REAL("initial_right_velocity", initial_end[RIGHT].velocity),
    REAL("initial_right_theta", initial_end[RIGHT].theta),
    REAL("initial_right_tangential_velocity", initial_end[RIGHT].tangential_velocity),
    WALL_LOAD("left", wall[LEFT]),
    WALL_LOAD("right", wall[RIGHT]),
    REAL("demand_low", demand.low),
    REAL("demand_high", demand.high),
    REAL("demand_coldest", demand.coldest),
    REAL("initial_mass", initial_totals.of[MASS]),
    REAL("initial_momentum", initial_totals.of[MOMENTUM]),
    REAL("initial_energy", initial_totals.of[ENERGY]),
    REAL("initial_tangential_momentum", initial_totals.of[TANGENTIAL]),
    REAL("kinetic_weight", kinetic_weight),
    REAL("ticks", ticks),
    REAL("loop_seconds", loop_seconds),
    REAL("repartition_seconds", repartition_seconds),
    INTEGER("repartitions", repartitions),
    REAL("mean_compute_seconds", mean_compute_seconds),
    REAL("most_compute_seconds", most_compute_seconds),
    REAL("mean_work", mean_work),
    REAL("most_work", most_work),
    {"history_count", VALUE_INTEGER, offsetof(CheckpointHeader, history_count)},
    {"history_stride", VALUE_INTEGER, offsetof(CheckpointHeader, history_stride)},
    {"tangential", VALUE_INTEGER, offsetof(CheckpointHeader, tangential)},
    {"options", VALUE_BYTES, offsetof(CheckpointHeader, options)},
    {"left_exterior_cells", VALUE_INTEGER, offsetof(CheckpointHeader, exterior_cells[LEFT])},
    {"right_exterior_cells", VALUE_INTEGER, offsetof(CheckpointHeader, exterior_cells[RIGHT])},
    FREE_FLIGHT(flight),
    FREE_FLIGHT(later_flight),
    REAL("ends_changed_at", ends_changed_at),
    REAL("initial_least_density", initial_least_density),
    INTEGER("frozen_cells", frozen_cells),
    INTEGER("stall", in_effect.stall),
    INTEGER("reported_stall", reported.stall),
    HALVING(older),
    HALVING(newer),
    REAL("stretch_end", convergence.stretch.end),
    REAL("stretch_least", convergence.stretch.least),
    REAL("stretch_most", convergence.stretch.most),
    REAL("stretch_last", convergence.stretch.last),
    REAL("stretch_travel", convergence.stretch.travel),
    REAL("most_before_stretch", convergence.most_before),
    INTEGER("initial_checksum", initial_checksum),
    INTEGER("overridden_checksum", overridden_checksum),
    INTEGER("summary_id", summary_id),
    MASS_FLUXES("", wall),
    MASS_FLUXES("older_", convergence.older.wall),
    MASS_FLUXES("newer_", convergence.newer.wall),
    INTEGER("probe_bytes", probes.bytes),
    INTEGER("probe_checksum", probes.checksum),
    REAL("variation", in_effect.variation),
    REAL("reported_variation", reported.variation),
    {"distributions", VALUE_INTEGER, offsetof(CheckpointHeader, distributions)},
    /* Only runs with Boltzmann's operator have the rest. */
    REAL("demand_tail", order_demand.tail),
    REAL("demand_bulk_error", order_demand.bulk_error),
    REAL("demand_sliding", order_demand.sliding),
    REAL("demand_negative_share", order_demand.negative_share),
};
enum { HEADER_ATTRIBUTES = sizeof header_table / sizeof *header_table };

/* Until the options are read, those that every file of the version has. */
static int attributes_in(const CheckpointHeader *header) {
  enum { IN_VERSION_1 = 44, OF_BOLTZMANN = 4 };
  if (header->version == 1) return IN_VERSION_1;
  const bool is_boltzmann = header->options && strstr(header->options, "-collision boltzmann\n");
  return HEADER_ATTRIBUTES - (is_boltzmann ? 0 : OF_BOLTZMANN);
}

static void describe_header(CheckpointHeader *header, Attribute list[]) {
  for (int k = 0; k < HEADER_ATTRIBUTES; k++)
    list[k] = (Attribute){header_table[k].name, header_table[k].type,
                          (char *)header + header_table[k].offset};
}

static long long header_checksum(const CheckpointHeader *header) {
  const int count = attributes_in(header);
  uint64_t sum = archive_checksum(header->options, strlen(header->options), (uint64_t)count);
  for (int k = 0; k < count; k++)
    if (header_table[k].type != VALUE_BYTES)
      sum += archive_checksum((const char *)header + header_table[k].offset, 8, (uint64_t)k);
  return (long long)sum;
}

typedef struct {
  char text[64 * SAVED_FIELDS];
} ColumnUnits;

/* Such as "mass [kg/m^3], momentum [kg/(m^2 s)], ...". */
static ColumnUnits units_of_cells(void) {
  ColumnUnits units = {""};
  for (int k = 0; k < SAVED_FIELDS; k++) {
    const size_t length = strlen(units.text);
    snprintf(units.text + length, sizeof units.text - length, "%s%s [%s]", k ? ", " : "",
             field_table[k].name, field_table[k].units);
  }
  return units;
}

static Array cells_array(const Domain *domain, Batch batch) {
  return (Array){"cells",
                 .rows = domain->problem->mesh.cells,
                 .first = domain_first(domain),
                 .count = domain_cells(domain),
                 .columns = SAVED_FIELDS,
                 .values = batch.fields};
}

/* Collective. */
static bool g_array(const Domain *domain, int kinetic_cells, Array *array, Status *status) {
  *array = (Array){"g", .count = kinetic_cells, .columns = problem_rows(domain->problem)};
  return comm_prefix_sum(domain->comm, kinetic_cells, &array->first, &array->rows, status);
}

static Array history_array(const History *history, long long count) {
  return (Array){"history", .rows = count, .count = history->rows ? count : 0,
                 .columns = HISTORY_COLUMNS, .values = (double *)history->rows};
}

static Array fingerprints_array(const Series *series, long long snapshots) {
  return (Array){"fingerprints", .rows = snapshots, .count = series->count,
                 .values = series->fingerprint};
}

bool checkpoint_write(const Domain *domain, const Path *path, const Progress *progress,
                      const char *options, Records records, long long *id, Status *status) {
  const Communicator *comm = domain->comm;
  const History *history = records.history;
  CheckpointHeader header = {CHECKPOINT_FORMAT_VERSION,
                             *progress,
                             history->count,
                             history->stride,
                             domain->problem->tangential,
                             .distributions = problem_distributions(domain->problem).count,
                             .options = (char *)options};
  if (!exteriors_count(domain, header.exterior_cells, status)) return false;
  if (!comm_broadcast(comm, &header.history_count, sizeof header.history_count, status))
    return false;
  header.id = header_checksum(&header);
  if (!comm_broadcast(comm, &header.id, sizeof header.id, status)) return false;
  Attribute attributes[2 + HEADER_ATTRIBUTES] = {{"format_version", VALUE_INTEGER, &header.version},
                                                 {"checksum", VALUE_INTEGER, &header.id}};
  describe_header(&header, attributes + 2);

  const int kinetic_cells = domain_kinetic_cells(domain);
  Batch batch;
  if (!batch_new(&batch, domain_cells(domain), kinetic_cells, problem_rows(domain->problem)))
    (void)out_of_memory(status);
  Array arrays[4 + SIDES] = {cells_array(domain, batch),
                             history_array(history, header.history_count),
                             [3] = fingerprints_array(records.series, progress->snapshots)};
  const ColumnUnits units = units_of_cells();
  arrays[0].units = units.text;
  exteriors_pack(domain, header.exterior_cells, arrays + 4, status);
  if (comm_all_ok(comm, status)) g_array(domain, kinetic_cells, &arrays[2], status);
  if (status_ok(status)) {
    if (domain->slab) batch_pack(batch, domain->slab);
    arrays[2].values = batch.rows;
    archive_write(comm, path, (Contents){attributes, 2 + attributes_in(&header), arrays, 4 + SIDES},
                  &(bool){true}, status);
  }
  batch_release(&batch);
  for (Side side = LEFT; side < SIDES; side++) free(arrays[4 + side].values);
  if (status_ok(status)) *id = header.id;
  return status_ok(status);
}

long long checkpoint_read_id(const char *path) {
  long long id = 0;
  const Attribute checksum = {"checksum", VALUE_INTEGER, &id};
  return archive_read_attributes(path, &checksum, 1, "", &(Status){0}) ? id : 0;
}

static bool read_header(const char *path, const char *label, CheckpointHeader *header,
                        Status *status) {
  const Attribute version = {"format_version", VALUE_INTEGER, &header->version};
  if (!archive_read_attributes(path, &version, 1, label, status)) return false;
  if (header->version < 1 || header->version > CHECKPOINT_FORMAT_VERSION)
    return bad_input(status,
                     "%s has format version %lld, and this mmpar reads 1 to %d; use the "
                     "mmpar that wrote it, or a later one",
                     label, header->version, CHECKPOINT_FORMAT_VERSION);
  Attribute attributes[1 + HEADER_ATTRIBUTES] = {{"checksum", VALUE_INTEGER, &header->id}};
  describe_header(header, attributes + 1);
  const int usual = attributes_in(header);
  if (!archive_read_attributes(path, attributes, 1 + usual, label, status)) return false;
  const int further = attributes_in(header) - usual;
  if (further > 0 && !archive_read_attributes(path, attributes + 1 + usual, further, label, status))
    return false;
  const bool fits = header->history_count >= 0 && header->history_count < HISTORY_MAX_ROWS &&
                    header->history_stride > 0;
  if (header->id == header_checksum(header) && fits) return true;
  return bad_input(
      status, "%s is damaged: its attributes do not match their checksum; use another copy", label);
}

bool checkpoint_read_header(const Communicator *comm, const char *path, const char *label,
                            CheckpointHeader *header, Status *status) {
  *header = (CheckpointHeader){0};
  size_t size = 0;
  if (comm->rank == 0 && read_header(path, label, header, status))
    size = strlen(header->options) + 1;
  if (!comm_all_ok(comm, status)) return false;
  if (!comm_broadcast(comm, header, offsetof(CheckpointHeader, options), status)) return false;
  return comm_broadcast_new(comm, (void **)&header->options, &size, status);
}

/* The values of g_K that a file has for a kinetic cell. Format 1 has three distributions at most,
 * and a restart that switches a force on or off may change their number. */
static int rows_in(const CheckpointHeader *header, const Problem *problem) {
  const int rows = problem_rows(problem), in_version_1 = 3 * problem->grid.nodes;
  if (header->version > 1 && rows > 0) return (int)header->distributions * problem->grid.nodes;
  return rows > in_version_1 ? in_version_1 : rows;
}

/* Keeps the first `rows` of the `stored` values of each kinetic cell. */
static void shorten_batch(Batch batch, ptrdiff_t kinetic_cells, int stored, int rows) {
  for (ptrdiff_t k = 0; k < kinetic_cells; k++)
    memmove(batch.rows + k * rows, batch.rows + k * stored, (size_t)rows * sizeof *batch.rows);
}

/* Spreads out the g_K of a batch that was read with `stored` rows to a cell, and adds the rest. */
static void complete_batch(const Domain *domain, Batch batch, ptrdiff_t kinetic_cells, int stored) {
  const Problem *problem = domain->problem;
  for (ptrdiff_t k = domain_cells(domain) - 1; k >= 0; k--) {
    const double *fields = batch.fields + k * SAVED_FIELDS;
    if (!(fields[FIELD_H] > 0)) continue;
    kinetic_cells--;
    double *g = batch.rows + kinetic_cells * problem_rows(problem);
    memmove(g, batch.rows + kinetic_cells * stored, (size_t)stored * sizeof *g);
    Conserved state;
    memcpy(state.of, fields + FIELD_STATE, sizeof state.of);
    distributions_complete(&problem->gas, primitive_of(&problem->gas, state), problem->grid.nodes,
                           g);
  }
}

static bool read_batch(const Domain *domain, const char *path, const char *label,
                       const CheckpointHeader *header, Batch *batch, Status *status) {
  const int cells = domain_cells(domain), rows = problem_rows(domain->problem);
  if (!batch_new(batch, cells, 0, rows)) (void)out_of_memory(status);
  Array array = cells_array(domain, *batch);
  if (!comm_all_ok(domain->comm, status)) return false;
  if (!archive_read(domain->comm, path, &array, label, status)) return false;

  int kinetic_cells = 0;
  for (ptrdiff_t k = 0; k < cells; k++)
    kinetic_cells += batch->fields[k * SAVED_FIELDS + FIELD_H] > 0;
  if (!g_array(domain, kinetic_cells, &array, status)) return false;
  free(batch->rows);
  array.columns = rows_in(header, domain->problem);
  const size_t room = (size_t)(array.columns > rows ? array.columns : rows);
  array.values = batch->rows = malloc(((size_t)kinetic_cells * room + 1) * sizeof(double));
  if (!batch->rows) (void)out_of_memory(status);
  if (!comm_all_ok(domain->comm, status) || !batch->rows) return false;
  if (!archive_read(domain->comm, path, &array, label, status)) return false;
  if (array.columns < rows) complete_batch(domain, *batch, kinetic_cells, array.columns);
  if (array.columns > rows) shorten_batch(*batch, kinetic_cells, array.columns, rows);
  return true;
}

/* Spreads out rows that were read with only their first `stored` columns. The others are zero. */
static void widen_history(History *history, size_t stored) {
  for (long long k = history->count - 1; history->rows && k >= 0; k--) {
    HistoryRow row = {0};
    memcpy(&row, (const double *)history->rows + (size_t)k * stored, stored * sizeof(double));
    history->rows[k] = row;
  }
}

static bool read_records(const Communicator *comm, const char *path, const char *label,
                         const CheckpointHeader *header, Records records, Status *status) {
  Array rows = history_array(records.history, header->history_count);
  if (header->version == 1) rows.columns = offsetof(HistoryRow, mass_flux) / sizeof(double);
  if (!archive_read(comm, path, &rows, label, status)) return false;
  records.history->count = header->history_count;
  records.history->stride = header->history_stride;
  widen_history(records.history, (size_t)rows.columns);

  if (comm->rank == 0) series_resize(records.series, (int)header->progress.snapshots, status);
  if (!comm_all_ok(comm, status)) return false;
  const Array fingerprints = fingerprints_array(records.series, header->progress.snapshots);
  if (header->version == 1) return true;
  return archive_read(comm, path, &fingerprints, label, status);
}

bool checkpoint_read_cells(Domain *domain, const char *path, const char *label,
                           const CheckpointHeader *header, Records records, Status *status) {
  Batch batch;
  if (read_batch(domain, path, label, header, &batch, status) && domain->slab)
    batch_unpack(batch, domain->slab);
  batch_release(&batch);
  if (status_ok(status)) read_records(domain->comm, path, label, header, records, status);
  /* Format 1 has no gas beyond the ends. That goes on as it is in the last cells. */
  domain_start_exteriors(domain);
  if (status_ok(status) && header->version > 1)
    exteriors_read(domain, path, label, header->exterior_cells, status);
  if (status->code == MMPAR_BROKEN) return false;
  /* The file was opened several times, and a run that is still going may have replaced it. */
  if (domain->comm->rank == 0 && checkpoint_read_id(path) != header->id) {
    *status = (Status){0};
    status_set(status, MMPAR_BAD_INPUT,
               "%s has changed since it was opened; its directory may be in use by another run",
               label);
  }
  return comm_all_ok(domain->comm, status);
}
