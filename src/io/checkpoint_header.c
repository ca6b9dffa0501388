#include "io/checkpoint_header.h"

#include "io/history.h"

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

/* How many of the table's attributes a file has. Until the options are read, those that every file
 * of the version has. */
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

long long checkpoint_header_checksum(const CheckpointHeader *header) {
  const int count = attributes_in(header);
  uint64_t sum = archive_checksum(header->options, strlen(header->options), (uint64_t)count);
  for (int k = 0; k < count; k++)
    if (header_table[k].type != VALUE_BYTES)
      sum += archive_checksum((const char *)header + header_table[k].offset, 8, (uint64_t)k);
  return (long long)sum;
}

int checkpoint_header_attributes(CheckpointHeader *header,
                                 Attribute list[CHECKPOINT_MAX_ATTRIBUTES]) {
  _Static_assert(2 + HEADER_ATTRIBUTES <= CHECKPOINT_MAX_ATTRIBUTES, "the list is too short");
  list[0] = (Attribute){"format_version", VALUE_INTEGER, &header->version};
  list[1] = (Attribute){"checksum", VALUE_INTEGER, &header->id};
  describe_header(header, list + 2);
  return 2 + attributes_in(header);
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
  if (header->id == checkpoint_header_checksum(header) && fits) return true;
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
