/* An explicit step of diffusion is stable only for nu dt / dx^2 < 1/2. So a fluid cell carries its
 * stresses and heat flux d, and they relax to the values N of Navier-Stokes and Fourier,
 *   d <- d + pace (N - d),
 * as in the law of Cattaneo, Atti Sem. Mat. Fis. Univ. Modena 3 (1948) 83. The pace is 1 wherever
 * that is stable. On narrower cells it is as fast as the time step allows, so that d follows N
 * within a collision time or less. A steady flow has d = N at any pace. */
#include "scheme/kernels/navier_stokes.h"

#include "scheme/kernels/smooth_flux.h"
#include "scheme/slip_wall.h"

SIMD_INLINE void find_deviations(Slab *slab, bool tangential) {
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const Flow s = load_flow(slab, i, tangential);
    const vec h = load(slab->field[FIELD_H] + i);
    Deviation d = deviation_of_flux(s, load_moments(slab->field + FIELD_G_FLUX, i, tangential));
    if (any(above(h, 0))) d = deviation_times(d, choose(above(h, 0), 1 / h, 1));
    store(slab->work[WORK_PRESSURE] + i, s.density * s.theta);
    store(slab->work[WORK_STRESS] + i, d.stress);
    store(slab->work[WORK_HEAT_FLUX] + i, d.heat_flux);
    if (tangential) store(slab->work[WORK_SHEAR_STRESS] + i, d.shear_stress);
  }
}

void find_viscous_primitives(Slab *slab, Step step) {
  find_primitives(slab, step);
  fill_viscosity(slab);
  SPECIALISED(slab, find_deviations, slab);
}

typedef struct {
  Slab *slab;
  Step step;
  Gas gas;
  double ratio, inverse_dx; /* dt / dx and 1 / dx */
  double gamma, diffusivity_factor;
  bool tangential;
} FluidPass;

SIMD_INLINE vec face_mean(const double *values, int i) {
  return 0.5 * (load(values + i) + load(values + i + 1));
}

/* As per_cell_width, for the distance between the cells beside the faces i, i + 1, ... */
SIMD_INLINE vec per_face_width(const Slab *slab, int i, double per_step) {
  return slab->inverse_stretch ? per_step * face_mean(slab->inverse_stretch, i) : splat(per_step);
}

SIMD_INLINE Stencils stencils_at(const FluidPass *pass, int i) {
  const Slab *slab = pass->slab;
  return (Stencils){stencil_at(slab->field[FIELD_STATE + MASS], i),
                    stencil_at(slab->work[WORK_VELOCITY], i),
                    stencil_at(slab->work[WORK_PRESSURE], i),
                    pass->tangential ? stencil_at(slab->work[WORK_TANGENTIAL_VELOCITY], i)
                                     : (Stencil){.mean = splat(0)}};
}

/* 1 / (rho c) at the faces. All else at a face waits for this root, so it is taken a block ahead.
 */
SIMD_INLINE vec admittance_at(const FluidPass *pass, int i) {
  const Slab *slab = pass->slab;
  return 1 / vsqrt(pass->gamma * face_mean(slab->work[WORK_PRESSURE], i) *
                   face_mean(slab->field[FIELD_STATE + MASS], i));
}

SIMD_INLINE Waves waves_at(const FluidPass *pass, int i, const Stencils *s, vec admittance) {
  const vec density = s->density.mean, gamma_pressure = pass->gamma * s->pressure.mean;
  const vec impedance = gamma_pressure * density * admittance;
  const vec volume = gamma_pressure * admittance * admittance;
  return (Waves){density,
                 volume,
                 s->velocity.mean,
                 gamma_pressure,
                 gamma_pressure * admittance,
                 impedance,
                 admittance,
                 per_face_width(pass->slab, i, pass->ratio)};
}

/* N at the faces, and how fast the cells beside them relax to it. */
typedef struct {
  Deviation target;
  vec pace;
} Relaxation;

/* The differences of u, w and theta across the faces, and the viscosity over dx there. */
typedef struct {
  vec u, w, theta, mu_by_dx;
} Gradients;

/* Half a step ahead, by Euler's equations and their derivatives along x:
 *   -d(u_x)/dt     = u u_xx + p_xx / rho + u_x^2 - rho_x p_x / rho^2,
 *   -d(w_x)/dt     = u w_xx + u_x w_x,
 *   -d(theta_x)/dt = u theta_xx + (gamma - 1) theta u_xx + gamma u_x theta_x,
 *   -d(ln mu)/dt   = omega (u theta_x / theta + (gamma - 1) u_x). */
SIMD_INLINE Gradients gradients_ahead(const FluidPass *pass, int i, Waves a, const Stencils *s) {
  const Slab *slab = pass->slab;
  const Stencil theta = stencil_at(slab->work[WORK_THETA], i);
  const vec half = -0.5 * a.ratio, du = s->velocity.d1, dw = s->tangential_velocity.d1;
  const FaceState rate = rate_of(a, DIFFERENCES(*s, d2));
  const vec u_rate = rate.velocity + du * du - a.volume * a.volume * s->density.d1 * s->pressure.d1;
  const vec theta_rate =
      mul_add(a.velocity, theta.d2, (pass->gamma - 1) * theta.mean * s->velocity.d2) +
      pass->gamma * du * theta.d1;
  const vec per_c = a.density * a.admittance, per_theta = pass->gamma * per_c * per_c;
  const vec cooling = mul_add(a.velocity * per_theta, theta.d1, (pass->gamma - 1) * du);
  const vec mu = face_mean(slab->work[WORK_VISCOSITY], i) *
                 clamp(mul_add(half * pass->gas.viscosity_exponent, cooling, splat(1)), 0.5, 2);
  return (Gradients){
      mul_add(half, u_rate, du), mul_add(half, mul_add(du, dw, rate.tangential_velocity), dw),
      mul_add(half, theta_rate, theta.d1), mu * per_face_width(slab, i, pass->inverse_dx)};
}

/* The diffusion number pace nu dt / dx^2 stays below 0.8 of its limit, (1 - Courant number) / 2. */
SIMD_INLINE Relaxation relaxation_at(const FluidPass *pass, int i, Waves a, const Stencils *s) {
  const Gradients g = gradients_ahead(pass, i, a, s);
  const Deviation target = navier_stokes_deviation(&pass->gas, g.mu_by_dx, g.u, g.w, g.theta);
  const vec courant = a.ratio * (vabs(a.velocity) + a.sound_speed);
  const vec thinner = mul_add(-0.5, vabs(s->density.d1), a.density);
  const vec allowed = 0.4 * vmax(1 - courant, 0.05) * thinner;
  const vec wanted = pass->diffusivity_factor * g.mu_by_dx * a.ratio;
  return (Relaxation){target, any(above(wanted, allowed)) ? vmin(allowed / wanted, 1) : splat(1)};
}

SIMD_INLINE Deviation deviation_towards(Deviation from, vec share, Deviation to) {
  return (Deviation){mul_add(share, to.stress - from.stress, from.stress),
                     mul_add(share, to.shear_stress - from.shear_stress, from.shear_stress),
                     mul_add(share, to.heat_flux - from.heat_flux, from.heat_flux)};
}

/* Euler's flux, of smooth_flux.h or at a jump of euler.h, plus that of stress and heat flux. */
SIMD_INLINE Moments fluid_flux(const FluidPass *pass, int i, Waves a, const Stencils *s,
                               Relaxation relaxation) {
  const Deviation left = load_deviation(pass->slab, i, pass->tangential);
  const Deviation right = load_deviation(pass->slab, i + 1, pass->tangential);
  const Deviation mean = deviation_towards(left, splat(0.5), right);
  const Deviation d = deviation_towards(mean, relaxation.pace, relaxation.target);
  FaceState face = smooth_face_state(a, s);
  /* Stress and conduction act in the first half of the step too. */
  const vec half = -0.5 * a.ratio * relaxation.pace;
  face.velocity = mul_add(half * a.volume, right.stress - left.stress, face.velocity);
  face.tangential_velocity =
      mul_add(half * a.volume, right.shear_stress - left.shear_stress, face.tangential_velocity);
  face.pressure =
      mul_add(half * (pass->gamma - 1), right.heat_flux - left.heat_flux, face.pressure);

  Moments flux = euler_flux(face_moments(face, 0.5 * gas_dof(&pass->gas), pass->tangential),
                            face.velocity, face.pressure);
  Flow carrier = {.velocity = face.velocity, .tangential_velocity = face.tangential_velocity};
  const vec smooth = smoothness_of_stencils(a, s, pass->tangential);
  if (!all(equal(smooth, 1))) {
    const mask rough = above(1, smooth);
    const Moments limited = shock_capturing_flux(pass->slab, pass->step, i);
    flux = moments_choose(rough, moments_plus(limited, smooth, moments_minus(flux, limited)), flux);
  }
  return moments_plus(flux, splat(1), flux_of_deviation(carrier, d));
}

/* In the fluid model, lets a diffuse wall set the shear stress and heat flux at its face. */
static void meet_slip_walls(Slab *slab, int i, Relaxation *relaxation, Moments *flux) {
  for (Side side = LEFT; side < SIDES; side++) {
    const int lane = slab_end_face(slab, side) - i;
    if (lane < 0 || lane >= LANES || !boundary_is_diffuse(slab, side)) continue;
    const SlipFlow gas = slip_wall_flow(slab, side);
    relaxation->target.shear_stress[lane] = gas.shear_stress;
    relaxation->target.heat_flux[lane] = gas.heat_flux;
    slab->wall_flux[side] =
        (Conserved){{0, flux->of[MOMENTUM][lane],
                     gas.heat_flux + gas.shear_stress * gas.tangential_velocity, gas.shear_stress}};
  }
}

/* Each cell relaxes to the targets of its two faces. `behind` is that of the last LANES faces. */
SIMD_INLINE void relax_cells(const FluidPass *pass, int i, Relaxation behind, Relaxation right) {
  Slab *slab = pass->slab;
  const Deviation *a = &behind.target, *b = &right.target;
  const Relaxation left = {{shifted(a->stress, b->stress, LANES - 1),
                            shifted(a->shear_stress, b->shear_stress, LANES - 1),
                            shifted(a->heat_flux, b->heat_flux, LANES - 1)},
                           shifted(behind.pace, right.pace, LANES - 1)};
  const Deviation old = load_deviation(slab, i, pass->tangential);
  const Deviation d = deviation_towards(deviation_towards(old, left.pace, left.target), splat(0.5),
                                        deviation_towards(old, right.pace, right.target));
  Moments flux = flux_of_deviation(load_flow(slab, i, pass->tangential), d);
  if (has_ghost_lanes(slab, i))
    flux = moments_choose(is_own(slab, i), flux,
                          load_moments(slab->field + FIELD_G_FLUX, i, pass->tangential));
  store_moments(slab->field + FIELD_G_FLUX, i, pass->tangential, flux);
}

SIMD_INLINE void blend(Slab *slab, Step step, bool tangential) {
  const Problem *problem = slab->problem;
  const double dx = mesh_step(&problem->mesh), gamma = gas_gamma(&problem->gas);
  const FluidPass pass = {slab,
                          step,
                          problem->gas,
                          step.dt / dx,
                          1 / dx,
                          gamma,
                          gas_diffusivity_factor(&problem->gas),
                          tangential};
  const bool slips =
      problem->model == MODEL_FLUID && problem_has_boundary(problem, BOUNDARY_DIFFUSE);
  double *const *fluxes = slab->field + FIELD_FLUX;
  Relaxation behind = {0};
  vec admittance_ahead = admittance_at(&pass, 0);
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const vec weight = kinetic_weight(slab, i), admittance = admittance_ahead;
    if (i + LANES < slab_span(slab)) admittance_ahead = admittance_at(&pass, i + LANES);
    const mask kinetic = equal(weight, 1);
    Relaxation relaxation = {0};
    if (!all(kinetic)) {
      const Stencils stencils = stencils_at(&pass, i);
      const Waves waves = waves_at(&pass, i, &stencils, admittance);
      relaxation = relaxation_at(&pass, i, waves, &stencils);
      Moments flux = fluid_flux(&pass, i, waves, &stencils, relaxation);
      if (slips) meet_slip_walls(slab, i, &relaxation, &flux);
      if (any(above(weight, 0))) {
        flux = blended_flux(weight, load_moments(fluxes, i, tangential), flux);
        relaxation.pace = choose(kinetic, 0, relaxation.pace);
      }
      store_moments(fluxes, i, tangential, flux);
    }
    relax_cells(&pass, i, behind, relaxation);
    behind = relaxation;
  }
}

void blend_viscous_fluxes(Slab *slab, Step step) { SPECIALISED(slab, blend, slab, step); }

/* Relaxation lags N by about nu dt^2 / (0.4 dx^2). The step is shortened to keep the pace at 1, but
 * no further than to this many thermal speeds, which leaves a lag under 1% of nu / theta. */
static const double DIFFUSION_SPEED_MAX = 20;

Limits fastest_viscous_signal(Slab *slab) {
  const Gas gas = slab->problem->gas;
  const double per_step = gas_diffusivity_factor(&gas) / (0.3 * mesh_step(&slab->problem->mesh));
  vec fastest = splat(fastest_signal(slab).signal_speed);
  for (int i = 0; i < slab_span(slab); i += LANES) {
    const Flow s = present_flow(slab, i);
    const vec explicit_speed =
        per_cell_width(slab, i, per_step) * viscosity(&gas, s.theta) / s.density;
    const vec speed = vabs(s.velocity) + vmin(explicit_speed, DIFFUSION_SPEED_MAX * vsqrt(s.theta));
    fastest = vmax(speed, fastest);
  }
  return (Limits){largest_lane(fastest), 1};
}
