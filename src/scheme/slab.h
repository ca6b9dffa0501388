/* A slab is a run of neighbouring cells, with HALO ghost cells at each end: what one rank holds.
 *
 * Index i counts from the first ghost cell, so the slab's own cells are HALO <= i < slab_end.
 * Face i is the right face of cell i. Macroscopic fields are plain arrays over i. g_K lives in
 * blocks of `lanes` cells, which exist only in and next to kinetic zones:
 *   g_K of cell i in row r = block[i / lanes][r * lanes + i % lanes],
 * where a row is one node of one distribution. g_K is zero wherever h is. */
#ifndef MMPAR_SCHEME_SLAB_H
#define MMPAR_SCHEME_SLAB_H

#include "scheme/description.h"

#include <stddef.h>

/* Streaming reads three cells upwind, and the check of positivity one more. */
enum { HALO = 4 };

/* Stencils may read this far beyond the ghost cells; what they find there affects no own cell. */
enum { SLAB_MARGIN = 16 };

/* What the stages of one step hand to each other. */
typedef enum {
  WORK_VELOCITY,
  WORK_TANGENTIAL_VELOCITY,
  WORK_THETA,
  WORK_THERMAL_SPEED, /* sqrt(theta) */
  WORK_VISCOSITY,
  WORK_PRESSURE, /* these four only with Navier-Stokes */
  WORK_STRESS,
  WORK_SHEAR_STRESS,
  WORK_HEAT_FLUX,
  WORK_MEASURE, /* the criterion in this cell alone */
  WORK_NEXT_H,
  WORK_KEEP, /* streaming leaves keep * g_K + take * f in a block */
  WORK_TAKE,
  WORKS
} Work;

/* After its rows of g_K, a block has room for a scheme to remember the cells' equilibrium:
 * CACHE_ROWS rows of parameters and one row for each node. A new block is all zeros. */
enum { CACHE_ROWS = 18 };

/* Sets of distributions in Slab.scratch. */
enum { SCRATCH_SETS = 7 };

typedef enum { FAULT_NONE, FAULT_STATE, FAULT_MAXWELLIAN, FAULT_MEMORY } FaultKind;

typedef struct {
  FaultKind kind;
  int cell; /* in the whole mesh */
  Primitive state;
} Fault;

typedef struct {
  const Problem *problem;
  int first, cells; /* the slab's own cells in the whole mesh */
  Distributions distributions;
  int lanes, rows;
  int blocks; /* enough to cover own and ghost cells */
  double *field[FIELDS], *work[WORKS];
  double **block;                /* NULL where a block is closed */
  const double *inverse_stretch; /* the mesh's step over the width of cell i; NULL if that is 1 */
  double *scratch;
  Primitive end[SIDES];       /* the boundaries' states in this step */
  double *emission[SIDES];    /* an inflow's equilibrium, or a wall's at unit density */
  Conserved wall_flux[SIDES]; /* through a diffuse wall in this step */
  int kinetic_cells;          /* own cells with h > 0 at the start of the last step */
  int frozen_cells;           /* own cells that the last step froze, to keep them positive */
  int open_blocks;            /* blocks that the last step worked on */
  Fault fault;                /* the first thing that went wrong */
  double *storage;     /* owns the fields, the work arrays, the scratch space and the emission */
  double *spare_block; /* the last one closed, kept for the next to open */
} Slab;

/* A slab of at least HALO cells with all fields zero, or NULL if memory runs out. */
Slab *slab_new(const Problem *problem, int lanes, int first, int cells);

/* A slab with the same own and ghost cells, or NULL if memory runs out. It cannot take steps. */
Slab *slab_copy(const Slab *source);

/* Moves the saved fields and g_K the `share` of the way to its values in `target`, which has the
 * same cells. Returns false if memory runs out. */
bool slab_move_towards(Slab *slab, const Slab *target, double share);

void slab_release(Slab *slab);

/* Own cells of a slab, counted from its first, from `begin` to before `end`. */
typedef struct {
  int begin, end;
} Span;

/* Whole blocks, for any lanes. */
enum { WINDOW_UNIT = 8 };

/* Those cells as a slab without a fault, whose ghosts are the cells beside them. It works on the
 * cells of `slab` itself. The span begins at a multiple of WINDOW_UNIT, and ends at one or with the
 * slab. After a step, slab_close_window gives `slab` the window's spare block and its counts of
 * kinetic cells and open blocks. The fault and the frozen cells are read from the window. */
Slab slab_window(const Slab *slab, Span span);
void slab_close_window(Slab *slab, const Slab *window);

/* The bytes that a slab needs for every cell, and in addition for every kinetic cell. */
size_t slab_bytes_per_cell(void);
size_t slab_bytes_per_kinetic_cell(const Problem *problem);

static inline int slab_blocks_for(int cells, int lanes) {
  return (cells + 2 * HALO + lanes - 1) / lanes;
}

static inline int slab_end(const Slab *slab) { return HALO + slab->cells; }

/* Whether the slab ends at that end of the whole mesh. */
static inline bool slab_touches(const Slab *slab, Side side) {
  return side == LEFT ? slab->first == 0 : slab->first + slab->cells == slab->problem->mesh.cells;
}

/* The cell `depth` cells in from an end of the slab; negative depths are ghost cells. */
static inline int slab_from_end(const Slab *slab, Side side, int depth) {
  return side == LEFT ? HALO + depth : slab_end(slab) - 1 - depth;
}

static inline int slab_end_face(const Slab *slab, Side side) {
  return (side == LEFT ? HALO : slab_end(slab)) - 1;
}

Conserved slab_conserved(const Slab *slab, int i);
Primitive slab_primitive(const Slab *slab, int i);

/* Row 0 of g_K in cell i, with the next row `lanes` values on. NULL if the block does not exist. */
static inline double *slab_g(const Slab *slab, int i) {
  double *block = slab->block[i / slab->lanes];
  return block ? block + i % slab->lanes : NULL;
}

/* Makes sure that a block exists. Records a fault and returns false if memory runs out. */
bool slab_open_block(Slab *slab, int block);
void slab_close_block(Slab *slab, int block);

/* Records a fault in cell i, unless there is one already. */
void slab_record_fault(Slab *slab, FaultKind kind, int i);

/* Copy cell i to or from its SAVED_FIELDS values and, only if h > 0, its rows of g_K.
 * Both return whether h > 0. */
bool slab_pack(const Slab *slab, int i, double *fields, double *rows);
bool slab_unpack(Slab *slab, int i, const double *fields, const double *rows);

/* Makes cell i a copy of cell `at` of `source`. Uses the scratch space. */
void slab_copy_cell(Slab *slab, int i, const Slab *source, int at);

/* Puts harmless gas into the lanes after the last ghost cell, which keeps them off the slow paths.
 */
void slab_fill_spare_lanes(Slab *slab);

/* The number of cells with h > 0 from index `begin` to before `end`. */
int slab_count_kinetic(const Slab *slab, int begin, int end);

/* A slab's own cells in the form in which they migrate and are saved. */
typedef struct {
  double *fields; /* SAVED_FIELDS values for each cell */
  double *rows;   /* the rows of g_K for each cell with h > 0 */
} Batch;

/* Returns false if memory runs out. Needs batch_release either way. */
bool batch_new(Batch *batch, int cells, int kinetic_cells, int rows);
void batch_release(Batch *batch);
void batch_pack(Batch batch, const Slab *slab);
void batch_unpack(Batch batch, Slab *slab);

#endif
