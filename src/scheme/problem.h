/* Everything that defines the discrete equations. It is the same on all ranks and does not change
 * during a run. */
#ifndef MMPAR_SCHEME_PROBLEM_H
#define MMPAR_SCHEME_PROBLEM_H

#include "physics/boltzmann/boltzmann.h"
#include "physics/state.h"
#include "physics/velocity_grid.h"
#include "scheme/mesh.h"
#include "scheme/timetable.h"

typedef enum { MODEL_HYBRID, MODEL_KINETIC, MODEL_FLUID } Model;

/* The equations of fluid cells. */
typedef enum { FLUID_EULER, FLUID_NAVIER_STOKES } Fluid;

typedef enum { SCHEME_HIGH_ORDER, SCHEME_SPLIT, SCHEME_UNSPLIT } SchemeName;

typedef enum {
  CRITERION_NONEQUILIBRIUM,
  CRITERION_DEPARTURE, /* from Navier-Stokes */
  CRITERION_HEAT_FLUX, /* the paper's beta_4 */
  CRITERION_KNUDSEN,
  CRITERION_PRESCRIBED,
  CRITERION_MASS,     /* beta_1 */
  CRITERION_MOMENTUM, /* beta_2 */
  CRITERION_ENERGY    /* beta_3 */
} CriterionName;

typedef enum {
  BOUNDARY_OUTFLOW,
  BOUNDARY_INFLOW,
  BOUNDARY_SPECULAR,
  BOUNDARY_DIFFUSE,
  BOUNDARY_PERIODIC,
  BOUNDARY_EVAPORATING,
  BOUNDARY_VACUUM
} BoundaryKind;

typedef enum { LEFT, RIGHT, SIDES } Side;

/* An evaporating surface emits the share `accommodation` of its saturated vapour `state`, and that
 * share of the arriving molecules condenses. The others leave as from a fully diffuse wall. */
typedef struct {
  BoundaryKind kind;
  Primitive state;      /* of an inflow; a diffuse wall has its theta and tangential velocity */
  double accommodation; /* the share of molecules that a diffuse wall emits anew */
  Timetable timetable;  /* how `state` changes; a slab has the present one */
} Boundary;

typedef struct {
  CriterionName name;
  double low, high;    /* h rises from 0 to 1 between these values of the breakdown parameter */
  bool convection;     /* the fluid form of beta_4 counts the g_K that neighbours send in */
  const double *zones; /* prescribed: h = 1 from zones[2k] to zones[2k + 1] */
  int zone_count;
  double buffer; /* prescribed: h falls to 0 over this distance outside a zone */
  double scale;  /* departure: the relative size of the flow */
} Criterion;

/* What drives the gas along the walls, in the direction y. */
typedef struct {
  double acceleration;
  double pressure_gradient; /* dp/dy */
  double theta_gradient;    /* d(theta)/dy */
} Forcing;

/* Whether it gives the gas momentum. */
static inline bool forcing_pushes(const Forcing *forcing) {
  return forcing->acceleration != 0 || forcing->pressure_gradient != 0;
}

static inline bool forcing_acts(const Forcing *forcing) {
  return forcing_pushes(forcing) || forcing->theta_gradient != 0;
}

/* The tangential momentum that a unit of volume gains in a unit of time. */
static inline double forcing_force(const Forcing *forcing, double density) {
  return density * forcing->acceleration - forcing->pressure_gradient;
}

/* The relative size that the criterion assumes of gas in which nothing happens. */
static const double WEAKEST_FLOW = 1e-6;

/* Options of the published schemes. */
typedef struct {
  int order;       /* of the fluxes: 1 or 2 */
  bool positivity; /* limit the time step so that f stays non-negative */
  bool variant;    /* the model of the paper's first remark, in section 3.2 */
} Published;

typedef struct {
  Gas gas;
  Collision collision;
  Boltzmann boltzmann; /* with COLLISION_BOLTZMANN */
  Model model;
  Fluid fluid;
  SchemeName scheme;
  Published published;
  Criterion criterion;
  Mesh mesh;
  VelocityGrid grid;
  Boundary boundary[SIDES];
  Forcing forcing;
  bool steady;     /* the steady state is solved for directly */
  bool tangential; /* the run carries tangential momentum */
  double cfl;
} Problem;

/* Whether the criterion is one of beta_1 to beta_4, which kinetic cells take from g_K alone. */
static inline bool criterion_reads_g(CriterionName name) {
  return name == CRITERION_HEAT_FLUX || name == CRITERION_MASS || name == CRITERION_MOMENTUM ||
         name == CRITERION_ENERGY;
}

static inline Side side_opposite(Side side) { return side == LEFT ? RIGHT : LEFT; }

/* Whether the end is a surface that emits molecules in its own equilibrium. */
static inline bool boundary_is_thermal_wall(const Boundary *boundary) {
  return boundary->kind == BOUNDARY_DIFFUSE || boundary->kind == BOUNDARY_EVAPORATING;
}

/* Whether the end is a surface that bears a load. */
static inline bool boundary_is_wall(const Boundary *boundary) {
  return boundary->kind == BOUNDARY_SPECULAR || boundary_is_thermal_wall(boundary);
}

/* The share of the arriving molecules that a wall does not mirror; 0 for other ends. */
static inline double boundary_diffuse_share(const Boundary *boundary) {
  if (boundary->kind == BOUNDARY_EVAPORATING) return 1;
  return boundary->kind == BOUNDARY_DIFFUSE ? boundary->accommodation : 0;
}

/* Whether the end sends in gas of the density in its state. */
static inline bool boundary_is_reservoir(const Boundary *boundary) {
  return boundary->kind == BOUNDARY_INFLOW ||
         (boundary->kind == BOUNDARY_EVAPORATING && boundary->accommodation > 0);
}

/* Whether no mass passes the end, or all of it comes back at the other. */
static inline bool boundary_keeps_mass(const Boundary *boundary) {
  return boundary->kind == BOUNDARY_PERIODIC ||
         (boundary_is_wall(boundary) && !boundary_is_reservoir(boundary));
}

/* Whether molecules that leave come back as they were, or mostly so: a wall that accommodates under
 * 0.3 of them returns a molecule three times or more. */
static inline bool boundary_returns_molecules(const Boundary *boundary) {
  return boundary->kind == BOUNDARY_PERIODIC || boundary->kind == BOUNDARY_SPECULAR ||
         (boundary->kind == BOUNDARY_DIFFUSE && boundary->accommodation < 0.3);
}

/* The gas beyond an end of the mesh, whose last state is `inside` and whose other end has
 * `opposite`. Walls act as mirrors. A vacuum draws gas out at the speed of sound, as gas of a
 * twentieth of the pressure would. */
static inline Primitive boundary_state_beyond(const Boundary *boundary, Primitive inside,
                                              Primitive opposite) {
  if (boundary_is_reservoir(boundary)) return boundary->state;
  if (boundary->kind == BOUNDARY_VACUUM) inside.density /= 20;
  if (boundary->kind == BOUNDARY_PERIODIC) return opposite;
  if (boundary_is_wall(boundary)) inside.velocity = -inside.velocity;
  return inside;
}

static inline bool problem_has_boundary(const Problem *problem, BoundaryKind kind) {
  return problem->boundary[LEFT].kind == kind || problem->boundary[RIGHT].kind == kind;
}

static inline bool problem_has_viscosity(const Problem *problem) {
  return problem->model != MODEL_FLUID || problem->fluid == FLUID_NAVIER_STOKES;
}

static inline bool problem_follows_departure(const Problem *problem) {
  return problem->model == MODEL_HYBRID && problem->criterion.name == CRITERION_DEPARTURE;
}

static inline bool problem_has_wall(const Problem *problem) {
  return boundary_is_wall(&problem->boundary[LEFT]) || boundary_is_wall(&problem->boundary[RIGHT]);
}

static inline bool problem_has_thermal_wall(const Problem *problem) {
  return boundary_is_thermal_wall(&problem->boundary[LEFT]) ||
         boundary_is_thermal_wall(&problem->boundary[RIGHT]);
}

/* Whether an end makes f jump at v = 0, and its fluxes are wanted to several digits. */
static inline bool problem_needs_half_range(const Problem *problem) {
  return problem_has_thermal_wall(problem) || problem_has_boundary(problem, BOUNDARY_VACUUM);
}

/* Whether an end changes in time. */
static inline bool problem_varies(const Problem *problem) {
  return timetable_varies(&problem->boundary[LEFT].timetable) ||
         timetable_varies(&problem->boundary[RIGHT].timetable);
}

#endif
