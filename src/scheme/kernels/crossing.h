/* How much of a distribution crosses each face in one step, as a share of a cell and positive
 * along x: (v dt / dx) times the face value of f. */
#ifndef MMPAR_SCHEME_KERNELS_CROSSING_H
#define MMPAR_SCHEME_KERNELS_CROSSING_H

#include "scheme/kernels/limiter.h"

/* f in three neighbouring blocks. The faces wanted are the right ones of the cells `here`. */
typedef struct {
  vec *behind, *here, *ahead;
} ThreeBlocks;

/* The paper's flux (section 4.2.1, the non-splitting scheme):
 * v- f(i+1) + v+ f(i) + |v|/2 minmod of three differences. */
SIMD_INLINE vec published_crossing(ThreeBlocks f, int row, double courant, bool rightward,
                                   int order) {
  const vec here = f.here[row], next = shifted(here, f.ahead[row], 1);
  const vec upwind = courant * (rightward ? here : next);
  if (order == 1) return upwind;
  const vec previous = shifted(f.behind[row], here, LANES - 1);
  const vec slope = minmod3(here - previous, next - here, shifted(here, f.ahead[row], 2) - next);
  return mul_add(0.5 * fabs(courant), slope, upwind);
}

/* The mean of the quartic through five cells, over the stretch that crosses the face, is
 * f(upwind) + sum(weight[k] d[k]), where d are the four differences in the direction of flight. */
typedef struct {
  vec weight[4];
  vec reach; /* the largest multiple of the upwind difference that creates no extremum */
} Quartic;

/* `nu` is the share of the upwind cell that crosses. The floor keeps `reach` finite at v = 0. */
SIMD_INLINE Quartic quartic_for(vec nu) {
  const vec second = 0.5 * (1 - nu), third = second * (1 + nu) * (-1.0 / 3);
  const vec fourth = 0.25 * third * (2 - nu), fifth = -0.2 * fourth * (2 + nu);
  return (Quartic){{-fifth, -third + fourth + 3 * fifth, second + third - 2 * fourth - 3 * fifth,
                    fourth + fifth},
                   (1 - nu) / vmax(nu, 1e-6)};
}

/* The face value of f is the upwind value plus a correction. */
typedef struct {
  vec upwind;
  vec wanted, limited; /* the correction before and after the limiter */
} FaceValue;

/* d1 and d2 are the differences into and out of the upwind cell. The universal limiter makes no new
 * extremum: Leonard, Comput. Methods Appl. Mech. Eng. 88 (1991) 17; see also Daru and Tenaud,
 * J. Comput. Phys. 193 (2004) 563. `allowance` says what passes all the same. */
SIMD_INLINE FaceValue limited_face_value(vec upwind, vec wanted, vec d1, vec d2, const Quartic *q,
                                         Allowance allowance) {
  const vec passing =
      vmin(allowance.smooth * vabs(wanted), (vmin(q->reach, 1) + allowance.slack) * vabs(upwind));
  const vec tolerance = vmax(passing, LIMITER_TOLERANCE * vabs(upwind));
  return (FaceValue){upwind, wanted, limited(wanted, q->reach * d1, d2, tolerance)};
}

/* f in five cells in the direction of flight. The third lies just before the face. */
typedef struct {
  vec f[5];
} UpwindStencil;

SIMD_INLINE UpwindStencil upwind_stencil(ThreeBlocks f, int row, bool rightward) {
  const vec behind = f.behind[row], here = f.here[row], ahead = f.ahead[row];
  const vec left = shifted(behind, here, LANES - 1), right = shifted(here, ahead, 1);
  const vec far_right = shifted(here, ahead, 2);
  if (rightward)
    return (UpwindStencil){{shifted(behind, here, LANES - 2), left, here, right, far_right}};
  return (UpwindStencil){{shifted(here, ahead, 3), far_right, right, here, left}};
}

/* The one-step flux of fifth order in space and time. */
SIMD_INLINE FaceValue quartic_face_value(UpwindStencil stencil, const Quartic *q,
                                         Allowance allowance) {
  const vec *f = stencil.f;
  const vec d1 = f[2] - f[1], d2 = f[3] - f[2];
  const vec wanted = mul_add(q->weight[0], f[1] - f[0], q->weight[1] * d1) +
                     mul_add(q->weight[3], f[4] - f[3], q->weight[2] * d2);
  return limited_face_value(f[2], wanted, d1, d2, q, allowance);
}

/* A fast node takes the whole cell before the face across, and the share `nu` of the cell before
 * that. The ghost cells reach only far enough for a cubic there, whose weights these are. */
SIMD_INLINE Quartic cubic_for(vec nu) {
  const vec second = 0.5 * (1 - nu), third = second * (1 + nu) * (-1.0 / 3);
  const vec fourth = 0.25 * third * (2 - nu);
  return (Quartic){{splat(0), fourth - third, second + third - 2 * fourth, fourth},
                   (1 - nu) / vmax(nu, 1e-6)};
}

/* The mean of f over that share. */
SIMD_INLINE FaceValue cubic_face_value(UpwindStencil stencil, const Quartic *q,
                                       Allowance allowance) {
  const vec *f = stencil.f;
  const vec d1 = f[1] - f[0], d2 = f[2] - f[1];
  const vec wanted =
      mul_add(q->weight[1], d1, mul_add(q->weight[3], f[3] - f[2], q->weight[2] * d2));
  return limited_face_value(f[1], wanted, d1, d2, q, allowance);
}

#endif
