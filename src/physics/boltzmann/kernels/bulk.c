#include "physics/boltzmann/kernels/bulk.h"

#include "physics/boltzmann/kernels/transverse.h"
#include "physics/distributions.h"

/* The least theta of a bulk, over that of the gas. */
static const double COLDEST = 0.02;

/* The floor on the exponent keeps exp off its slow path for underflow. */
static vec gaussian(vec xi) { return vexp(vmax(-0.5 * xi * xi, -300)); }

static int distribution_of(const Boltzmann *b, int y, int z) {
  int d = 0;
  while (b->moment[d].y != y || b->moment[d].z != z) d++;
  return d;
}

/* Sums over the nodes, through the window exp(-xi^2 / 2), in the gas's units. If f is a mixture of
 * Maxwellians, the entries k weight each with its theta^k. */
typedef struct {
  vec mass[4], xi[2], xi2[2], eta[2];
} Windowed;

/* Those of E are known: the window halves its variance. */
static Windowed windowed_moments(const Boltzmann *b, const VelocityGrid *grid,
                                 const KineticGas *gas) {
  const Flow s = gas->flow;
  const ptrdiff_t nodes = grid->nodes;
  const vec scale = 1 / vsqrt(s.theta), per_theta = scale * scale;
  const vec *g = gas->g, *z4 = g + distribution_of(b, 0, 4) * nodes;
  const vec *z6 = g + distribution_of(b, 0, 6) * nodes;
  const vec of_e = splat(M_SQRT1_2); /* the mass of E through the window */
  Windowed sum = {{of_e, of_e, of_e, of_e}, .xi2 = {0.5 * of_e, 0.5 * of_e}};
  for (int j = 0; j < nodes; j++) {
    const vec xi = (grid->v[j] - s.velocity) * scale;
    const vec window = gas->weight / s.density * gaussian(xi);
    vec z2 = g[DISTRIBUTION_G * nodes + j];
    if (b->tangential) z2 = 2 * z2 - g[DISTRIBUTION_P * nodes + j];
    const vec mass[4] = {g[j], per_theta * z2, per_theta * per_theta * z4[j] / 3,
                         per_theta * per_theta * per_theta * z6[j] / 15};
    for (int k = 0; k < 4; k++) sum.mass[k] = mul_add(window, mass[k], sum.mass[k]);
    for (int k = 0; k < 2; k++) {
      sum.xi[k] = mul_add(window * xi, mass[k], sum.xi[k]);
      sum.xi2[k] = mul_add(window * xi * xi, mass[k], sum.xi2[k]);
    }
    if (!b->tangential) continue;
    const vec y_z2 = 2 * g[DISTRIBUTION_Q * nodes + j] - g[distribution_of(b, 3, 0) * nodes + j];
    const vec y[2] = {g[DISTRIBUTION_H * nodes + j], per_theta * y_z2};
    for (int k = 0; k < 2; k++)
      sum.eta[k] = mul_add(window * scale, y[k] - s.tangential_velocity * mass[k], sum.eta[k]);
  }
  return sum;
}

/* The window removes fast molecules along x. Those that are fast across it have about the theta
 * `hot`, and the weight hot - theta removes them. The bulk is the Maxwellian that has the remaining
 * moments through the same window. The bounds act only where f is nothing like such a mixture. */
static Flow fit_bulk(const Windowed *w) {
  vec m[4] = {vmax(w->mass[0], COLDEST)};
  m[1] = vmax(w->mass[1], COLDEST * m[0]);
  for (int k = 2; k < 4; k++) m[k] = vmax(w->mass[k], m[k - 1] * m[k - 1] / m[k - 2]); /* Schwarz */
  const vec mean_theta = m[1] / m[0], hot = m[3] / m[2] + 2 * mean_theta;
  const vec weighted = hot * m[0] - m[1], inverse = 1 / weighted;
  const vec across = clamp((hot * m[1] - m[2]) * inverse, COLDEST, mean_theta);
  const vec mean = clamp((hot * w->xi[0] - w->xi[1]) * inverse, -1, 1);
  const vec variance = clamp((hot * w->xi2[0] - w->xi2[1]) * inverse - mean * mean, COLDEST, 0.7);
  /* The window turns a variance t along x into t / (1 + t), and a mean u into u / (1 + t). */
  const vec along = variance / (1 - variance), velocity = mean * (1 + along);
  const vec density = weighted / (hot - across) * vsqrt(1 + along) * vexp(0.5 * mean * velocity);
  const vec sliding = (hot * w->eta[0] - w->eta[1]) * inverse;
  return (Flow){clamp(density, 0, 1), velocity, (along + 2 * across) * (1.0 / 3),
                clamp(sliding, -2, 2)};
}

/* The tail has the mass and the energy that the bulk lacks. */
static vec tail_rate(const Boltzmann *b, Flow bulk) {
  const vec mass = vmax(1 - bulk.density, 1e-30);
  const vec drift =
      bulk.velocity * bulk.velocity + bulk.tangential_velocity * bulk.tangential_velocity;
  const vec energy = vmax(3 + drift - 3 * bulk.density * bulk.theta, 0) + 3 * mass * bulk.theta;
  return b->cross_section * mass * vexp(b->exponent * vlog(energy / mass));
}

/* In a basis with theta = 1, the mean of He_n over a Gaussian is its moment with the variance less
 * 1. */
static void hermite_form(const Boltzmann *b, vec mean, vec variance, vec *out) {
  vec along_y[POWERS], along_z[POWERS];
  gaussian_moments(b->order, mean, variance - 1, along_y);
  gaussian_moments(b->order, splat(0), variance - 1, along_z);
  for (int d = 0; d < b->distributions; d++)
    out[d] = b->moment[d].norm * along_y[b->moment[d].y] * along_z[b->moment[d].z];
}

void bulk_prepare(const Boltzmann *b, const VelocityGrid *grid, const KineticGas *gas, Bulk *bulk) {
  const Windowed windowed = windowed_moments(b, grid, gas);
  const Flow s = fit_bulk(&windowed);
  const vec theta = 1 / gas->widening; /* of the gas, in the basis */
  bulk->share = 1 - (theta * theta) * (theta * theta);
  bulk->flow = s;
  bulk->tail_rate = tail_rate(b, s);
  hermite_form(b, s.tangential_velocity * vsqrt(theta), s.theta * theta, bulk->of_bulk);
  hermite_form(b, splat(0), theta, bulk->of_equilibrium);
}

BulkAtNode bulk_at_node(const Bulk *bulk, vec xi, vec width) {
  const Flow s = bulk->flow;
  const vec unit = bulk->share * width * (1 / sqrt(2 * M_PI)), scale = 1 / vsqrt(s.theta);
  return (BulkAtNode){unit * s.density * scale * gaussian((xi - s.velocity) * scale),
                      unit * gaussian(xi)};
}
