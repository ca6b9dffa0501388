#include "run/setup/initial_state.h"

#include "input/text.h"
#include "io/archive.h"
#include "io/snapshot.h"

#include <stdlib.h>

static bool read_profile(const char *path, const Problem *problem, Profile *profile,
                         TableColumns *columns, Status *status) {
  char label[1024];
  snprintf(label, sizeof label, "-initial_file %s", path);
  if (archive_is_hdf5(path)) {
    snapshot_read_profile(path, label, problem, profile, status);
  } else {
    char *text = text_read(path, TABLE_MAX_BYTES, label, status);
    if (text) table_parse(text, label, problem->gas.constant, profile, columns, status);
    free(text);
  }
  if (!status_ok(status)) return false;
  return profile_covers(profile, &problem->mesh, label, status);
}

bool initial_state_from_file(const Communicator *comm, const char *path, const Problem *problem,
                             Profile *profile, TableColumns *columns, Status *status) {
  if (comm->rank == 0) read_profile(path, problem, profile, columns, status);
  if (!comm_all_ok(comm, status)) return false;
  if (!comm_broadcast(comm, &profile->count, sizeof profile->count, status)) return false;
  profile_reserve(profile, profile->count, status);
  if (!comm_all_ok(comm, status)) return false;
  const size_t count = (size_t)profile->count;
  if (!comm_broadcast(comm, profile->x, count * sizeof *profile->x, status)) return false;
  return comm_broadcast(comm, profile->state, count * sizeof *profile->state, status);
}

bool initial_state_from_function(MmparInitialState function, void *context, const Problem *problem,
                                 Profile *profile, Status *status) {
  for (int cell = 0; cell < problem->mesh.cells; cell++) {
    const double x = mesh_centre(&problem->mesh, cell);
    const MmparState s = function(x, context);
    const Primitive state = {s.density, s.velocity, problem->gas.constant * s.temperature,
                             s.tangential_velocity};
    if (!profile_state_allowed(state))
      return bad_input(status,
                       "the initial state at x = %g has density %g, velocity %g and temperature "
                       "%g; all must be finite, and density and temperature positive",
                       x, s.density, s.velocity, s.temperature);
    if (!profile_add(profile, x, state, status)) return false;
  }
  return true;
}

long long initial_state_checksum(const Profile *profile) {
  const size_t count = (size_t)profile->count;
  const uint64_t sum = archive_checksum(profile->x, count * sizeof *profile->x, 0) +
                       archive_checksum(profile->state, count * sizeof *profile->state, count) +
                       profile->distribution_checksum;
  return (long long)(sum >> 1 | 1);
}

/* Far above the round-off of a sum over any mesh. */
static const double SAME = 1e-9;

/* Momenta may be zero, so they are measured against sqrt(mass energy). */
static bool is_same(Conserved a, Conserved b) {
  const double momentum = sqrt(a.of[MASS] * a.of[ENERGY]);
  for (int k = 0; k < QUANTITIES; k++) {
    const double scale = k == MOMENTUM || k == TANGENTIAL ? momentum : a.of[k];
    if (fabs(a.of[k] - b.of[k]) > SAME * scale) return false;
  }
  return true;
}

bool initial_state_matches_ends_and_totals(const Profile *profile, const Problem *problem,
                                           const Primitive end[SIDES], Conserved totals) {
  const Gas *gas = &problem->gas;
  const Mesh *mesh = &problem->mesh;
  for (Side side = LEFT; side < SIDES; side++) {
    const Primitive there = profile_at(profile, side == LEFT ? mesh->left : mesh->right);
    if (!is_same(conserved_of(gas, end[side]), conserved_of(gas, there))) return false;
  }
  Conserved sum = {0};
  for (int cell = 0; cell < mesh->cells; cell++) {
    const Conserved state = profile_in_cell(profile, gas, mesh, cell);
    for (int k = 0; k < QUANTITIES; k++) sum.of[k] += state.of[k] * mesh_step(mesh);
  }
  return is_same(totals, sum);
}
