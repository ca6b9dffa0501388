/* The part of io/snapshot.h that reads a snapshot as an initial state. */
#include "io/archive.h"
#include "io/snapshot.h"

#include <stdlib.h>

enum { PROFILE_MAX_ROWS = 1 << 25 };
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

/* If the snapshot's cells are uneven, puts the profile of their centres on the problem's mesh. */
static bool even_out(const char *path, const char *label, const Problem *problem, Profile *profile,
                     Status *status) {
  Array widths = {CELL_WIDTH_NAME};
  if (archive_read_whole(path, &widths, PROFILE_MAX_ROWS, label, status) && widths.rows > 0) {
    if (widths.rows == profile->count)
      profile_from_cells(profile, widths.values, problem, label, status);
    else
      (void)bad_input(status, "%s: '" CELL_WIDTH_NAME "' needs one value for each x", label);
  }
  free(widths.values);
  return status_ok(status);
}

bool snapshot_read_profile(const char *path, const char *label, const Problem *problem,
                           Profile *profile, Status *status) {
  static const OutputField wanted[READ_COLUMNS] = {OUTPUT_X, OUTPUT_DENSITY, OUTPUT_VELOCITY,
                                                   OUTPUT_TEMPERATURE, OUTPUT_TANGENTIAL_VELOCITY};
  Array column[READ_COLUMNS] = {0};
  bool good = true;
  for (int c = 0; good && c < READ_COLUMNS; c++) {
    column[c].name = output_table[wanted[c]].name;
    good = archive_read_whole(path, &column[c], PROFILE_MAX_ROWS, label, status);
  }
  if (good) good = add_points(column, label, problem->gas.constant, profile, status);
  if (good) good = even_out(path, label, problem, profile, status);
  for (int c = 0; c < READ_COLUMNS; c++) free(column[c].values);
  return good;
}
