/* Boundary conditions at the two ends of the whole mesh. */
#ifndef MMPAR_SCHEME_BOUNDARY_H
#define MMPAR_SCHEME_BOUNDARY_H

#include "scheme/slab.h"

/* What the gas does to a wall. Like the fields, shear stress is P_xy and heat flux points along x.
 * The heat flux is the one that the moving wall sees. */
typedef struct {
  double pressure, shear_stress, heat_flux;
  double mass_flux; /* along x; zero unless the surface evaporates */
} WallLoad;

/* Fills the ghost cells beyond the ends of the mesh. Those between slabs, and periodic ones
 * unless this slab is the whole mesh, must be in place already. */
void boundary_fill_ghosts(Slab *slab);

/* Whether the slab ends at a diffuse wall on that side. */
static inline bool boundary_is_diffuse(const Slab *slab, Side side) {
  return slab->problem->boundary[side].kind == BOUNDARY_DIFFUSE && slab_touches(slab, side);
}

/* Whether the slab ends on that side at a face whose entering molecules are given: a diffuse wall,
 * or an inflow of the default scheme. The published schemes leave an inflow to its ghost cells. */
static inline bool boundary_emits(const Slab *slab, Side side) {
  const Problem *problem = slab->problem;
  const bool admits = problem->boundary[side].kind == BOUNDARY_INFLOW &&
                      problem->scheme == SCHEME_HIGH_ORDER && problem->model != MODEL_FLUID;
  return boundary_is_diffuse(slab, side) || (admits && slab_touches(slab, side));
}

/* `crossing` holds what passes the face of an end that emits in dt, as a share of a cell and
 * positive along x, with rows `lanes` apart. Replaces the part that enters by what the end sends,
 * and at a wall sets Slab.wall_flux. */
void boundary_emit(Slab *slab, Side side, double dt, double *crossing);

/* Puts the walls' own fluxes into FIELD_FLUX, so that no mass passes them. */
void boundary_impose_fluxes(Slab *slab);

/* Which loads on a wall the other end keeps up in steady flow. The others end at zero. */
typedef struct {
  bool shears, heats;
} WallDrive;
WallDrive boundary_drive(const Problem *problem, Side side);

static inline bool boundary_accommodates(const Boundary *boundary) {
  return boundary->kind == BOUNDARY_DIFFUSE && boundary->accommodation > 0;
}

/* The gap between the ends, in mean free paths, that the walls' accommodation is worth. */
double boundary_resistance(const Problem *problem);

/* The load in the last step on a wall that the slab touches. */
WallLoad boundary_wall_load(const Slab *slab, Side side);

#endif
