#include "io/checkpoint.h"

#include "io/archive.h"
#include "io/checkpoint_exterior.h"
#include "physics/distributions.h"

#include <stdlib.h>
#include <string.h>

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

/* ---- Writing */

/* Collective. Completes a header with what only some ranks know, and with its id. */
static bool complete_header(const Domain *domain, CheckpointHeader *header, Status *status) {
  const Communicator *comm = domain->comm;
  if (!exteriors_count(domain, header->exterior_cells, status)) return false;
  if (!comm_broadcast(comm, &header->history_count, sizeof header->history_count, status))
    return false;
  header->id = checkpoint_header_checksum(header);
  return comm_broadcast(comm, &header->id, sizeof header->id, status);
}

/* In the order of the file. */
enum {
  ARRAY_CELLS,
  ARRAY_HISTORY,
  ARRAY_G,
  ARRAY_FINGERPRINTS,
  ARRAY_EXTERIORS,
  ARRAYS = ARRAY_EXTERIORS + SIDES
};

bool checkpoint_write(const Domain *domain, const Path *path, const Progress *progress,
                      const char *options, Records records, long long *id, Status *status) {
  const Communicator *comm = domain->comm;
  CheckpointHeader header = {.version = CHECKPOINT_FORMAT_VERSION,
                             .progress = *progress,
                             .history_count = records.history->count,
                             .history_stride = records.history->stride,
                             .tangential = domain->problem->tangential,
                             .distributions = problem_distributions(domain->problem).count,
                             .options = (char *)options};
  if (!complete_header(domain, &header, status)) return false;
  Attribute attributes[CHECKPOINT_MAX_ATTRIBUTES];
  const int attribute_count = checkpoint_header_attributes(&header, attributes);

  const int kinetic_cells = domain_kinetic_cells(domain);
  Batch batch;
  if (!batch_new(&batch, domain_cells(domain), kinetic_cells, problem_rows(domain->problem)))
    (void)out_of_memory(status);
  Array arrays[ARRAYS] = {[ARRAY_CELLS] = cells_array(domain, batch),
                          [ARRAY_HISTORY] = history_array(records.history, header.history_count),
                          [ARRAY_FINGERPRINTS] =
                              fingerprints_array(records.series, progress->snapshots)};
  const ColumnUnits units = units_of_cells();
  arrays[ARRAY_CELLS].units = units.text;
  exteriors_pack(domain, header.exterior_cells, &arrays[ARRAY_EXTERIORS], status);
  if (comm_all_ok(comm, status)) g_array(domain, kinetic_cells, &arrays[ARRAY_G], status);
  if (status_ok(status)) {
    if (domain->slab) batch_pack(batch, domain->slab);
    arrays[ARRAY_G].values = batch.rows;
    archive_write(comm, path, (Contents){attributes, attribute_count, arrays, ARRAYS}, NULL,
                  status);
  }
  batch_release(&batch);
  for (Side side = LEFT; side < SIDES; side++) free(arrays[ARRAY_EXTERIORS + side].values);
  if (status_ok(status)) *id = header.id;
  return status_ok(status);
}

/* ---- Reading */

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
  batch->rows = malloc(((size_t)kinetic_cells * room + 1) * sizeof(double));
  array.values = batch->rows;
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
  read_batch(domain, path, label, header, &batch, status);
  if (status_ok(status) && domain->slab) batch_unpack(batch, domain->slab);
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
