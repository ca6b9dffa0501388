/* Boltzmann's collision operator Q for variable hard spheres: the layout of its velocity space, and
 * its tables. docs/boltzmann.md derives the method, and kernels/correction.h applies it.
 *
 * Only the velocity along x has nodes. At each node a run carries the moments of f in v_y and v_z
 * up to the degree `order`. Collisions work on the coefficients of f in Hermite polynomials up to
 * the same total degree, the modes. The tables are those of gas with density 1, theta = 1 and
 * p / mu = 1, where mu is the operator's own viscosity. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_BOLTZMANN_H
#define MMPAR_PHYSICS_BOLTZMANN_BOLTZMANN_H

#include <stdbool.h>

/* Below the least order, the Prandtl number is 2% off. Past the largest ones, round-off in the
 * tables and in the moments of v_y outweighs the gain. */
enum { BOLTZMANN_ORDER_MIN = 6, BOLTZMANN_ORDER_MAX = 24, BOLTZMANN_TANGENTIAL_ORDER_MAX = 16 };

/* What the largest order has with tangential flow; no run without has more. */
enum { BOLTZMANN_DISTRIBUTIONS_MAX = 81, BOLTZMANN_MODES_MAX = 525 };

/* The distribution int v_y^y v_z^z f dv_y dv_z. f is even in v_z, so z is even. Without tangential
 * flow f is symmetric about the x axis, and those with y = 0 determine the others.
 * The first `basic` of them are stored as the F, G, H, P and Q of physics/distributions.h:
 *   (0, 0) as F,   (0, 2) as G,   (1, 0) as H,   (2, 0) as P,   (1, 2) as Q. */
typedef struct {
  int y, z;
  double norm; /* turns He_y He_z into a polynomial whose mean square is 1 */
} TransverseMoment;

/* The Hermite polynomial of degree x in c_x, times that of a distribution. */
typedef struct {
  int x, distribution;
  int degree; /* in all three velocities */

  /* The coefficient of a Maxwellian with theta = 1 + t is shape t^(degree / 2), in modes that are
   * even. Where they are odd in one velocity, shape t^((degree - 3) / 2) is that of Grad's term for
   * a heat flux along it; its three modes of degree 3 make a unit vector. */
  double shape;
  double energy; /* the coefficient of this mode in |c|^2 - 3, over sqrt(2) */
} Mode;

typedef struct {
  int first, second;
} ModePair;

/* Mirrors in x and y commute with Q, so the modes fall into four classes by their parity. A class
 * is fed only by pairs of modes whose product has its parity. */
enum { EVEN_MODES, ODD_IN_X, ODD_IN_Y, ODD_IN_BOTH, PARITIES };

typedef struct {
  int first, count; /* its modes */
  int pairs;
  ModePair *pair;
  double *coupling;    /* Q in mode first + m = sum over pairs p of coupling[m * pairs + p] f f */
  double *rate;        /* the eigenvalues of -Q, linearised about equilibrium */
  double *eigenvector; /* component m of vector k is eigenvector[k * count + m] */
} ParityClass;

/* Copies share the tables, and only one of them is released. */
typedef struct {
  int order;
  bool tangential;
  double exponent;      /* 1 - omega: collisions grow as the relative speed squared to this power */
  double prandtl;       /* from the linearised operator, with all Sonine terms up to the order */
  double cross_section; /* two molecules collide at this rate times |c - c*|^(2 exponent) */
  int distributions, basic;
  TransverseMoment *moment;
  int modes;
  Mode *mode;
  ParityClass parity[PARITIES];
  double (*binomial)[BOLTZMANN_ORDER_MAX + 1]; /* n over k, for n up to the order */
} Boltzmann;

/* For the viscosity exponent omega, from 0.5 to 1, and an order within the limits above. Returns
 * false if memory runs out. Needs boltzmann_release either way. */
bool boltzmann_new(int order, bool tangential, double omega, Boltzmann *boltzmann);

/* Also takes one that is all zeros. */
void boltzmann_release(Boltzmann *boltzmann);

#endif
