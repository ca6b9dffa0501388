#include "scheme/kernels/cells.h"

#include "scheme/boundary.h"

void find_primitives(Slab *slab, Step step) {
  (void)step;
  const Gas gas = slab->problem->gas;
  const bool tangential = slab->problem->tangential;
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const Flow s = flow_of(&gas, load_moments(slab->field + FIELD_STATE, i, tangential));
    store(slab->work[WORK_VELOCITY] + i, s.velocity);
    store(slab->work[WORK_THETA] + i, s.theta);
    store(slab->work[WORK_THERMAL_SPEED] + i, vsqrt(s.theta));
    if (tangential) store(slab->work[WORK_TANGENTIAL_VELOCITY] + i, s.tangential_velocity);
  }
}

/* The power law is the dearest part of a fluid cell. Gas that nothing has reached yet is uniform,
 * so the last result often serves again. */
void fill_viscosity(Slab *slab) {
  const Gas gas = slab->problem->gas;
  vec last_theta = splat(-1.0), last_mu = splat(0);
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec theta = load(slab->work[WORK_THETA] + i);
    if (!all(equal(theta, last_theta))) last_mu = viscosity(&gas, theta);
    last_theta = theta;
    store(slab->work[WORK_VISCOSITY] + i, last_mu);
  }
}

/* The default scheme's last resort, which is not conservative: a kinetic cell that positivity.c
 * could not save keeps its old state. That happens next to a vacuum, where f is mostly error. */
static Moments with_failures_frozen(Slab *slab, int i, Moments q) {
  if (slab->problem->scheme != SCHEME_HIGH_ORDER) return q;
  const Moments old = load_moments(slab->field + FIELD_STATE, i, slab->problem->tangential);
  const mask is_finite = above(HUGE_VAL, vabs(q.of[MASS] + q.of[MOMENTUM] + q.of[ENERGY]));
  const mask frozen = ~is_physical(q) & is_finite & is_physical(old) & is_own(slab, i) &
                      above(load(slab->field[FIELD_H] + i), 0);
  slab->frozen_cells += __builtin_popcount(mask_bits(frozen));
  return moments_choose(frozen, old, q);
}

SIMD_INLINE void apply_fluxes(Slab *slab, double ratio, bool tangential) {
  for (int i = 0; i < slab_span(slab); i += LANES) {
    Moments q = advanced_state(slab, i, ratio, tangential);
    if (has_ghost_lanes(slab, i)) /* ghost cells have no valid fluxes */
      q = moments_choose(is_own(slab, i), q,
                         load_moments(slab->field + FIELD_STATE, i, tangential));
    const bool fails = !all(is_physical(q));
    if (fails) q = with_failures_frozen(slab, i, q);
    store_moments(slab->field + FIELD_STATE, i, tangential, q);
    if (fails) record_fault(slab, FAULT_STATE, i, ~is_physical(q));
  }
}

void advance_state(Slab *slab, Step step) {
  boundary_impose_fluxes(slab);
  slab->frozen_cells = 0;
  SPECIALISED(slab, apply_fluxes, slab, step.dt / mesh_step(&slab->problem->mesh));
}

Limits fastest_signal(Slab *slab) {
  const double gamma = gas_gamma(&slab->problem->gas);
  vec fastest = splat(0);
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const Flow s = present_flow(slab, i);
    const vec speed = vabs(s.velocity) + vsqrt(gamma * s.theta);
    fastest = vmax(speed, fastest); /* passes over NaN; ghost cells count, for an inflow */
  }
  return (Limits){largest_lane(fastest), 1};
}
