/* One point of each cell in a block, as vectors; and the moments of the gas there. */
#ifndef MMPAR_SCHEME_STEADY_KERNELS_POINTS_H
#define MMPAR_SCHEME_STEADY_KERNELS_POINTS_H

#include "physics/flow.h"
#include "scheme/steady/sweep.h"

typedef struct {
  Flow flow;
  Deviation deviation;
  vec tangential_stress; /* P_yy - p */
} Points;

static inline int cell_of_lane(const Sweep *sweep, int block, int lane) {
  const int cell = block * LANES + lane;
  return cell < sweep->cells ? cell : sweep->cells - 1;
}

static inline Points points_load(const Sweep *sweep, const SteadyState *state, int block, int k) {
  vec of[UNKNOWNS] = {0};
  for (int lane = 0; lane < LANES; lane++) {
    const Point *point = &state->point[POINTS * cell_of_lane(sweep, block, lane) + k];
    for (int n = 0; n < UNKNOWNS; n++) of[n][lane] = point->of[n];
  }
  const vec density = vexp(of[LOG_DENSITY]);
  return (Points){{density, of[MASS_FLUX] / density, vexp(of[LOG_THETA]), of[TANGENTIAL_VELOCITY]},
                  {of[STRESS], of[SHEAR_STRESS], of[HEAT_FLUX], of[TANGENTIAL_HEAT_FLUX]},
                  of[TANGENTIAL_STRESS]};
}

/* The set of distributions at point k of a block, in one of the sweep's arrays. */
static inline vec *set_at(const Sweep *sweep, double *array, int block, int k) {
  return (vec *)array + ((ptrdiff_t)block * POINTS + k) * sweep->rows;
}

/* Adds `factor` times the distribution `from` of f to the source of `to`, at all points. */
static inline void add_to_source(Sweep *sweep, double factor, int from, int to) {
  if (factor == 0) return;
  const ptrdiff_t nodes = sweep->problem->grid.nodes;
  for (int p = 0; p < POINTS * sweep->blocks; p++) {
    const vec *f = set_at(sweep, sweep->f, p / POINTS, p % POINTS) + from * nodes;
    vec *source = set_at(sweep, sweep->source, p / POINTS, p % POINTS) + to * nodes;
    for (int j = 0; j < nodes; j++) source[j] = mul_add(factor, f[j], source[j]);
  }
}

/* For an observer who moves at (u, w), a molecule has the velocity c = v - u along x, the velocity
 * eta = v_y - w along y, and the energy epsilon beside c^2/2. These are what the molecules of one
 * node hold. */
typedef struct {
  vec mass, epsilon, eta;
} NodeContent;

/* `f` points at that node of the first distribution. */
SIMD_INLINE NodeContent node_content(const Sweep *sweep, const vec *f, vec w) {
  vec mass = {0}, energy = {0}, momentum = {0};
  for (int d = 0; d < sweep->distributions.count; d++, f += sweep->problem->grid.nodes) {
    const Distribution *entry = &sweep->distributions.entry[d];
    mass = mul_add(entry->mass, *f, mass);
    energy = mul_add(entry->other_energy, *f, energy);
    momentum = mul_add(entry->tangential_momentum, *f, momentum);
  }
  return (NodeContent){mass, energy - w * (momentum - 0.5 * w * mass), momentum - w * mass};
}

/* The sums over the nodes of c^k times each of those. */
typedef struct {
  vec mass[4], epsilon[2], eta[2];
} CentralMoments;

typedef struct {
  vec of[MOMENTS];
} RawMoments;

/* The same gas, for an observer who sees the first one move at (u, w). */
static inline RawMoments raw_moments(const CentralMoments *c, vec u, vec w) {
  const vec *n = c->mass;
  const vec first = n[1] + u * n[0], second = n[2] + u * (n[1] + first);
  const vec third = n[3] + u * (3 * n[2] + u * (2 * n[1] + first));
  const vec eta_flux = c->eta[1] + u * c->eta[0];
  const vec other = c->epsilon[0] + w * (c->eta[0] + 0.5 * w * n[0]);
  const vec other_flux = c->epsilon[1] + u * c->epsilon[0] + w * (eta_flux + 0.5 * w * first);
  return (RawMoments){{[MASS] = n[0],
                       [MOMENTUM] = first,
                       [ENERGY] = 0.5 * second + other,
                       [TANGENTIAL] = c->eta[0] + w * n[0],
                       [MOMENTUM_FLUX] = second,
                       [TANGENTIAL_FLUX] = eta_flux + w * first,
                       [ENERGY_FLUX] = 0.5 * third + other_flux,
                       [THIRD_MOMENT] = third}};
}

#endif
