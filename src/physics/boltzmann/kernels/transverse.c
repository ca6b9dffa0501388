#include "physics/boltzmann/kernels/transverse.h"

#include "physics/distributions.h"

/* With tangential flow, the moment of v_y^3 follows the basic distributions. */
enum { Y_CUBED = DISTRIBUTIONS };

static vec *row_of(vec *rows, int nodes, int distribution) {
  return rows + (ptrdiff_t)distribution * nodes;
}

/* A linear combination of rows. */
typedef struct {
  int count;
  const vec *row[POWERS];
  vec factor[POWERS];
} Terms;

/* The sums of this many nodes stay in registers. */
enum { GROUP = 8 };

SIMD_INLINE void add_terms_at(int first, int count, const Terms *terms, vec *to) {
  vec sum[GROUP];
#pragma GCC unroll GROUP
  for (int j = 0; j < count; j++) sum[j] = to[first + j];
  for (int k = 0; k < terms->count; k++) {
#pragma GCC unroll GROUP
    for (int j = 0; j < count; j++)
      sum[j] = mul_add(terms->factor[k], terms->row[k][first + j], sum[j]);
  }
#pragma GCC unroll GROUP
  for (int j = 0; j < count; j++) to[first + j] = sum[j];
}

static void add_terms(int nodes, const Terms *terms, vec *to) {
  if (terms->count == 0) return;
  int j = 0;
  for (; j + GROUP <= nodes; j += GROUP) add_terms_at(j, GROUP, terms, to);
  for (; j < nodes; j++) add_terms_at(j, 1, terms, to);
}

static void scale_row(int nodes, vec factor, vec *row) {
  for (int j = 0; j < nodes; j++) row[j] *= factor;
}

/* Adds an independent Gaussian to v_y, by the binomial theorem. With the mean -w and the variance
 * -theta, that turns v_y^n into theta^(n/2) He_n((v_y - w) / sqrt(theta)). A distribution is made
 * from others that come before it, so the last goes first. */
static void convolve_along_y(const Boltzmann *b, int nodes, vec mean, vec variance, vec *rows) {
  vec moment[POWERS];
  gaussian_moments(b->order, mean, variance, moment);
  for (int d = b->distributions - 1; d > 0; d--) {
    Terms terms;
    terms.count = 0;
    for (int k = 0; k < d; k++) {
      const TransverseMoment to = b->moment[d], from = b->moment[k];
      if (from.z != to.z) continue;
      terms.row[terms.count] = row_of(rows, nodes, k);
      terms.factor[terms.count++] = b->binomial[to.y][from.y] * moment[to.y - from.y];
    }
    add_terms(nodes, &terms, row_of(rows, nodes, d));
  }
}

/* The same for v_z, whose mean is zero. */
static void convolve_along_z(const Boltzmann *b, int nodes, vec variance, vec *rows) {
  vec moment[POWERS];
  gaussian_moments(b->order, splat(0), variance, moment);
  for (int d = b->distributions - 1; d > 0; d--) {
    Terms terms;
    terms.count = 0;
    for (int k = 0; k < d; k++) {
      const TransverseMoment to = b->moment[d], from = b->moment[k];
      if (from.y != to.y) continue;
      terms.row[terms.count] = row_of(rows, nodes, k);
      terms.factor[terms.count++] = b->binomial[to.z][from.z] * moment[to.z - from.z];
    }
    add_terms(nodes, &terms, row_of(rows, nodes, d));
  }
}

static void convolve(const Boltzmann *b, int nodes, vec mean, vec variance, vec *rows) {
  if (b->tangential) convolve_along_y(b, nodes, mean, variance, rows);
  convolve_along_z(b, nodes, variance, rows);
}

/* With tangential flow, <v_z^2> = 2 G - P and <v_y v_z^2> = 2 Q - <v_y^3>. Without, <v_z^2> = G.
 * This sets G to own G + other P, and Q likewise. */
static void mix_energies(const Boltzmann *b, int nodes, double own, double other, vec *rows) {
  if (!b->tangential) return;
  vec *g = row_of(rows, nodes, DISTRIBUTION_G), *q = row_of(rows, nodes, DISTRIBUTION_Q);
  const vec *p = row_of(rows, nodes, DISTRIBUTION_P), *cubed = row_of(rows, nodes, Y_CUBED);
  for (int j = 0; j < nodes; j++) {
    g[j] = own * g[j] + other * p[j];
    q[j] = own * q[j] + other * cubed[j];
  }
}

void transverse_to_hermite(const Boltzmann *b, int nodes, Flow s, vec factor, const vec *in,
                           vec *out) {
  if (in != out) memcpy(out, in, (size_t)b->distributions * (size_t)nodes * sizeof *out);
  mix_energies(b, nodes, 2, -1, out);
  convolve(b, nodes, -s.tangential_velocity, -s.theta, out);
  vec power[POWERS];
  gaussian_moments(b->order, 1 / vsqrt(s.theta), splat(0), power);
  for (int d = 0; d < b->distributions; d++) {
    const TransverseMoment moment = b->moment[d];
    scale_row(nodes, factor * power[moment.y + moment.z] * moment.norm, row_of(out, nodes, d));
  }
}

void transverse_from_hermite(const Boltzmann *b, int nodes, Flow s, vec factor, vec *rows) {
  vec power[POWERS];
  gaussian_moments(b->order, vsqrt(s.theta), splat(0), power);
  for (int d = 0; d < b->distributions; d++) {
    const TransverseMoment moment = b->moment[d];
    scale_row(nodes, factor * power[moment.y + moment.z] * (1 / moment.norm),
              row_of(rows, nodes, d));
  }
  convolve(b, nodes, s.tangential_velocity, s.theta, rows);
  mix_energies(b, nodes, 0.5, 0.5, rows);
}

void transverse_shift(const Boltzmann *b, int nodes, double gain, vec *rows) {
  mix_energies(b, nodes, 2, -1, rows);
  convolve_along_y(b, nodes, splat(gain), splat(0), rows);
  mix_energies(b, nodes, 0.5, 0.5, rows);
}

/* The moment of v_y^y v_z^z gains y times that of v_y^(y - 1) v_z^z. */
void transverse_acceleration(const Boltzmann *b, int d, double fed[BOLTZMANN_DISTRIBUTIONS_MAX]) {
  const TransverseMoment to = b->moment[d];
  for (int k = 0; k < b->distributions; k++)
    fed[k] = b->moment[k].y == to.y - 1 && b->moment[k].z == to.z ? to.y : 0;
  fed[DISTRIBUTION_P] -= fed[DISTRIBUTION_G];
  fed[DISTRIBUTION_G] *= 2;
  fed[Y_CUBED] -= fed[DISTRIBUTION_Q];
  fed[DISTRIBUTION_Q] *= 2;
}

/* The factors of the basic distributions in the moment `m` that they imply. With eta = v_y - w and
 * zeta = v_z, they first give the means of five Hermite polynomials:
 *   1,   eta,   eta^2 - theta,   zeta^2 - theta,   eta (eta^2 + zeta^2 - 4 theta).
 * Three quarters of the last belong to eta^3, and one to eta zeta^2. */
static void implied_by_basic(const Boltzmann *b, TransverseMoment m, Flow s, const vec *along_y,
                             const vec *along_z, vec factor[DISTRIBUTIONS]) {
  vec y[4];
  for (int k = 0; k < 4; k++) y[k] = k > m.y ? splat(0) : b->binomial[m.y][k] * along_y[m.y - k];
  const vec z0 = along_z[m.z], z2 = m.z < 2 ? splat(0) : b->binomial[m.z][2] * along_z[m.z - 2];
  const vec one = y[0] * z0, eta = y[1] * z0, eta2 = y[2] * z0, zeta2 = y[0] * z2;
  const vec cubic = 0.75 * y[3] * z0 + 0.25 * y[1] * z2;
  const vec w = s.tangential_velocity, theta = s.theta;
  factor[DISTRIBUTION_F] =
      one - w * eta + (w * w - theta) * eta2 - theta * zeta2 + w * (4 * theta - w * w) * cubic;
  factor[DISTRIBUTION_G] = b->tangential ? 2 * (zeta2 - w * cubic) : zeta2;
  factor[DISTRIBUTION_H] = eta - 2 * w * eta2 + (3 * w * w - 4 * theta) * cubic;
  factor[DISTRIBUTION_P] = eta2 - zeta2 - 2 * w * cubic;
  factor[DISTRIBUTION_Q] = 2 * cubic;
}

SIMD_INLINE void extend_row(int nodes, int count, const vec *weight, const vec *basic, vec factor,
                            const vec *in, vec *out) {
  for (int j = 0; j < nodes; j++) {
    vec sum = in ? factor * in[j] : splat(0);
#pragma GCC unroll DISTRIBUTIONS
    for (int k = 0; k < count; k++) sum = mul_add(weight[k], basic[k * nodes + j], sum);
    out[j] = sum;
  }
}

/* The higher rows of `out` = sign * (what the rows `basic` imply) + factor * (those of `in`). */
static void extend(const Boltzmann *b, int nodes, Flow s, double sign, const vec *basic, vec factor,
                   const vec *in, vec *out) {
  vec along_y[POWERS], along_z[POWERS];
  gaussian_moments(b->order, s.tangential_velocity, s.theta, along_y);
  gaussian_moments(b->order, splat(0), s.theta, along_z);
  for (int d = b->basic; d < b->distributions; d++) {
    vec weight[DISTRIBUTIONS];
    implied_by_basic(b, b->moment[d], s, along_y, along_z, weight);
    for (int k = 0; k < DISTRIBUTIONS; k++) weight[k] *= sign;
    const vec *old = in ? in + (ptrdiff_t)d * nodes : NULL;
    if (b->tangential)
      extend_row(nodes, DISTRIBUTIONS, weight, basic, factor, old, row_of(out, nodes, d));
    else
      extend_row(nodes, DISTRIBUTION_G + 1, weight, basic, factor, old, row_of(out, nodes, d));
  }
}

void transverse_set_implied(const Boltzmann *b, int nodes, Flow s, vec *rows) {
  extend(b, nodes, s, 1, rows, splat(0), NULL, rows);
}

void transverse_add_implied(const Boltzmann *b, int nodes, Flow s, double sign, vec *rows) {
  extend(b, nodes, s, sign, rows, splat(1), rows, rows);
}

void transverse_carry_rest(const Boltzmann *b, int nodes, Flow s, vec factor, vec *old_basic,
                           const vec *old, vec *out) {
  for (int r = 0; r < b->basic * nodes; r++) old_basic[r] = mul_add(-factor, old_basic[r], out[r]);
  extend(b, nodes, s, 1, old_basic, factor, old, out);
}
