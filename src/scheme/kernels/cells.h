/* Vector access to a slab, and the stages that all schemes share. */
#ifndef MMPAR_SCHEME_KERNELS_CELLS_H
#define MMPAR_SCHEME_KERNELS_CELLS_H

#include "physics/flow.h"
#include "scheme/scheme.h"

#define find_primitives SIMD_NAME(find_primitives)
#define fill_viscosity SIMD_NAME(fill_viscosity)
#define advance_state SIMD_NAME(advance_state)
#define fastest_signal SIMD_NAME(fastest_signal)

/* Fills the velocities, theta and the thermal speed in the work arrays. */
void find_primitives(Slab *slab, Step step);

/* Fills WORK_VISCOSITY from the primitives. */
void fill_viscosity(Slab *slab);

/* Applies FIELD_FLUX, with the walls' own fluxes, and records a fault if a state is not physical.
 */
void advance_state(Slab *slab, Step step);

/* Limits with the signal speed alone. */
Limits fastest_signal(Slab *slab);

/* Calls a SIMD_INLINE function whose last parameter says whether the run has tangential flow. Each
 * case gets its own code, so that runs without it do not pay for it. */
#define SPECIALISED(slab, function, ...)                                                           \
  ((slab)->problem->tangential ? (function)(__VA_ARGS__, true) : (function)(__VA_ARGS__, false))

static inline int slab_span(const Slab *slab) { return slab->blocks * LANES; }

/* Which of the cells i, i + 1, ... are the slab's own. */
static inline mask is_own(const Slab *slab, int i) {
  const vec index = counting_from(i);
  return above(index, HALO - 1.0) & above((double)slab_end(slab), index);
}

/* Whether any of them is not. */
static inline bool has_ghost_lanes(const Slab *slab, int i) {
  return i < HALO || i + LANES > slab_end(slab);
}

/* Turns a quantity per step of the mesh, such as dt / dx, into one per width of the cells i, i + 1,
 * ... The two differ only beyond an open end. */
static inline vec per_cell_width(const Slab *slab, int i, double per_step) {
  return slab->inverse_stretch ? per_step * load(slab->inverse_stretch + i) : splat(per_step);
}

static inline void record_fault(Slab *slab, FaultKind kind, int i, mask failed) {
  if (!any(failed)) return;
  const unsigned own = mask_bits(failed & is_own(slab, i));
  if (own) slab_record_fault(slab, kind, i + __builtin_ctz(own));
}

/* `arrays` points at the array for MASS. Tangential values are zero unless the run has them. */
SIMD_INLINE Moments load_moments(double *const arrays[], int i, bool tangential) {
  return (Moments){{load(arrays[MASS] + i), load(arrays[MOMENTUM] + i), load(arrays[ENERGY] + i),
                    tangential ? load(arrays[TANGENTIAL] + i) : splat(0)}};
}

SIMD_INLINE void store_moments(double *const arrays[], int i, bool tangential, Moments q) {
  for (int k = 0; k < TANGENTIAL; k++) store(arrays[k] + i, q.of[k]);
  if (tangential) store(arrays[TANGENTIAL] + i, q.of[TANGENTIAL]);
}

/* The flow in cells i, i + 1, ... as find_primitives left it. */
SIMD_INLINE Flow load_flow(const Slab *slab, int i, bool tangential) {
  return (Flow){load(slab->field[FIELD_STATE + MASS] + i), load(slab->work[WORK_VELOCITY] + i),
                load(slab->work[WORK_THETA] + i),
                tangential ? load(slab->work[WORK_TANGENTIAL_VELOCITY] + i) : splat(0)};
}

/* The flow in cells i, i + 1, ... from their present state. */
static inline Flow present_flow(const Slab *slab, int i) {
  const Problem *problem = slab->problem;
  return flow_of(&problem->gas, load_moments(slab->field + FIELD_STATE, i, problem->tangential));
}

/* The state that cells i, i + 1, ... reach with FIELD_FLUX. `ratio` is dt / dx. */
SIMD_INLINE Moments advanced_state(const Slab *slab, int i, double ratio, bool tangential) {
  const Moments net = moments_minus(load_moments(slab->field + FIELD_FLUX, i - 1, tangential),
                                    load_moments(slab->field + FIELD_FLUX, i, tangential));
  return moments_plus(load_moments(slab->field + FIELD_STATE, i, tangential),
                      per_cell_width(slab, i, ratio), net);
}

/* The parts of a block, and of the scratch space. */
static inline vec *block_g(const Slab *slab, int block) { return (vec *)slab->block[block]; }

static inline void *block_cache(const Slab *slab, int block) {
  return block_g(slab, block) + slab->rows;
}

static inline vec *block_gaussian(const Slab *slab, int block) {
  return block_g(slab, block) + slab->rows + CACHE_ROWS;
}

static inline vec *scratch_set(const Slab *slab, int set) {
  return (vec *)slab->scratch + (ptrdiff_t)set * slab->rows;
}

/* Streaming uses the sets before this one. */
enum { SCRATCH_FREE = SCRATCH_SETS - 1 };

/* Sets g to exactly +0 outside the lanes `kept`, as it is in a block that was just opened. */
static inline void clear_lanes(const Slab *slab, vec *g, mask kept) {
  if (all(kept)) return;
  for (int r = 0, rows = slab->rows; r < rows; r++) g[r] = choose(kept, g[r], 0);
}

/* Copies the first lane of a set of distributions. */
static inline void copy_first_lane(const Slab *slab, const vec *f, double *rows) {
  for (int r = 0; r < slab->rows; r++) rows[r] = f[r][0];
}

#endif
