#include "scheme/kernels/euler.h"

#include "scheme/kernels/limiter.h"

typedef struct {
  const Slab *slab;
  double ratio; /* dt / dx */
  double gamma, root_gamma, half_dof;
  bool tangential;
} Euler;

/* The gas at one side of a face. */
typedef struct {
  vec density, velocity, pressure, tangential_velocity;
} Edge;

typedef struct {
  Edge left, right;
} Edges;

SIMD_INLINE Edge cell_value(Euler e, int i) {
  const Flow s = load_flow(e.slab, i, e.tangential);
  return (Edge){s.density, s.velocity, s.density * s.theta, s.tangential_velocity};
}

/* Half of the monotonised central slope. */
SIMD_INLINE vec half_slope(vec behind, vec here, vec ahead, vec size) {
  return limited(0.25 * (ahead - behind), here - behind, ahead - here, LIMITER_TOLERANCE * size);
}

SIMD_INLINE Edge edge_plus(Edge a, vec factor, Edge b) {
  return (Edge){mul_add(factor, b.density, a.density), mul_add(factor, b.velocity, a.velocity),
                mul_add(factor, b.pressure, a.pressure),
                mul_add(factor, b.tangential_velocity, a.tangential_velocity)};
}

/* Both edges of the cells i, i + 1, ... half a step ahead. */
SIMD_INLINE Edges predict_edges(Euler e, int i) {
  const Edge a = cell_value(e, i - 1), s = cell_value(e, i), b = cell_value(e, i + 1);
  const vec speed = load(e.slab->work[WORK_THERMAL_SPEED] + i), u = s.velocity;
  Edge d = {half_slope(a.density, s.density, b.density, s.density),
            half_slope(a.velocity, u, b.velocity, speed),
            half_slope(a.pressure, s.pressure, b.pressure, s.pressure), splat(0)};
  if (e.tangential)
    d.tangential_velocity =
        half_slope(a.tangential_velocity, s.tangential_velocity, b.tangential_velocity, speed);
  const Edge rate = {
      mul_add(u, d.density, s.density * d.velocity), mul_add(u, d.velocity, d.pressure / s.density),
      mul_add(u, d.pressure, e.gamma * s.pressure * d.velocity), u * d.tangential_velocity};
  const vec ratio = per_cell_width(e.slab, i, e.ratio);
  Edge middle = edge_plus(s, -ratio, rate);
  const mask positive =
      above(middle.density, vabs(d.density)) & above(middle.pressure, vabs(d.pressure));
  const vec trusted = choose(positive, 1, 0);
  if (!all(positive)) middle = edge_plus(s, -ratio * trusted, rate);
  return (Edges){edge_plus(middle, -trusted, d), edge_plus(middle, trusted, d)};
}

SIMD_INLINE Amounts edge_amounts(Euler e, Edge s) {
  const vec u = s.velocity, w = s.tangential_velocity;
  const vec speed_squared = e.tangential ? mul_add(u, u, w * w) : u * u;
  const vec energy = mul_add(0.5 * s.density, speed_squared, e.half_dof * s.pressure);
  return (Amounts){{s.density, s.density * u, energy, s.density * w}};
}

/* Bounds on the speeds of the waves that leave the faces i, i + 1, ... */
SIMD_INLINE void wave_speeds(Euler e, int i, Edge l, Edge r, vec *slowest, vec *fastest) {
  const double *thermal_speed = e.slab->work[WORK_THERMAL_SPEED];
  const vec c = e.root_gamma * vmax(load(thermal_speed + i), load(thermal_speed + i + 1));
  *slowest = vmin(l.velocity, r.velocity) - c;
  *fastest = vmax(l.velocity, r.velocity) + c;
}

/* Three waves, the middle one a contact, which therefore stays sharp. */
SIMD_INLINE Amounts hllc_flux(Euler e, int i, Edge l, Edge r) {
  vec slowest, fastest;
  wave_speeds(e, i, l, r, &slowest, &fastest);
  const vec swept_l = l.density * (slowest - l.velocity);
  const vec swept_r = r.density * (fastest - r.velocity);
  const vec contact = l.velocity + (r.pressure - l.pressure - swept_r * (r.velocity - l.velocity)) /
                                       (swept_l - swept_r);
  /* The face lies on the upwind side of the contact, in the gas `s` or behind its wave. */
  const mask from_left = above(contact, 0);
  const Edge s = {choose(from_left, l.density, r.density),
                  choose(from_left, l.velocity, r.velocity),
                  choose(from_left, l.pressure, r.pressure),
                  choose(from_left, l.tangential_velocity, r.tangential_velocity)};
  const vec wave = choose(from_left, slowest, fastest), swept = choose(from_left, swept_l, swept_r);
  const vec passed = choose(from_left, vmin(slowest, 0), vmax(fastest, 0));
  const Amounts q = edge_amounts(e, s);
  /* q behind the wave, minus q = (contact - u) / (wave - contact) * jump */
  const Amounts jump = {{q.of[MASS], q.of[MASS] * wave,
                         mul_add(swept, contact, q.of[ENERGY] + s.pressure), q.of[TANGENTIAL]}};
  const vec strength = passed * (contact - s.velocity) / (wave - contact);
  return amounts_plus(euler_flux(q, s.velocity, s.pressure), strength, jump);
}

/* The cells on the two sides of a face. */
typedef struct {
  Edge value;
  Amounts state, flux;
  vec ratio; /* dt over the cell's width */
} Neighbour;

SIMD_INLINE Neighbour neighbour(Euler e, int i) {
  const Edge s = cell_value(e, i);
  const Amounts q = load_amounts(e.slab->field + FIELD_STATE, i, e.tangential);
  return (Neighbour){s, q, euler_flux(q, s.velocity, s.pressure),
                     per_cell_width(e.slab, i, e.ratio)};
}

/* A cell's new state is the sum of two parts, each of which feels one face only; the upstream part
 * is the larger. If all parts are physical, so are all cells. `outward` is 1 at a right face. */
SIMD_INLINE mask part_stays_physical(Neighbour cell, Amounts flux, double outward) {
  const vec share = 0.495 * (1 - outward * cell.ratio * cell.value.velocity);
  Amounts part = amounts_minus(flux, cell.flux);
  for (int k = 0; k < QUANTITIES; k++)
    part.of[k] = mul_add(share, cell.state.of[k], -outward * cell.ratio * part.of[k]);
  return is_physical(part);
}

SIMD_INLINE mask keeps_physical(Neighbour l, Neighbour r, Amounts flux) {
  return part_stays_physical(l, flux, 1) & part_stays_physical(r, flux, -1);
}

/* Across a face where the gas changes by under a tenth, the fluid flux cannot empty a cell. */
SIMD_INLINE mask is_rough(Euler e, int i) {
  const Flow l = load_flow(e.slab, i, e.tangential), r = load_flow(e.slab, i + 1, e.tangential);
  vec slip = vabs(r.velocity - l.velocity);
  if (e.tangential) slip += vabs(r.tangential_velocity - l.tangential_velocity);
  return above(vabs(r.density - l.density), 0.1 * l.density) |
         above(vmax(vabs(r.theta - l.theta), 10 * slip * slip), 0.1 * l.theta);
}

/* Moves the flux towards the first-order HLL flux, which keeps states physical, until it does. */
static Amounts retreat(Euler e, int i, Amounts flux) {
  const Neighbour l = neighbour(e, i), r = neighbour(e, i + 1);
  vec slowest, fastest;
  wave_speeds(e, i, l.value, r.value, &slowest, &fastest);
  slowest = vmin(slowest, 0);
  fastest = vmax(fastest, 0);
  const Amounts jump =
      amounts_plus(amounts_minus(l.flux, r.flux), fastest, amounts_minus(r.state, l.state));
  const Amounts safe = amounts_plus(l.flux, slowest / (fastest - slowest), jump);
  const Amounts excess = amounts_minus(flux, safe);
  enum { TRIES = 8 };
  for (int kept = TRIES - 1; kept >= 0; kept--)
    flux = amounts_choose(keeps_physical(l, r, flux), flux,
                          amounts_plus(safe, splat((double)kept / TRIES), excess));
  return flux;
}

/* Which of the faces i, i + 1, ... belong to an own cell or to the ghost cell next to one. */
static inline mask is_near_face(const Slab *slab, int i) {
  const vec index = counting_from(i);
  return above(index, HALO - 3.0) & above(slab_end(slab) + 1.0, index);
}

/* Fast molecules may carry more through a cold cell than it holds, so at a kinetic face the test of
 * parts would fail where nothing is wrong. Streaming keeps f positive, and with it the state. Only
 * where f had negative tails can a cell fail, and that is found by trying the step, as in Clain,
 * Diot and Loubere's MOOD (J. Comput. Phys. 230, 2011). Returns whether any cell failed. */
SIMD_INLINE bool mark_troubled_cells(Euler e) {
  const Slab *slab = e.slab;
  bool found = false;
  for (int block = 0, i = 0; block < slab->blocks; block++, i += LANES) {
    vec mark = splat(0);
    if (slab->block[block]) {
      const mask troubled = ~is_physical(advanced_state(slab, i, e.ratio, e.tangential)) &
                            is_near_face(slab, i) & is_near_face(slab, i - 1);
      found |= any(troubled);
      mark = choose(troubled, 1, 0);
    }
    store(slab->work[WORK_TROUBLED] + i, mark);
  }
  return found;
}

static void rescue_troubled_cells(Euler e) {
  double *const *fluxes = e.slab->work + WORK_FLUX;
  const double *troubled = e.slab->work[WORK_TROUBLED];
  for (int i = 0; i < slab_span(e.slab); i += LANES) {
    const mask limited = above(load(troubled + i) + load(troubled + i + 1), 0);
    if (!any(limited)) continue;
    const Amounts flux = load_amounts(fluxes, i, e.tangential);
    store_amounts(fluxes, i, e.tangential, amounts_choose(limited, retreat(e, i, flux), flux));
  }
}

SIMD_INLINE void blend(Slab *slab, Step step, bool tangential) {
  const Gas *gas = &slab->problem->gas;
  const Euler e = {slab,
                   step.dt / mesh_step(&slab->problem->mesh),
                   gas_gamma(gas),
                   sqrt(gas_gamma(gas)),
                   0.5 * gas_dof(gas),
                   tangential};
  const double *h = slab->field[FIELD_H];
  double *const *fluxes = slab->work + WORK_FLUX;
  Edge behind = {0}; /* the right edges of the last cells predicted */
  bool have_behind = false;
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec h_left = load(h + i), h_right = load(h + i + 1);
    const vec weight = choose(above(vmin(h_left, h_right), 0), 0.5 * (h_left + h_right), 0);
    const mask kinetic = equal(weight, 1);
    Amounts flux = load_amounts(fluxes, i, tangential);
    if (!all(kinetic)) {
      if (!have_behind) behind = predict_edges(e, i + 1 - LANES).right;
      const Edges ahead = predict_edges(e, i + 1);
      const Edge *a = &behind, *b = &ahead.right;
      const Edge left = {shifted(a->density, b->density, LANES - 1),
                         shifted(a->velocity, b->velocity, LANES - 1),
                         shifted(a->pressure, b->pressure, LANES - 1),
                         shifted(a->tangential_velocity, b->tangential_velocity, LANES - 1)};
      const Amounts fluid = hllc_flux(e, i, left, ahead.left);
      const Amounts mixed = amounts_plus(fluid, weight, amounts_minus(flux, fluid));
      flux = amounts_choose(above(weight, 0), amounts_choose(kinetic, flux, mixed), fluid);
      behind = ahead.right;
    }
    have_behind = !all(kinetic);
    const mask at_risk = ~kinetic & (above(weight, 0) | is_rough(e, i)) & is_near_face(slab, i);
    if (any(at_risk)) {
      const mask unsafe = at_risk & ~keeps_physical(neighbour(e, i), neighbour(e, i + 1), flux);
      if (any(unsafe)) flux = amounts_choose(unsafe, retreat(e, i, flux), flux);
    }
    store_amounts(fluxes, i, tangential, flux);
  }
  if (slab->open_blocks > 0 && mark_troubled_cells(e)) rescue_troubled_cells(e);
}

void blend_fluxes(Slab *slab, Step step) { SPECIALISED(slab, blend, slab, step); }
