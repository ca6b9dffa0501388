/* Where the flow is smooth on the mesh, streaming needs no limiter.
 *
 * Limiting there does harm. In a temperature gradient each node of f has an extremum somewhere, and
 * clipping it diffuses as a mean free path of one cell would. In dense gas that swamps the true
 * viscosity, and the switching keeps a steady flow from settling. So the limiter follows the shape
 * of the macroscopic flow, which is what its ripples would spoil. */
#ifndef MMPAR_SCHEME_KERNELS_SMOOTHNESS_H
#define MMPAR_SCHEME_KERNELS_SMOOTHNESS_H

#include "scheme/boundary.h"
#include "scheme/kernels/cells.h"
#include "scheme/kernels/limiter.h"

/* The largest third difference over the sum of the first ones is below 0.1 for a Knudsen layer or a
 * front six cells wide, which the unlimited flux carries without ripples, and 1 or more at a jump.
 */
static const double SMOOTH_BELOW = 0.1, ROUGH_ABOVE = 0.25;

/* Next to a wall, limiting makes a kink that then keeps the limiter on. So there the flow counts as
 * varying by at least this much, and only kinks of a third of the gas's own state are limited. */
static const double WALL_VARIATION = 3;

/* Relative differences around a face, each the largest over the quantities of the flow: the sum of
 * the sizes of the first ones, and the size of a third one. */
typedef struct {
  vec first, third;
} LargestDifferences;

/* From 0 at a jump to 1 in smooth flow. */
SIMD_INLINE vec smoothness_of(LargestDifferences most) {
  if (all(above(0.99 * SMOOTH_BELOW * most.first, most.third))) return splat(1);
  const vec roughness = most.third / most.first;
  return clamp((ROUGH_ABOVE - roughness) * (1 / (ROUGH_ABOVE - SMOOTH_BELOW)), 0, 1);
}

/* Includes those of `values` in the six cells around the faces i, i + 1, ..., times `scale`. */
SIMD_INLINE LargestDifferences with_differences(LargestDifferences most, const double *values,
                                                int i, vec scale) {
  vec d[5], first = splat(0), third = splat(0);
  for (int k = 0; k < 5; k++) {
    d[k] = load(values + i + k - 1) - load(values + i + k - 2);
    first += vabs(d[k]);
  }
  for (int k = 1; k < 4; k++) third = vmax(third, vabs(d[k - 1] + d[k + 1] - 2 * d[k]));
  return (LargestDifferences){vmax(most.first, scale * first), vmax(most.third, scale * third)};
}

/* The flow is taken to vary by at least the share `least` of itself. */
SIMD_INLINE vec smoothness_around(const Slab *slab, int i, double least) {
  const double *density = slab->field[FIELD_STATE + MASS];
  const double *thermal_speed = slab->work[WORK_THERMAL_SPEED];
  const vec per_density = 2 / (load(density + i) + load(density + i + 1));
  const vec per_speed = 2 / (load(thermal_speed + i) + load(thermal_speed + i + 1));
  LargestDifferences most = {splat(least), splat(0)};
  most = with_differences(most, density, i, per_density);
  most = with_differences(most, slab->work[WORK_THETA], i, per_speed * per_speed);
  most = with_differences(most, slab->work[WORK_VELOCITY], i, per_speed);
  if (slab->problem->tangential)
    most = with_differences(most, slab->work[WORK_TANGENTIAL_VELOCITY], i, per_speed);
  return smoothness_of(most);
}

/* The nearest face to an end whose six cells all lie in the gas. */
static inline int first_inner_face(const Slab *slab, Side side) {
  return slab_end_face(slab, side) + (side == LEFT ? 3 : -3);
}

static inline double smoothness_at_end(const Slab *slab, Side side) {
  return smoothness_around(slab, first_inner_face(slab, side), WALL_VARIATION)[0];
}

/* The far tails of f change a hundredfold from cell to cell in a smooth layer at a cold wall.
 * Holding them positive there would keep the flow from settling. */
static const double WALL_SLACK = 1e3;

/* At the faces i, i + 1, ...; `smooth` is from 0 at a jump to 1 in smooth flow. Needs the
 * primitives. */
static inline Allowance allowance_at(const Slab *slab, int i) {
  Allowance allowance = {smoothness_around(slab, i, LIMITER_TOLERANCE), splat(0)};
  for (Side side = LEFT; side < SIDES; side++) {
    if (!boundary_emits(slab, side)) continue;
    const vec beyond = counting_from(i - first_inner_face(slab, side));
    const mask at_end = side == LEFT ? above(1, beyond) : above(beyond, -1);
    if (!any(at_end)) continue;
    const double smooth = smoothness_at_end(slab, side);
    allowance.smooth = choose(at_end, smooth, allowance.smooth);
    if (smooth == 1 && boundary_is_diffuse(slab, side))
      allowance.slack = choose(at_end, WALL_SLACK, allowance.slack);
  }
  return allowance;
}

#endif
