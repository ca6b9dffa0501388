#include "scheme/kernels/quiet.h"

#include "scheme/boundary.h"

/* Whether the cells i, i + 1, ... are fluid, without stress, and in the state `q`. */
SIMD_INLINE bool is_quiet(const Slab *slab, int i, Moments q, bool tangential) {
  const Moments state = load_moments(slab->field + FIELD_STATE, i, tangential);
  const Moments flux = load_moments(slab->field + FIELD_G_FLUX, i, tangential);
  vec change = load(slab->field[FIELD_H] + i) + load(slab->field[FIELD_BREAKDOWN] + i);
  mask same = equal(state.of[MASS], q.of[MASS]);
  for (int k = MOMENTUM; k < (tangential ? QUANTITIES : TANGENTIAL); k++) {
    same &= equal(state.of[k], q.of[k]);
    change += vabs(flux.of[k]);
  }
  return all(same & equal(change, 0));
}

SIMD_INLINE Moments state_of_cell(const Slab *slab, int i) {
  Moments q;
  for (int k = 0; k < QUANTITIES; k++) q.of[k] = splat(slab->field[FIELD_STATE + k][i]);
  return q;
}

/* A cell may be left out if it and the HALO cells on each side are quiet. A block that is still
 * open waits for a step to close it. */
SIMD_INLINE Span find_span(const Slab *slab, bool tangential) {
  const int total = slab->cells + 2 * HALO;
  int left = 0, right = total; /* the cells before `left` are quiet, and those from `right` on */
  if (!boundary_is_kinetic(slab, LEFT)) {
    const Moments q = state_of_cell(slab, 0);
    while (left + LANES <= total && !slab->block[left / LANES] &&
           is_quiet(slab, left, q, tangential))
      left += LANES;
  }
  const int last_begin = (slab->cells - HALO) / WINDOW_UNIT * WINDOW_UNIT;
  int begin = left < 2 * HALO ? 0 : (left - 2 * HALO) / WINDOW_UNIT * WINDOW_UNIT;
  if (begin > last_begin) begin = last_begin;
  if (!boundary_is_kinetic(slab, RIGHT)) {
    const Moments q = state_of_cell(slab, total - 1);
    while (right - LANES >= begin && !slab->block[(right - 1) / LANES] &&
           !slab->block[(right - LANES) / LANES] && is_quiet(slab, right - LANES, q, tangential))
      right -= LANES;
  }
  const int least_end = right > begin ? right : begin + 1;
  const int end = (least_end + WINDOW_UNIT - 1) / WINDOW_UNIT * WINDOW_UNIT;
  return (Span){begin, end + HALO > slab->cells ? slab->cells : end};
}

Span disturbed_cells(const Slab *slab) { return SPECIALISED(slab, find_span, slab); }

static void fill(double *values, int begin, int end, double value) {
  for (; begin + LANES <= end; begin += LANES) store(values + begin, splat(value));
  for (; begin < end; begin++) values[begin] = value;
}

void fill_quiet_fluxes(Slab *slab, Span stepped) {
  const int first = HALO + stepped.begin - 1, last = HALO + stepped.end - 1;
  for (int k = 0; k < (slab->problem->tangential ? QUANTITIES : TANGENTIAL); k++) {
    double *flux = slab->field[FIELD_FLUX + k];
    if (stepped.begin > 0) fill(flux, 0, first, flux[first]);
    fill(flux, last + 1, slab_end(slab), flux[last]);
  }
}
