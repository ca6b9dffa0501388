/* The dependence of f on v_y and v_z, which a set of rows holds as the moments of
 * physics/boltzmann/boltzmann.h. Everything here is linear, and acts on each node alone. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_KERNELS_TRANSVERSE_H
#define MMPAR_PHYSICS_BOLTZMANN_KERNELS_TRANSVERSE_H

#include "physics/boltzmann/boltzmann.h"
#include "physics/flow.h"

#define transverse_to_hermite SIMD_NAME(transverse_to_hermite)
#define transverse_from_hermite SIMD_NAME(transverse_from_hermite)
#define transverse_shift SIMD_NAME(transverse_shift)
#define transverse_acceleration SIMD_NAME(transverse_acceleration)
#define transverse_set_implied SIMD_NAME(transverse_set_implied)
#define transverse_add_implied SIMD_NAME(transverse_add_implied)
#define transverse_carry_rest SIMD_NAME(transverse_carry_rest)

enum { POWERS = BOLTZMANN_ORDER_MAX + 1 };

/* The moments of a Gaussian, up to `order`. The variance may be negative. */
static inline void gaussian_moments(int order, vec mean, vec variance, vec moment[POWERS]) {
  moment[0] = splat(1);
  moment[1] = mean;
  for (int n = 2; n <= order; n++)
    moment[n] = mean * moment[n - 1] + (n - 1.0) * variance * moment[n - 2];
}

/* Turns the moments into `factor` times the coefficients of orthonormal Hermite polynomials about
 * the tangential velocity and theta of `s`, and back. `in` may be `out`. */
void transverse_to_hermite(const Boltzmann *boltzmann, int nodes, Flow s, vec factor, const vec *in,
                           vec *out);
void transverse_from_hermite(const Boltzmann *boltzmann, int nodes, Flow s, vec factor, vec *rows);

/* Gives every molecule the tangential velocity `gain` more. */
void transverse_shift(const Boltzmann *boltzmann, int nodes, double gain, vec *rows);

/* Under a unit of acceleration along y, the higher distribution d grows at the sum of fed[k] times
 * distribution k. Only those before d feed it. */
void transverse_acceleration(const Boltzmann *boltzmann, int d,
                             double fed[BOLTZMANN_DISTRIBUTIONS_MAX]);

/* The basic distributions imply higher ones: those of the Maxwellian of `s` times the polynomial in
 * 1, c_y, c_y^2, c_z^2 and c_y (c_y^2 + c_z^2) that has them. Equilibria, Shakhov's targets, Grad's
 * distributions and the sources of a channel are of that form. What higher distributions have
 * beyond it is their rest. The functions below change only the higher ones. */

/* Sets them to what is implied, or adds `sign` times that. */
void transverse_set_implied(const Boltzmann *boltzmann, int nodes, Flow s, vec *rows);
void transverse_add_implied(const Boltzmann *boltzmann, int nodes, Flow s, double sign, vec *rows);

/* Gives `out` the rest of `old`, times `factor`. `old` may be `out`, for its basic distributions
 * are taken from the copy `old_basic`, which is destroyed. */
void transverse_carry_rest(const Boltzmann *boltzmann, int nodes, Flow s, vec factor,
                           vec *old_basic, const vec *old, vec *out);

#endif
