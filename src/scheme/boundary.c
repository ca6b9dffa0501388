#include "scheme/boundary.h"

#include <string.h>

/* A record is the fields of a cell followed by its rows of g_K. Turns it into its image under x ->
 * -x. */
static void mirror(const Slab *slab, double *record) {
  for (int k = 0; k < SAVED_FIELDS; k++) record[k] *= field_table[k].parity;
  if (!(record[FIELD_H] > 0)) return;
  const int nodes = slab->problem->grid.nodes;
  for (double *g = record + SAVED_FIELDS; g < record + SAVED_FIELDS + slab->rows; g += nodes)
    for (int j = 0, image = nodes - 1; j < image; j++, image--) {
      const double value = g[j];
      g[j] = g[image];
      g[image] = value;
    }
}

static void reservoir_record(const Slab *slab, Side side, Primitive gas, double *record) {
  const Conserved state = conserved_of(&slab->problem->gas, gas);
  const double h = slab->field[FIELD_H][slab_from_end(slab, side, 0)];
  memset(record, 0, (size_t)(SAVED_FIELDS + (h > 0 ? slab->rows : 0)) * sizeof *record);
  memcpy(record + FIELD_STATE, state.of, sizeof state.of);
  record[FIELD_H] = h;
}

/* The record of the ghost cell that lies `depth` cells beyond the first one. */
static void ghost_record(const Slab *slab, Side side, int depth, double *record) {
  const Boundary *boundary = &slab->problem->boundary[side];
  if (boundary_is_reservoir(boundary)) {
    reservoir_record(slab, side, slab->end[side], record);
  } else if (boundary_is_wall(boundary)) {
    slab_pack(slab, slab_from_end(slab, side, depth), record, record + SAVED_FIELDS);
    mirror(slab, record);
  } else if (boundary->kind == BOUNDARY_PERIODIC) {
    slab_pack(slab, slab_from_end(slab, side_opposite(side), depth), record, record + SAVED_FIELDS);
  } else {
    slab_pack(slab, slab_from_end(slab, side, 0), record, record + SAVED_FIELDS);
  }
}

/* Periodic ghosts come from another rank, unless the slab is the whole mesh. */
static bool fills_own_ghosts(const Slab *slab, Side side) {
  const Problem *problem = slab->problem;
  if (problem->boundary[side].kind == BOUNDARY_PERIODIC) return slab->cells == problem->mesh.cells;
  return slab_touches(slab, side);
}

void boundary_fill_ghosts(Slab *slab) {
  double fields_only[SAVED_FIELDS], *record = slab->rows ? slab->scratch : fields_only;
  for (Side side = LEFT; side < SIDES; side++) {
    if (!fills_own_ghosts(slab, side)) continue;
    for (int depth = 0; depth < HALO; depth++) {
      ghost_record(slab, side, depth, record);
      slab_unpack(slab, slab_from_end(slab, side, -1 - depth), record, record + SAVED_FIELDS);
    }
  }
  slab_fill_spare_lanes(slab);
}

void boundary_show_reservoir(Slab *slab, Side side, Primitive gas) {
  if (!boundary_is_reservoir(&slab->problem->boundary[side]) || !slab_touches(slab, side)) return;
  double fields_only[SAVED_FIELDS], *record = slab->rows ? slab->scratch : fields_only;
  reservoir_record(slab, side, gas, record);
  for (int depth = 0; depth < HALO; depth++)
    slab_unpack(slab, slab_from_end(slab, side, -1 - depth), record, record + SAVED_FIELDS);
  if (side == RIGHT) slab_fill_spare_lanes(slab);
}

/* The density at which a wall's equilibrium sends back the share `alpha` of the arriving mass. */
static double emitted_density(const Slab *slab, Side side, double alpha, const double *crossing) {
  const double *v = slab->problem->grid.v, inward = side == LEFT ? 1 : -1;
  const ptrdiff_t nodes = slab->problem->grid.nodes, lanes = slab->lanes;
  double arriving = 0, emitted = 0;
  for (int d = 0; d < slab->distributions.count; d++) {
    const double mass = slab->distributions.entry[d].mass;
    if (mass == 0) continue;
    for (ptrdiff_t j = 0, r = d * nodes; j < nodes; j++, r++) {
      if (v[j] * inward > 0)
        emitted += mass * v[j] * slab->emission[side][r];
      else
        arriving -= mass * crossing[r * lanes];
    }
  }
  return alpha * arriving / emitted;
}

/* The conserved quantities in a set of rows that are `lanes` apart. */
static Conserved conserved_in(const Slab *slab, const double *rows) {
  const double *v = slab->problem->grid.v;
  const ptrdiff_t nodes = slab->problem->grid.nodes, lanes = slab->lanes;
  Conserved q = {0};
  for (int d = 0; d < slab->distributions.count; d++, rows += nodes * lanes) {
    const Distribution *entry = &slab->distributions.entry[d];
    double total = 0, momentum = 0, energy = 0;
    for (int j = 0; j < nodes; j++) total += rows[j * lanes];
    for (int j = 0; entry->mass != 0 && j < nodes; j++) {
      momentum += v[j] * rows[j * lanes];
      energy += 0.5 * v[j] * v[j] * rows[j * lanes];
    }
    q.of[MASS] += entry->mass * total;
    q.of[MOMENTUM] += entry->mass * momentum;
    q.of[ENERGY] += entry->mass * energy + entry->other_energy * total;
    q.of[TANGENTIAL] += entry->tangential_momentum * total;
  }
  return q;
}

/* Maxwell's wall (Phil. Trans. R. Soc. 170 (1879) 231, appendix): it mirrors some of the molecules,
 * and emits the rest in its own equilibrium. An evaporating surface keeps the share sigma of them,
 * and emits that share of its saturated vapour instead: the law of Hertz and Knudsen. */
static void reemit(Slab *slab, Side side, double dt, double *crossing) {
  const Problem *problem = slab->problem;
  const double *v = problem->grid.v, *emission = slab->emission[side];
  const Boundary *wall = &problem->boundary[side];
  const double inward = side == LEFT ? 1 : -1, alpha = boundary_diffuse_share(wall);
  const double sigma = boundary_is_reservoir(wall) ? wall->accommodation : 0;
  const double rate = mesh_step(&problem->mesh) / dt;
  const ptrdiff_t nodes = problem->grid.nodes, lanes = slab->lanes;
  const double density =
      emitted_density(slab, side, alpha - sigma, crossing) + sigma * slab->end[side].density / rate;
  for (int d = 0; d < slab->distributions.count; d++, emission += nodes) {
    double *row = crossing + lanes * d * nodes;
    for (int j = 0; j < nodes; j++)
      if (v[j] * inward > 0)
        row[j * lanes] = density * v[j] * emission[j] - (1 - alpha) * row[(nodes - 1 - j) * lanes];
  }
  const Conserved crossed = conserved_in(slab, crossing);
  for (int k = 0; k < QUANTITIES; k++) slab->wall_flux[side].of[k] = rate * crossed.of[k];
  if (sigma == 0) slab->wall_flux[side].of[MASS] = 0; /* exactly, and not only to round-off */
}

/* At a vacuum the emission is zero. */
static void admit(const Slab *slab, Side side, double dt, double *crossing) {
  const VelocityGrid *grid = &slab->problem->grid;
  const double ratio = dt / mesh_step(&slab->problem->mesh);
  for (ptrdiff_t r = 0; r < slab->rows; r++) {
    const double v = grid->v[r % grid->nodes];
    if (side == LEFT ? v > 0 : v < 0)
      crossing[r * slab->lanes] = v * ratio * slab->emission[side][r];
  }
}

void boundary_emit(Slab *slab, Side side, double dt, double *crossing) {
  if (boundary_is_diffuse(slab, side))
    reemit(slab, side, dt, crossing);
  else
    admit(slab, side, dt, crossing);
}

void boundary_impose_fluxes(Slab *slab) {
  for (Side side = LEFT; side < SIDES; side++) {
    if (!slab_touches(slab, side) || !boundary_is_wall(&slab->problem->boundary[side])) continue;
    const int face = slab_end_face(slab, side);
    Conserved flux = {.of[MOMENTUM] = slab->field[FIELD_FLUX + MOMENTUM][face]};
    if (boundary_is_diffuse(slab, side)) flux = slab->wall_flux[side];
    for (int k = 0; k < QUANTITIES; k++) slab->field[FIELD_FLUX + k][face] = flux.of[k];
  }
}

/* Whether vapour keeps passing through a surface, on its way from or to the other end. */
static bool passes_vapour(const Boundary *surface, const Boundary *other) {
  if (!boundary_is_reservoir(surface) || boundary_keeps_mass(other)) return false;
  return !boundary_is_reservoir(other) || other->state.velocity != 0 ||
         other->state.density != surface->state.density ||
         other->state.theta != surface->state.theta;
}

WallDrive boundary_drive(const Problem *problem, Side side) {
  const Boundary *wall = &problem->boundary[side], *other = &problem->boundary[side_opposite(side)];
  const Forcing *forcing = &problem->forcing;
  if (!boundary_accommodates(wall)) return (WallDrive){0};
  const bool other_emits = boundary_accommodates(other) || other->kind == BOUNDARY_INFLOW;
  const bool slides =
      other_emits && wall->state.tangential_velocity != other->state.tangential_velocity;
  const bool conducts =
      other_emits && (wall->state.theta != other->state.theta || other->state.velocity != 0);
  const bool evaporates = passes_vapour(wall, other), accelerates = forcing->acceleration != 0;
  /* The heat that a pressure gradient makes is beyond its linear form. */
  return (WallDrive){slides || accelerates || forcing->pressure_gradient != 0,
                     slides || accelerates || conducts || evaporates, evaporates};
}

double boundary_resistance(const Problem *problem) {
  double resistance = 0;
  for (const Boundary *end = problem->boundary; end < problem->boundary + SIDES; end++) {
    const double alpha = boundary_diffuse_share(end);
    if (alpha > 0) resistance += (2 - alpha) / alpha;
  }
  return resistance;
}

WallLoad boundary_wall_load(const Slab *slab, Side side) {
  const int face = slab_end_face(slab, side);
  double *const *flux = slab->field + FIELD_FLUX;
  const double w = slab->end[side].tangential_velocity, mass_flux = flux[MASS][face];
  const double work = w * (flux[TANGENTIAL][face] - 0.5 * w * mass_flux);
  return (WallLoad){flux[MOMENTUM][face], flux[TANGENTIAL][face] - w * mass_flux,
                    flux[ENERGY][face] - work, mass_flux};
}
