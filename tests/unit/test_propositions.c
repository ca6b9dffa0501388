/* The paper's two propositions, on random flows and randomly moving zones. */
#include "tube.h"

enum { CELLS = 44 };

/* The least f met, over the density. */
static double least_distribution(uint64_t seed, Kernels kernels, bool limits_step) {
  Tube tube = tube_with(SCHEME_SPLIT, MODEL_HYBRID, CELLS, exp(random_between(&seed, -7, -1)));
  tube.problem.published = (Published){.order = 1, .positivity = limits_step};
  tube.problem.grid.plan = (GridPlan){GRID_UNIFORM, 24, -5, 5};
  tube.problem.cfl = 0.9;
  tube_open(&tube, kernels);
  tube_fill_randomly(&tube, &seed);
  tube_move_zones(&tube, &seed);
  tube_start(&tube);
  double least = 0, f[TUBE_MAX_ROWS];
  for (int step = 0; step < 30; step++) {
    if (step % 3 == 2) tube_move_zones(&tube, &seed);
    tube_step(&tube);
    for (int i = HALO; i < slab_end(tube.slab); i++) {
      tube_distribution(&tube, i, f);
      for (int r = 0; r < tube.slab->rows; r++)
        least = fmin(least, f[r] / slab_primitive(tube.slab, i).density);
    }
  }
  tube_close(&tube);
  return least;
}

TEST(distribution_stays_non_negative_under_the_time_step_limit) {
  double without_limit = 0;
  FOR_EACH_KERNELS(kernels) for (uint64_t seed = 1; seed <= 12; seed++) {
    assert_near(least_distribution(seed, kernels, true), 0, 1e-15);
    without_limit = fmin(without_limit, least_distribution(seed, kernels, false));
  }
  assert_true(without_limit < -1e-8);
}

static double distance_from(const Slab *slab, Conserved uniform) {
  double distance = 0;
  for (int i = HALO; i < slab_end(slab); i++)
    for (int k = 0; k < QUANTITIES; k++)
      distance = fmax(distance, fabs(slab_conserved(slab, i).of[k] - uniform.of[k]));
  return distance;
}

TEST(uniform_flow_stays_uniform_under_any_moving_h) {
  uint64_t seed = 7;
  FOR_EACH_KERNELS(kernels) for (int trial = 0; trial < 18; trial++) {
    Tube tube =
        tube_with((SchemeName)(trial % 3), MODEL_HYBRID, CELLS, exp(random_between(&seed, -12, 0)));
    Problem *problem = &tube.problem;
    problem->grid.plan = (GridPlan){GRID_UNIFORM, 10, -4, 4}; /* too poor to hide a mismatch */
    problem->published.variant = trial % 2;
    if (problem->scheme == SCHEME_HIGH_ORDER) {
      problem->collision = (Collision)(trial / 3 % 3);
      problem->gas.prandtl = problem->collision == COLLISION_BGK ? 1 : 0.7;
      problem->tangential = trial % 2;
    }
    tube_open(&tube, kernels);
    const Conserved uniform = conserved_of(
        &problem->gas, (Primitive){1, random_between(&seed, -1, 1), 1, problem->tangential});
    for (int i = HALO; i < slab_end(tube.slab); i++) scheme_set_cell(tube.slab, i, uniform);
    tube_move_zones(&tube, &seed);
    tube_start(&tube);
    int kinetic_cells = 0;
    for (int step = 0; step < 60; step++) {
      tube_move_zones(&tube, &seed);
      tube_step(&tube);
      kinetic_cells += tube.slab->kinetic_cells;
    }
    assert_in_range(kinetic_cells, 10 * CELLS, 59 * CELLS);
    assert_near(distance_from(tube.slab, uniform), 0, 2e-14);
    tube_close(&tube);
  }
}

/* The control: one step of the appendix's older decomposition, in which a
 * fluid part (1 - h) state with Lax-Friedrichs fluxes lies beside a kinetic part h f with upwind
 * ones. Returns the largest change of the density in gas at rest. */
static double older_decomposition_error(const double h[CELLS]) {
  Tube tube = tube_with(SCHEME_SPLIT, MODEL_KINETIC, CELLS, 1);
  tube_open(&tube, KERNELS_PORTABLE);
  const double ratio = 0.05, alpha = sqrt(5.0 / 3), *v = tube.problem.grid.v;
  double e[TUBE_MAX_ROWS], fluid_flux[CELLS], kinetic_flux[CELLS], error = 0;
  tube.scheme.equilibrium(tube.slab, (Primitive){1, 0, 1, 0}, e);
  for (int i = 0; i < CELLS; i++) {
    const double left = h[i], right = h[(i + 1) % CELLS];
    fluid_flux[i] = -0.5 * alpha * ((1 - right) - (1 - left));
    kinetic_flux[i] = 0;
    for (int j = 0; j < tube.problem.grid.nodes; j++) {
      const double upwind = v[j] > 0 ? left : right;
      fluid_flux[i] += v[j] * upwind * e[j];                           /* psi(f_R) */
      kinetic_flux[i] += v[j] * (upwind * e[j] + (1 - upwind) * e[j]); /* phi(f_R) + phi(E_L) */
    }
  }
  for (int i = 0; i < CELLS; i++) {
    const int behind = (i + CELLS - 1) % CELLS;
    const double fluid = (1 - h[i]) * (1 - ratio * (fluid_flux[i] - fluid_flux[behind]));
    const double kinetic = h[i] * (1 - ratio * (kinetic_flux[i] - kinetic_flux[behind]));
    error = fmax(error, fabs(fluid + kinetic - 1));
  }
  tube_close(&tube);
  return error;
}

TEST(older_decomposition_loses_uniform_flow) {
  double flat[CELLS], ramp[CELLS];
  for (int i = 0; i < CELLS; i++) {
    flat[i] = 0.5;
    ramp[i] = fmin(fmax(2 - fabs(i - 0.5 * CELLS) / 5, 0), 1);
  }
  assert_near(older_decomposition_error(flat), 0, 1e-15);
  assert_true(older_decomposition_error(ramp) > 1e-3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(distribution_stays_non_negative_under_the_time_step_limit),
      cmocka_unit_test(uniform_flow_stays_uniform_under_any_moving_h),
      cmocka_unit_test(older_decomposition_loses_uniform_flow)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
