/* The collision integrals of Hermite polynomials, in closed form.
 *
 * W is the Maxwellian with theta = 1, and h_a the product of three orthonormal Hermite polynomials.
 * Two molecules have V = (c + c*) / sqrt(2) and G = (c - c*) / sqrt(2). They collide at the rate
 * |G|^(2 s), keep V and |G|, and leave with any direction of G. That is the variable hard sphere of
 * Bird, Molecular Gas Dynamics and the Direct Simulation of Gas Flows (1994), with s = 1 - omega.
 */
#ifndef MMPAR_PHYSICS_BOLTZMANN_INTEGRALS_H
#define MMPAR_PHYSICS_BOLTZMANN_INTEGRALS_H

enum { AXES = 3 };

/* Of a product of Hermite polynomials in c_x, c_y and c_z. */
typedef struct {
  int of[AXES];
} Degrees;

static inline int total_degree(Degrees a) { return a.of[0] + a.of[1] + a.of[2]; }

typedef struct Integrals Integrals;

/* For polynomials up to the total degree `order`. NULL if memory runs out. */
Integrals *integrals_new(int order, double s);

void integrals_release(Integrals *integrals);

/* int h_test Q(W h_first, W h_second) dc. The degrees of `first` and `second` together, and that of
 * `test`, are at most the order. */
double collision_integral(Integrals *integrals, Degrees test, Degrees first, Degrees second);

double factorial(int n);

/* n over k, for any real n. */
double binomial(double n, int k);

#endif
