/* Fluid faces are tested beforehand, as by Hu, Adams and Shu (J. Comput. Phys. 242, 2013). That
 * test does not suit kinetic faces, where fast molecules may rightly carry more through a cold cell
 * than it holds. There only negative tails of f can do harm, and they are found by trying the step.
 */
#include "scheme/kernels/positivity.h"

#include "scheme/boundary.h"
#include "scheme/kernels/euler.h"

/* A cell beside a face. */
typedef struct {
  Moments state, flux; /* the latter is Euler's */
  vec velocity;
  vec ratio;      /* dt over the cell's width */
  double outward; /* 1 if the face is its right one, -1 if its left one */
} Neighbour;

typedef struct {
  Neighbour left, right;
} Face;

SIMD_INLINE Neighbour neighbour(const Slab *slab, int i, double ratio, double outward,
                                bool tangential) {
  const Flow s = load_flow(slab, i, tangential);
  const Moments q = load_moments(slab->field + FIELD_STATE, i, tangential);
  return (Neighbour){q, euler_flux(q, s.velocity, s.density * s.theta), s.velocity,
                     per_cell_width(slab, i, ratio), outward};
}

SIMD_INLINE Face face_at(const Slab *slab, int i, double ratio, bool tangential) {
  return (Face){neighbour(slab, i, ratio, 1, tangential),
                neighbour(slab, i + 1, ratio, -1, tangential)};
}

/* A cell's new state is the sum of two parts, each of which feels one face only; the upstream part
 * is the larger. If all parts are physical, so are all cells. A hundredth is held in reserve. */
SIMD_INLINE mask part_stays_physical(Neighbour cell, Moments flux) {
  const vec share = 0.495 * (1 - cell.outward * cell.ratio * cell.velocity);
  Moments part = moments_minus(flux, cell.flux);
  for (int k = 0; k < QUANTITIES; k++)
    part.of[k] = mul_add(share, cell.state.of[k], -cell.outward * cell.ratio * part.of[k]);
  return is_physical(part);
}

SIMD_INLINE mask parts_stay_physical(Face face, Moments flux) {
  return part_stays_physical(face.left, flux) & part_stays_physical(face.right, flux);
}

/* Moves the flux towards the first-order HLL flux (Toro, Riemann Solvers, section 10.3), which
 * keeps the parts physical, until it does. With the wave speeds S_L <= 0 <= S_R,
 *   F_HLL = F_L + S_L (F_L - F_R + S_R (U_R - U_L)) / (S_R - S_L). */
static Moments limited_flux(const Slab *slab, int i, double ratio, Moments flux) {
  const Face face = face_at(slab, i, ratio, slab->problem->tangential);
  const Neighbour l = face.left, r = face.right;
  const WaveSpeeds s =
      wave_speeds(slab, i, sqrt(gas_gamma(&slab->problem->gas)), l.velocity, r.velocity);
  const vec slowest = vmin(s.left, 0), fastest = vmax(s.right, 0);
  const Moments jump =
      moments_plus(moments_minus(l.flux, r.flux), fastest, moments_minus(r.state, l.state));
  const Moments hll = moments_plus(l.flux, slowest / (fastest - slowest), jump);
  const Moments excess = moments_minus(flux, hll);
  enum { TRIES = 8 }; /* so at most an eighth of the excess is given up needlessly */
  for (int kept = TRIES - 1; kept >= 0; kept--)
    flux = moments_choose(parts_stay_physical(face, flux), flux,
                          moments_plus(hll, splat((double)kept / TRIES), excess));
  return flux;
}

/* Across a face where the gas changes by under a tenth, Euler's flux cannot empty a cell. */
SIMD_INLINE mask is_rough(const Slab *slab, int i, bool tangential) {
  const Flow l = load_flow(slab, i, tangential), r = load_flow(slab, i + 1, tangential);
  vec slip = vabs(r.velocity - l.velocity);
  if (tangential) slip += vabs(r.tangential_velocity - l.tangential_velocity);
  return above(vabs(r.density - l.density), 0.1 * l.density) |
         above(vmax(vabs(r.theta - l.theta), 10 * slip * slip), 0.1 * l.theta);
}

/* Which of the faces i, i + 1, ... belong to an own cell or to the ghost cell next to one. */
static inline mask is_near_face(const Slab *slab, int i) {
  const vec index = counting_from(i);
  return above(index, HALO - 3.0) & above(slab_end(slab) + 1.0, index);
}

SIMD_INLINE void limit_fluid_faces(Slab *slab, double ratio, bool tangential) {
  double *const *fluxes = slab->field + FIELD_FLUX;
  const Problem *problem = slab->problem;
  /* Stress or conduction may empty any cell, unless the criterion makes it kinetic first. */
  const bool tests_all =
      problem->fluid == FLUID_NAVIER_STOKES && !problem_follows_departure(problem);
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec weight = kinetic_weight(slab, i);
    if (all(equal(weight, 1))) continue;
    mask at_risk = above(1, weight);
    if (!tests_all) at_risk &= above(weight, 0) | is_rough(slab, i, tangential);
    if (!any(at_risk)) continue;
    const Moments flux = load_moments(fluxes, i, tangential);
    const mask unsafe = at_risk & is_near_face(slab, i) &
                        ~parts_stay_physical(face_at(slab, i, ratio, tangential), flux);
    if (any(unsafe))
      store_moments(fluxes, i, tangential,
                    moments_choose(unsafe, limited_flux(slab, i, ratio, flux), flux));
  }
}

SIMD_INLINE bool any_cell_fails(const Slab *slab, double ratio, bool tangential) {
  for (int block = 0, i = 0; block < slab->blocks; block++, i += LANES) {
    if (!slab->block[block]) continue;
    const mask fails = ~is_physical(advanced_state(slab, i, ratio, tangential));
    if (any(fails) && any(fails & is_near_face(slab, i) & is_near_face(slab, i - 1))) return true;
  }
  return false;
}

/* What a cell beside a face becomes with the fluxes as they are, and what limiting the flux at this
 * face, or at its other one, would add. */
typedef struct {
  Moments state, here, there;
  vec ratio;
} Trial;

static mask stays_physical(Moments state, Moments change) {
  return is_physical(state) & is_physical(moments_plus(state, splat(1), change));
}

/* The flux that takes from `donor` about the least share that saves `receiver`; under half, because
 * its other face may take as much. The donor keeps its velocity and temperature. */
static Moments donated_flux(Trial donor, Trial receiver) {
  vec share = splat(0.45);
  /* Sixty halvings reach below round-off. */
  for (int halving = 0; halving < 60; halving++) {
    const Moments helped =
        moments_plus(receiver.state, 0.25 * share * receiver.ratio / donor.ratio, donor.state);
    share = choose(stays_physical(helped, receiver.there), 0.5 * share, share);
  }
  return moments_times(donor.state, share / donor.ratio);
}

/* Both faces of a cell that fails are limited, which saves it. Where that would ruin a neighbour
 * that fast molecules are passing through, the neighbour gives up some of its gas instead.
 * `change` holds what limiting adds to the fluxes at the faces i - 1, i and i + 1. */
static Moments rescue(const Slab *slab, int i, double ratio, const Moments change[3]) {
  Trial cell[SIDES];
  for (Side side = LEFT; side < SIDES; side++) {
    const int at = side == LEFT ? i : i + 1;
    const vec r = per_cell_width(slab, at, ratio), gain = side == LEFT ? -r : r;
    cell[side] = (Trial){advanced_state(slab, at, ratio, slab->problem->tangential),
                         moments_times(change[1], gain),
                         moments_times(change[side == LEFT ? 0 : 2], -gain), r};
  }
  const mask left_holds = is_physical(cell[LEFT].state),
             right_holds = is_physical(cell[RIGHT].state);
  const mask left_gives = left_holds & ~stays_physical(cell[LEFT].state, cell[LEFT].here);
  const mask right_gives = right_holds & ~stays_physical(cell[RIGHT].state, cell[RIGHT].here);
  Moments added = moments_choose(left_gives, donated_flux(cell[LEFT], cell[RIGHT]), change[1]);
  added = moments_choose(right_gives,
                         moments_minus((Moments){0}, donated_flux(cell[RIGHT], cell[LEFT])), added);
  return moments_choose(left_holds & right_holds, (Moments){0}, added);
}

static void rescue_failing_cells(Slab *slab, double ratio) {
  const bool tangential = slab->problem->tangential;
  double *const *fluxes = slab->field + FIELD_FLUX;
  Moments pending = {0}; /* stored a block late, since the next block reads the old fluxes */
  for (int i = 0; i < slab_span(slab); i += LANES) {
    Moments flux = load_moments(fluxes, i, tangential);
    const mask holds = is_physical(advanced_state(slab, i, ratio, tangential)) &
                       is_physical(advanced_state(slab, i + 1, ratio, tangential));
    if (!all(holds)) {
      Moments change[3];
      for (int k = 0; k < 3; k++) {
        const Moments present = load_moments(fluxes, i + k - 1, tangential);
        change[k] = moments_minus(limited_flux(slab, i + k - 1, ratio, present), present);
      }
      flux =
          moments_choose(holds, flux, moments_plus(flux, splat(1), rescue(slab, i, ratio, change)));
    }
    if (i > 0) store_moments(fluxes, i - LANES, tangential, pending);
    pending = flux;
  }
  store_moments(fluxes, slab_span(slab) - LANES, tangential, pending);
}

/* A diffuse wall sets its own flux, so a cell that fails beside it is limited towards the flux
 * against its mirror image, or against the vapour that it emits. */
static void rescue_wall_cell(Slab *slab, Side side, double ratio) {
  const bool tangential = slab->problem->tangential;
  const int face = slab_end_face(slab, side);
  const Moments state = advanced_state(slab, slab_from_end(slab, side, 0), ratio, tangential);
  if (mask_bits(is_physical(state)) & 1) return;
  const Moments flux =
      limited_flux(slab, face, ratio, load_moments(slab->field + FIELD_FLUX, face, tangential));
  const int first = boundary_is_reservoir(&slab->problem->boundary[side]) ? MASS : MOMENTUM;
  for (int k = first; k < QUANTITIES; k++) slab->wall_flux[side].of[k] = flux.of[k][0];
}

void keep_positive(Slab *slab, Step step) {
  const double ratio = step.dt / mesh_step(&slab->problem->mesh);
  SPECIALISED(slab, limit_fluid_faces, slab, ratio);
  if (slab->open_blocks == 0 || !SPECIALISED(slab, any_cell_fails, slab, ratio)) return;
  for (Side side = LEFT; side < SIDES; side++)
    if (boundary_is_diffuse(slab, side)) rescue_wall_cell(slab, side, ratio);
  rescue_failing_cells(slab, ratio);
}
