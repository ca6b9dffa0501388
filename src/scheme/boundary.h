/* Boundary conditions at the two ends of the whole mesh. */
#ifndef MMPAR_SCHEME_BOUNDARY_H
#define MMPAR_SCHEME_BOUNDARY_H

#include "scheme/slab.h"

/* What the gas does to a wall. Like the fields, shear stress is P_xy and heat flux points along x.
 * Both are those that the moving wall sees. At an evaporating surface the heat flux is all the
 * energy that passes, the vapour's enthalpy included, and the pressure all the momentum. */
typedef struct {
  double pressure, shear_stress, heat_flux;
  double mass_flux; /* along x; zero unless the surface evaporates */
} WallLoad;

/* Fills the ghost cells beyond the ends of the mesh. Those between slabs, and periodic ones
 * unless this slab is the whole mesh, must be in place already. */
void boundary_fill_ghosts(Slab *slab);

/* If the slab ends at a reservoir on that side, fills the ghost cells there with this gas. */
void boundary_show_reservoir(Slab *slab, Side side, Primitive gas);

/* Whether the slab ends at a diffuse wall on that side, which may also evaporate. */
static inline bool boundary_is_diffuse(const Slab *slab, Side side) {
  return boundary_is_thermal_wall(&slab->problem->boundary[side]) && slab_touches(slab, side);
}

/* Whether the slab ends on that side where Euler's equations have no condition to offer: at a
 * diffuse wall or a vacuum. The cells there are always kinetic. */
static inline bool boundary_is_kinetic(const Slab *slab, Side side) {
  return boundary_is_diffuse(slab, side) ||
         (slab->problem->boundary[side].kind == BOUNDARY_VACUUM && slab_touches(slab, side));
}

/* Whether the slab ends on that side at a face whose entering molecules are given: a diffuse wall,
 * a vacuum, or an inflow of the default scheme. The published schemes leave an inflow to its ghost
 * cells. */
static inline bool boundary_emits(const Slab *slab, Side side) {
  const Problem *problem = slab->problem;
  const bool admits = problem->boundary[side].kind == BOUNDARY_INFLOW &&
                      problem->scheme == SCHEME_HIGH_ORDER && problem->model != MODEL_FLUID;
  return boundary_is_kinetic(slab, side) || (admits && slab_touches(slab, side));
}

/* `crossing` holds what passes the face of an end that emits in dt, as a share of a cell and
 * positive along x, with rows `lanes` apart. Replaces the part that enters by what the end sends,
 * and at a wall sets Slab.wall_flux. */
void boundary_emit(Slab *slab, Side side, double dt, double *crossing);

/* Puts the walls' own fluxes into FIELD_FLUX, so that no mass passes unless they evaporate. */
void boundary_impose_fluxes(Slab *slab);

/* Which loads on a wall the other end, or a force, keeps up in steady flow. The others end at zero.
 */
typedef struct {
  bool shears, heats, evaporates;
} WallDrive;
WallDrive boundary_drive(const Problem *problem, Side side);

static inline bool boundary_accommodates(const Boundary *boundary) {
  return boundary_diffuse_share(boundary) > 0;
}

/* The gap between the ends, in mean free paths, that the walls' accommodation is worth. */
double boundary_resistance(const Problem *problem);

/* The load in the last step on a wall that the slab touches. */
WallLoad boundary_wall_load(const Slab *slab, Side side);

#endif
