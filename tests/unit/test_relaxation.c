/* Homogeneous relaxation: stress decays as exp(-t / tau) and heat flux as exp(-Pr t / tau). */
#include "tube.h"

typedef struct {
  double stress, shear_stress, heat_flux;
} Deviation;

static Deviation deviation_in(Tube *tube) {
  double f[TUBE_MAX_ROWS];
  Conserved held, flux;
  tube_distribution(tube, HALO, f);
  tube_moments(tube, f, &held, &flux);
  const Primitive s = primitive_of(&tube->problem.gas, held);
  const double u = s.velocity, p_xx = flux.of[MOMENTUM] - u * held.of[MOMENTUM];
  const double p_xy = flux.of[TANGENTIAL] - u * held.of[TANGENTIAL];
  return (Deviation){p_xx - s.density * s.theta, p_xy,
                     flux.of[ENERGY] - u * (held.of[ENERGY] + p_xx) - s.tangential_velocity * p_xy};
}

static const Primitive STREAMS[2] = {{0.7, 0.9, 0.6, 0.8}, {0.5, -0.6, 1.1, -0.3}};

static Primitive stream_in(const Tube *tube, int k) {
  Primitive s = STREAMS[k];
  if (!tube->problem.tangential) s.tangential_velocity = 0;
  return s;
}

/* Fills the tube with a mixture of two streams, and returns its state. */
static Primitive mix_two_streams(Tube *tube) {
  double a[TUBE_MAX_ROWS], b[TUBE_MAX_ROWS], fields[SAVED_FIELDS] = {[FIELD_H] = 1};
  tube->scheme.equilibrium(tube->slab, stream_in(tube, 0), a);
  tube->scheme.equilibrium(tube->slab, stream_in(tube, 1), b);
  for (int r = 0; r < tube->slab->rows; r++) a[r] += b[r];
  Conserved held, flux;
  tube_moments(tube, a, &held, &flux);
  const Primitive s = primitive_of(&tube->problem.gas, held);
  for (int k = 0; k < QUANTITIES; k++) fields[FIELD_STATE + k] = held.of[k];
  tube->scheme.equilibrium(tube->slab, s, b);
  for (int r = 0; r < tube->slab->rows; r++) a[r] -= b[r];
  tube_moments(tube, a, &held, &flux);
  for (int k = 0; k < QUANTITIES; k++) fields[FIELD_G_FLUX + k] = flux.of[k];
  for (int i = HALO; i < slab_end(tube->slab); i++) slab_unpack(tube->slab, i, fields, a);
  tube_start(tube);
  return s;
}

static void check_relaxation(Tube tube, Kernels kernels, double tolerance) {
  tube_open(&tube, kernels);
  const Primitive s = mix_two_streams(&tube);
  const Deviation start = deviation_in(&tube);
  const double tau = tube.problem.gas.viscosity / (s.density * s.theta);
  assert_true(fabs(start.stress) > 0.1 && fabs(start.heat_flux) > 0.1);
  while (tube.time < tau) tube_step(&tube);
  const Deviation end = deviation_in(&tube);
  const double left = exp(-tube.time / tau);
  assert_near(end.stress, start.stress * left, tolerance * fabs(start.stress));
  assert_near(end.shear_stress, start.shear_stress * left, tolerance * fabs(start.shear_stress));
  assert_near(end.heat_flux, start.heat_flux * pow(left, tube.problem.gas.prandtl),
              tolerance * fabs(start.heat_flux));
  double f[TUBE_MAX_ROWS];
  Conserved held, flux;
  tube_distribution(&tube, HALO, f);
  tube_moments(&tube, f, &held, &flux);
  for (int k = 0; k < QUANTITIES; k++)
    assert_near(held.of[k], conserved_of(&tube.problem.gas, s).of[k], 1e-13);
  tube_close(&tube);
}

TEST(default_scheme_relaxes_at_each_models_rates) {
  FOR_EACH_KERNELS(kernels) for (int variant = 0; variant < 12; variant++) {
    Tube tube = tube_with(SCHEME_HIGH_ORDER, MODEL_KINETIC, 8, 1.5);
    tube.problem.collision = (Collision)(variant % 3);
    tube.problem.gas.prandtl = tube.problem.collision == COLLISION_BGK ? 1 : 0.7;
    tube.problem.gas.internal_dof = variant / 3 % 2 * 2;
    tube.problem.tangential = variant / 6;
    check_relaxation(tube, kernels, 1e-5);
  }
}

/* With c = v - u, eta = v_y - w and e' = e - w v_y + w^2/2:  q_y = <eta (c^2/2 + e')>. */
static double tangential_heat_flux_in(Tube *tube) {
  const VelocityGrid *grid = &tube->problem.grid;
  const Primitive s = slab_primitive(tube->slab, HALO);
  const double w = s.tangential_velocity;
  double rows[TUBE_MAX_ROWS], sum = 0;
  tube_distribution(tube, HALO, rows);
  for (int j = 0; j < grid->nodes; j++) {
    double f[DISTRIBUTIONS];
    for (int d = 0; d < DISTRIBUTIONS; d++) f[d] = rows[d * grid->nodes + j];
    const double rest = 0.5 * (pow(grid->v[j] - s.velocity, 2) + w * w);
    sum += rest * f[DISTRIBUTION_H] + f[DISTRIBUTION_Q] - w * f[DISTRIBUTION_P];
    sum -= w * (rest * f[DISTRIBUTION_F] + f[DISTRIBUTION_G] - w * f[DISTRIBUTION_H]);
  }
  return sum;
}

/* What a stream in equilibrium adds to q_y of the gas `s`: its enthalpy and kinetic energy. */
static double tangential_heat_flux_from(const Gas *gas, Primitive stream, Primitive s) {
  const double c = stream.velocity - s.velocity,
               eta = stream.tangential_velocity - s.tangential_velocity;
  return 0.5 * stream.density * eta * (c * c + eta * eta + (gas_dof(gas) + 2) * stream.theta);
}

TEST(shakhovs_tangential_heat_flux_relaxes_at_prandtl_over_tau) {
  FOR_EACH_KERNELS(kernels) for (int internal_dof = 0; internal_dof <= 2; internal_dof += 2) {
    Tube tube = tube_with(SCHEME_HIGH_ORDER, MODEL_KINETIC, 8, 1.5);
    Gas *gas = &tube.problem.gas;
    tube.problem.collision = COLLISION_SHAKHOV;
    tube.problem.tangential = true;
    gas->prandtl = 0.7;
    gas->internal_dof = internal_dof;
    tube_open(&tube, kernels);
    const Primitive s = mix_two_streams(&tube);
    const double start = tangential_heat_flux_in(&tube),
                 tau = gas->viscosity / (s.density * s.theta);
    assert_true(fabs(start) > 0.1);
    assert_near(start,
                tangential_heat_flux_from(gas, STREAMS[0], s) +
                    tangential_heat_flux_from(gas, STREAMS[1], s),
                1e-13);
    while (tube.time < tau) tube_step(&tube);
    assert_near(tangential_heat_flux_in(&tube), start * exp(-gas->prandtl * tube.time / tau),
                1e-5 * fabs(start));
    tube_close(&tube);
  }
}

/* They are first order in time, with about 200 steps to a collision time here. */
TEST(published_schemes_relax_at_the_bgk_rate) {
  static const double everywhere[] = {-1, 2};
  FOR_EACH_KERNELS(kernels) for (int variant = 0; variant < 3; variant++) {
    Tube tube = tube_with(variant == 2 ? SCHEME_UNSPLIT : SCHEME_SPLIT,
                          variant ? MODEL_HYBRID : MODEL_KINETIC, 8, 2);
    tube.problem.criterion =
        (Criterion){CRITERION_PRESCRIBED, .zones = everywhere, .zone_count = 1};
    check_relaxation(tube, kernels, 1.2e-3);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(default_scheme_relaxes_at_each_models_rates),
      cmocka_unit_test(shakhovs_tangential_heat_flux_relaxes_at_prandtl_over_tau),
      cmocka_unit_test(published_schemes_relax_at_the_bgk_rate)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
