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

/* Three waves, the middle one a contact, which therefore stays sharp. */
SIMD_INLINE Amounts hllc_flux(Euler e, int i, Edge l, Edge r) {
  const WaveSpeeds speeds = wave_speeds(e.slab, i, e.root_gamma, l.velocity, r.velocity);
  const vec slowest = speeds.left, fastest = speeds.right;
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

SIMD_INLINE void blend(Slab *slab, Step step, bool tangential) {
  const Gas *gas = &slab->problem->gas;
  const Euler e = {slab,
                   step.dt / mesh_step(&slab->problem->mesh),
                   gas_gamma(gas),
                   sqrt(gas_gamma(gas)),
                   0.5 * gas_dof(gas),
                   tangential};
  double *const *fluxes = slab->work + WORK_FLUX;
  Edge behind = {0}; /* the right edges of the last cells predicted */
  bool have_behind = false;
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec weight = kinetic_weight(slab, i);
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
    store_amounts(fluxes, i, tangential, flux);
  }
}

void blend_fluxes(Slab *slab, Step step) { SPECIALISED(slab, blend, slab, step); }
