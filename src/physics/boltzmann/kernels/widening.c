#include "physics/boltzmann/kernels/widening.h"

/* The series needs a half of the tail's theta. More resolves the bulk of the gas less. */
static const double TAIL_SHARE = 0.6;

static vec power_of(vec x, int n) {
  vec product = splat(1);
  for (; n > 0; n /= 2, x *= x)
    if (n % 2) product *= x;
  return product;
}

/* The theta of the Maxwellian whose moment of degree 2n exceeds that of E by `excess`. Both are in
 * units of the gas's density and theta. */
static vec theta_of_moment(vec excess, int n) {
  double maxwellian = 1;
  for (int k = 1; k < 2 * n; k += 2) maxwellian *= k;
  return vexp(vlog(1 + excess * (1 / maxwellian)) * (1.0 / n));
}

/* The moment of |g| of degree 2n in (v - u) / sqrt(theta). */
static vec axial_moment(const VelocityGrid *grid, Flow s, const vec *g, int n) {
  const vec inverse_theta = 1 / s.theta;
  vec moment = splat(0);
  for (int j = 0; j < grid->nodes; j++) {
    const vec c = grid->v[j] - s.velocity;
    moment = mul_add(vabs(g[j]), power_of(c * c * inverse_theta, n), moment);
  }
  return moment;
}

/* That of g in (v_y - w) / sqrt(theta), by the binomial theorem. */
static vec tangential_moment(const Boltzmann *b, int nodes, Flow s, const vec *g, int n) {
  const int degree = 2 * n;
  vec moment = splat(0);
  for (int d = 0; d < b->distributions; d++) {
    const int y = b->moment[d].y;
    if (b->moment[d].z != 0 || y > degree) continue;
    vec sum = splat(0);
    for (int j = 0; j < nodes; j++) sum += g[d * nodes + j];
    moment += b->binomial[degree][y] * sum * power_of(-s.tangential_velocity, degree - y);
  }
  return moment / power_of(s.theta, n);
}

/* That of g in v_z / sqrt(theta), whose degree is the order. It is the last distribution. */
static vec last_moment(const Boltzmann *b, int nodes, Flow s, const vec *g) {
  vec moment = splat(0);
  for (int j = 0; j < nodes; j++) moment += vabs(g[(b->distributions - 1) * nodes + j]);
  return moment / power_of(s.theta, b->order / 2);
}

vec widening_for(const Boltzmann *b, const VelocityGrid *grid, Flow s, vec weight, const vec *g) {
  const vec share = weight / s.density;
  const vec along = theta_of_moment(share * axial_moment(grid, s, g, b->order), b->order);
  vec moment = last_moment(b, grid->nodes, s, g);
  if (b->tangential)
    moment = vmax(moment, vabs(tangential_moment(b, grid->nodes, s, g, b->order / 2)));
  const vec across = theta_of_moment(share * moment, b->order / 2);
  return vmax(TAIL_SHARE * vmax(along, across), 1);
}
