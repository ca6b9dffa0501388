/* The MUSCL-Hancock scheme with the HLLC flux. "Toro" is E. F. Toro, Riemann Solvers and Numerical
 * Methods for Fluid Dynamics, 3rd edition (2009). */
#include "scheme/kernels/euler.h"

#include "scheme/kernels/limiter.h"

typedef struct {
  const Slab *slab;
  double ratio; /* dt / dx */
  double gamma, root_gamma, half_dof;
  bool tangential;
} Euler;

typedef struct {
  FaceState left, right;
} FaceStates;

SIMD_INLINE FaceState cell_value(Euler e, int i) {
  const Flow s = load_flow(e.slab, i, e.tangential);
  return (FaceState){s.density, s.velocity, s.density * s.theta, s.tangential_velocity};
}

/* Half of the monotonised central slope (van Leer, J. Comput. Phys. 23 (1977) 276). */
SIMD_INLINE vec half_slope(vec behind, vec here, vec ahead, vec size) {
  return limited(0.25 * (ahead - behind), here - behind, ahead - here, LIMITER_TOLERANCE * size);
}

/* The states at both faces of the cells i, i + 1, ... half a step ahead: MUSCL-Hancock (Toro,
 * section 14.4) in primitive variables. A cell that would lose its mass or heat keeps no slope. */
SIMD_INLINE FaceStates predict_faces(Euler e, int i) {
  const FaceState a = cell_value(e, i - 1), s = cell_value(e, i), b = cell_value(e, i + 1);
  const vec speed = load(e.slab->work[WORK_THERMAL_SPEED] + i), u = s.velocity;
  FaceState d = {half_slope(a.density, s.density, b.density, s.density),
                 half_slope(a.velocity, u, b.velocity, speed),
                 half_slope(a.pressure, s.pressure, b.pressure, s.pressure), splat(0)};
  if (e.tangential)
    d.tangential_velocity =
        half_slope(a.tangential_velocity, s.tangential_velocity, b.tangential_velocity, speed);
  /* -d(rho, u, p, w)/dt = (u rho_x + rho u_x, u u_x + p_x / rho, u p_x + gamma p u_x, u w_x) */
  const FaceState rate = {
      mul_add(u, d.density, s.density * d.velocity), mul_add(u, d.velocity, d.pressure / s.density),
      mul_add(u, d.pressure, e.gamma * s.pressure * d.velocity), u * d.tangential_velocity};
  const vec ratio = per_cell_width(e.slab, i, e.ratio);
  FaceState middle = state_plus(s, -ratio, rate);
  const mask positive =
      above(middle.density, vabs(d.density)) & above(middle.pressure, vabs(d.pressure));
  const vec trusted = choose(positive, 1, 0);
  if (!all(positive)) middle = state_plus(s, -ratio * trusted, rate);
  return (FaceStates){state_plus(middle, -trusted, d), state_plus(middle, trusted, d)};
}

/* HLLC (Toro, Spruce and Speares, Shock Waves 4 (1994) 25; Toro, section 10.4). It has three waves,
 * S_L, S_* and S_R. The middle one is a contact, which therefore stays sharp. K is the side of the
 * contact on which the face lies, and m_K = rho_K (S_K - u_K) the mass flux through that wave. */
SIMD_INLINE Moments hllc_flux(Euler e, int i, FaceState l, FaceState r) {
  const WaveSpeeds speeds = wave_speeds(e.slab, i, e.root_gamma, l.velocity, r.velocity);
  const vec s_l = speeds.left, s_r = speeds.right;
  const vec m_l = l.density * (s_l - l.velocity), m_r = r.density * (s_r - r.velocity);
  /* Toro (10.37) */
  const vec s_star =
      l.velocity + (r.pressure - l.pressure - m_r * (r.velocity - l.velocity)) / (m_l - m_r);
  const mask from_left = above(s_star, 0);
  const FaceState k = {choose(from_left, l.density, r.density),
                       choose(from_left, l.velocity, r.velocity),
                       choose(from_left, l.pressure, r.pressure),
                       choose(from_left, l.tangential_velocity, r.tangential_velocity)};
  const vec s_k = choose(from_left, s_l, s_r), m_k = choose(from_left, m_l, m_r);
  const Moments u_k = face_moments(k, e.half_dof, e.tangential);
  /* Toro (10.39), rearranged: U_*K - U_K = (S_* - u_K) / (S_K - S_*) * jump */
  const Moments jump = {{u_k.of[MASS], u_k.of[MASS] * s_k,
                         mul_add(m_k, s_star, u_k.of[ENERGY] + k.pressure), u_k.of[TANGENTIAL]}};
  /* Toro (10.38): F_*K = F_K + S_K (U_*K - U_K). In supersonic flow the face keeps F_K. */
  const vec s_k_or_zero = choose(from_left, vmin(s_l, 0), vmax(s_r, 0));
  return moments_plus(euler_flux(u_k, k.velocity, k.pressure),
                      s_k_or_zero * (s_star - k.velocity) / (s_k - s_star), jump);
}

SIMD_INLINE Euler euler_for(const Slab *slab, Step step, bool tangential) {
  const Gas *gas = &slab->problem->gas;
  return (Euler){slab,
                 step.dt / mesh_step(&slab->problem->mesh),
                 gas_gamma(gas),
                 sqrt(gas_gamma(gas)),
                 0.5 * gas_dof(gas),
                 tangential};
}

SIMD_INLINE Moments flux_alone(const Slab *slab, Step step, int i, bool tangential) {
  const Euler e = euler_for(slab, step, tangential);
  return hllc_flux(e, i, predict_faces(e, i).right, predict_faces(e, i + 1).left);
}

Moments shock_capturing_flux(const Slab *slab, Step step, int i) {
  return SPECIALISED(slab, flux_alone, slab, step, i);
}

SIMD_INLINE void blend(Slab *slab, Step step, bool tangential) {
  const Euler e = euler_for(slab, step, tangential);
  double *const *fluxes = slab->field + FIELD_FLUX;
  FaceState behind = {0}; /* the states at the right faces of the last cells predicted */
  bool have_behind = false;
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec weight = kinetic_weight(slab, i);
    const mask kinetic = equal(weight, 1);
    Moments flux = load_moments(fluxes, i, tangential);
    if (!all(kinetic)) {
      if (!have_behind) behind = predict_faces(e, i + 1 - LANES).right;
      const FaceStates ahead = predict_faces(e, i + 1);
      const FaceState *a = &behind, *b = &ahead.right;
      const FaceState left = {shifted(a->density, b->density, LANES - 1),
                              shifted(a->velocity, b->velocity, LANES - 1),
                              shifted(a->pressure, b->pressure, LANES - 1),
                              shifted(a->tangential_velocity, b->tangential_velocity, LANES - 1)};
      flux = blended_flux(weight, flux, hllc_flux(e, i, left, ahead.left));
      behind = ahead.right;
    }
    have_behind = !all(kinetic);
    store_moments(fluxes, i, tangential, flux);
  }
}

void blend_fluxes(Slab *slab, Step step) { SPECIALISED(slab, blend, slab, step); }
