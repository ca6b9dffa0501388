#include "io/history.h"

#include "input/number.h"
#include "io/archive.h"
#include "io/directory.h"

#include <stdlib.h>
#include <string.h>

bool history_new(const Communicator *comm, History *history, Status *status) {
  *history = (History){.stride = SURVEY_STEPS};
  if (comm->rank == 0) {
    history->rows = calloc(HISTORY_MAX_ROWS + 1, sizeof *history->rows);
    if (!history->rows) (void)out_of_memory(status);
  }
  return comm_all_ok(comm, status);
}

void history_release(History *history) {
  free(history->rows);
  *history = (History){0};
}

HistoryRow history_row(long long step, double time, double residual, const Survey *survey,
                       int ranks, const Partition *partition) {
  HistoryRow row = {(double)step, time, residual};
  for (Side side = LEFT; side < SIDES; side++) {
    const WallLoad load =
        survey->has_wall[side] && step > 0 ? survey->wall[side] : (WallLoad){NAN, NAN, NAN, NAN};
    row.wall[side][0] = load.pressure;
    row.wall[side][1] = load.shear_stress;
    row.wall[side][2] = load.heat_flux;
    row.mass_flux[side] = load.mass_flux;
  }
  for (int k = 0; k < ZONES_MAX; k++) {
    const Zone zone = survey->zones.zone[k];
    const int values[3] = {zone.begin, zone.end, zone.kinetic};
    for (int c = 0; c < 3; c++) row.zones[k][c] = k < survey->zones.count ? (double)values[c] : NAN;
  }
  const int every = (ranks + HISTORY_MAX_CUTS) / (HISTORY_MAX_CUTS + 1);
  for (int k = 0; k < HISTORY_MAX_CUTS; k++) row.cuts[k] = NAN;
  for (int r = 1, cut = 0; r < ranks; r++) {
    cut += partition_cells(partition, r - 1);
    if (r % every == 0) row.cuts[r / every - 1] = cut;
  }
  return row;
}

static bool is_due(const History *history, const HistoryRow *row) {
  return (long long)row->step % history->stride == 0;
}

void history_add(History *history, const HistoryRow *row) {
  if (!history->rows || !is_due(history, row)) return;
  history->rows[history->count++] = *row;
  while (history->count == HISTORY_MAX_ROWS) {
    history->stride *= 2;
    history->count = 0;
    for (int k = 0; k < HISTORY_MAX_ROWS; k++)
      if (is_due(history, &history->rows[k])) history->rows[history->count++] = history->rows[k];
  }
}

typedef struct {
  const History *history;
  bool with_mass_flux;
} WallsFile;

static void print_walls(FILE *out, const void *content) {
  const WallsFile *file = content;
  const History *history = file->history;
  fputs("step,time,left_pressure,left_shear_stress,left_heat_flux,"
        "right_pressure,right_shear_stress,right_heat_flux",
        out);
  fputs(file->with_mass_flux ? ",left_mass_flux,right_mass_flux\n" : "\n", out);
  for (const HistoryRow *row = history->rows; row < history->rows + history->count; row++) {
    if (row->step == 0) continue;
    fprintf(out, "%.0f,%s", row->step, number_format(row->time).text);
    for (Side side = LEFT; side < SIDES; side++)
      for (int k = 0; k < 3; k++) fprintf(out, ",%s", number_format(row->wall[side][k]).text);
    for (Side side = LEFT; side < SIDES && file->with_mass_flux; side++)
      fprintf(out, ",%s", number_format(row->mass_flux[side]).text);
    fputc('\n', out);
  }
}

static bool write_arrays(const Communicator *comm, const Path *path, const Problem *problem,
                         History history, Status *status) {
  static const struct {
    const char *name, *units;
    size_t offset;
    int columns;
  } parts[] = {{"step", "1", offsetof(HistoryRow, step), 0},
               {"time", "s", offsetof(HistoryRow, time), 0},
               {"residual", "1", offsetof(HistoryRow, residual), 0},
               {"zones", "1", offsetof(HistoryRow, zones), 3 * ZONES_MAX},
               {"cuts", "1", offsetof(HistoryRow, cuts), HISTORY_MAX_CUTS}};
  enum { PARTS = sizeof parts / sizeof *parts };
  const long long own = history.rows ? history.count : 0;
  double *storage = malloc((size_t)(own + 1) * HISTORY_COLUMNS * sizeof(double)), *next = storage;
  if (!storage) (void)out_of_memory(status);
  Array arrays[PARTS];
  for (int p = 0; storage && p < PARTS; p++) {
    arrays[p] = (Array){parts[p].name, parts[p].units,   {NULL}, history.count, 0,
                        own,           parts[p].columns, next};
    const size_t width = array_width(&arrays[p]);
    for (int k = 0; k < own; k++, next += width)
      memcpy(next, (const char *)&history.rows[k] + parts[p].offset, width * sizeof *next);
  }
  long long version = 1, cells = problem->mesh.cells, rows = problem_rows(problem);
  const Attribute attributes[] = {{"format_version", VALUE_INTEGER, &version},
                                  {"cells", VALUE_INTEGER, &cells},
                                  {"values_per_kinetic_cell", VALUE_INTEGER, &rows}};
  if (comm_all_ok(comm, status))
    archive_write(comm, path, (Contents){attributes, 3, arrays, PARTS}, NULL, status);
  free(storage);
  return status_ok(status);
}

bool history_write(const Communicator *comm, const char *directory, const Problem *problem,
                   History history, const HistoryRow *last, Status *status) {
  if (history.rows && (history.count == 0 || history.rows[history.count - 1].step < last->step))
    history.rows[history.count++] = *last;
  const Path arrays = path_in(directory, HISTORY_FILE), walls = path_in(directory, WALLS_FILE);
  if (!comm_broadcast(comm, &history.count, sizeof history.count, status)) return false;
  if (!write_arrays(comm, &arrays, problem, history, status)) return false;
  const WallsFile file = {&history, problem_has_boundary(problem, BOUNDARY_EVAPORATING)};
  if (history.rows && problem_has_wall(problem))
    file_write_text(&walls, print_walls, &file, status);
  return comm_all_ok(comm, status);
}
