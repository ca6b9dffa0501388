/* The discrete equilibria and the exact jump relations. */
#include "tube.h"

#include "physics/riemann.h"

static void check_moments(Tube *tube, Primitive s, bool with_fluxes) {
  double f[TUBE_MAX_ROWS];
  Conserved held, flux;
  assert_true(tube->scheme.equilibrium(tube->slab, s, f));
  tube_moments(tube, f, &held, &flux);
  const Conserved q = conserved_of(&tube->problem.gas, s);
  const double p = s.density * s.theta, scale = s.density + q.of[ENERGY];
  const double pushed[QUANTITIES] = {0, p, p * s.velocity, 0};
  for (int k = 0; k < QUANTITIES; k++) {
    assert_near(held.of[k], q.of[k], 1e-14 * scale);
    if (with_fluxes) assert_near(flux.of[k], s.velocity * q.of[k] + pushed[k], 5e-14 * scale);
  }
}

TEST(default_equilibrium_has_exact_moments_and_fluxes) {
  uint64_t seed = 1;
  FOR_EACH_KERNELS(kernels) for (GridKind kind = GRID_UNIFORM; kind <= GRID_HALF_RANGE; kind++) {
    Tube tube = tube_with(SCHEME_HIGH_ORDER, MODEL_KINETIC, 8, 1);
    tube.problem.grid.plan.kind = kind;
    tube.problem.gas.internal_dof = 2;
    tube.problem.tangential = true;
    tube_open(&tube, kernels);
    for (int trial = 0; trial < 200; trial++) /* from far too cold for the grid to too hot */
      check_moments(&tube,
                    (Primitive){random_between(&seed, 0.1, 10), random_between(&seed, -4, 4),
                                exp(random_between(&seed, -7, 2)), random_between(&seed, -2, 2)},
                    true);
    tube_close(&tube);
  }
}

TEST(published_maxwellian_has_exact_moments_and_is_positive) {
  uint64_t seed = 2;
  FOR_EACH_KERNELS(kernels) {
    Tube tube = tube_with(SCHEME_SPLIT, MODEL_KINETIC, 8, 1);
    tube_open(&tube, kernels);
    const double coldest = pow(tube.problem.grid.spacing / 3, 2);
    for (int trial = 0; trial < 400; trial++) {
      const Primitive s = {random_between(&seed, 0.1, 10), random_between(&seed, -4, 4),
                           exp(random_between(&seed, log(coldest), 1.5)), 0};
      check_moments(&tube, s, false);
      double f[TUBE_MAX_ROWS];
      tube.scheme.equilibrium(tube.slab, s, f);
      for (int r = 0; r < tube.slab->rows; r++) assert_true(f[r] >= 0);
    }
    /* Between two nodes, gas this cold has no Maxwellian. */
    double f[TUBE_MAX_ROWS];
    assert_false(tube.scheme.equilibrium(tube.slab, (Primitive){1, 0, 0.1 * coldest, 0}, f));
    tube_close(&tube);
  }
}

TEST(both_equilibria_are_the_gaussian_on_a_good_grid) {
  for (SchemeName scheme = SCHEME_HIGH_ORDER; scheme <= SCHEME_SPLIT; scheme++)
    FOR_EACH_KERNELS(kernels) {
      Tube tube = tube_with(scheme, MODEL_KINETIC, 8, 1);
      tube_open(&tube, kernels);
      const VelocityGrid *grid = &tube.problem.grid;
      double f[TUBE_MAX_ROWS];
      tube.scheme.equilibrium(tube.slab, (Primitive){2, 0.3, 0.8, 0}, f);
      for (int j = 0; j < grid->nodes; j++) {
        const double gaussian = 2 / sqrt(2 * M_PI * 0.8) * exp(-pow(grid->v[j] - 0.3, 2) / 1.6);
        assert_near(f[j] / grid->weight[j], gaussian, 1e-12);
        assert_near(f[grid->nodes + j] / grid->weight[j], 0.8 * gaussian, 1e-12);
      }
      tube_close(&tube);
    }
}

/* Sod's problem has p* = 0.30313 and u* = 0.92745. */
TEST(star_states_and_shock_relations) {
  const Gas air = gas_named(GAS_AIR);
  Primitive star[2];
  riemann_star_states(&air, (Primitive){1, 0, 1, 0}, (Primitive){0.125, 0, 0.8, 0}, star);
  for (int k = 0; k < 2; k++) {
    assert_near(star[k].density * star[k].theta, 0.30313, 1e-5);
    assert_near(star[k].velocity, 0.92745, 1e-5);
  }
  const Primitive behind = shock_downstream(&air, (Primitive){1, 2 * sqrt(1.4), 1, 0});
  assert_near(behind.density, 8.0 / 3, 1e-14);
  assert_near(behind.density * behind.theta, 4.5, 1e-14);
  assert_near(behind.density * behind.velocity, 2 * sqrt(1.4), 1e-14);
}

/* Two equal streams stop each other. The shock that does so moves into each at the speed
 * W = k u + sqrt((k u)^2 + c^2), with k = (gamma + 1) / 4, and raises the pressure by rho W u. */
TEST(equal_streams_stop_each_other_at_any_speed) {
  const Gas air = gas_named(GAS_AIR);
  for (int power = -20; power <= 5; power++) {
    const double u = ldexp(1, power), shock_speed = 0.6 * u + sqrt(0.36 * u * u + 1.4);
    const double pressure = 1 + shock_speed * u;
    Primitive star[2];
    riemann_star_states(&air, (Primitive){1, u, 1, 0}, (Primitive){1, -u, 1, 0}, star);
    for (int k = 0; k < 2; k++) {
      assert_near(star[k].density * star[k].theta, pressure, 1e-13 * pressure);
      assert_near(star[k].velocity, 0, 1e-13 * (1 + u));
    }
  }
}

/* Hard spheres of diameter d have the free path m / (sqrt(2) pi d^2 rho); argon's d is 4.17e-10 m.
 */
TEST(mean_free_path_of_argon) {
  const Gas argon = gas_named(GAS_ARGON);
  const double expected = 1.380649e-23 / argon.constant / (sqrt(2) * M_PI * 4.17e-10 * 4.17e-10);
  assert_near(gas_mean_free_path(&argon, 1, argon.constant * 273), expected, 2e-3 * expected);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(default_equilibrium_has_exact_moments_and_fluxes),
      cmocka_unit_test(published_maxwellian_has_exact_moments_and_is_positive),
      cmocka_unit_test(both_equilibria_are_the_gaussian_on_a_good_grid),
      cmocka_unit_test(star_states_and_shock_relations),
      cmocka_unit_test(equal_streams_stop_each_other_at_any_speed),
      cmocka_unit_test(mean_free_path_of_argon)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
