/* Properties of the default scheme that need a look inside its cells at every step. */
#include "tube.h"

#include "scheme/boundary.h"
#include "scheme/deviation.h"

enum { CELLS = 55 };

static Conserved totals_of(const Slab *slab) {
  Conserved sum = {0};
  for (int i = HALO; i < slab_end(slab); i++)
    for (int k = 0; k < QUANTITIES; k++) sum.of[k] += slab_conserved(slab, i).of[k] / slab->cells;
  return sum;
}

/* Returns the largest stress of g_K. */
static double check_zero_moments(Tube *tube) {
  double largest = 0;
  for (int i = HALO; i < slab_end(tube->slab); i++) {
    double fields[SAVED_FIELDS], g[TUBE_MAX_ROWS] = {0};
    Conserved held, flux;
    slab_pack(tube->slab, i, fields, g);
    tube_moments(tube, g, &held, &flux);
    for (int k = 0; k < QUANTITIES; k++) {
      assert_near(held.of[k], 0, 1e-13);
      if (fields[FIELD_H] > 0 || tube->problem.fluid == FLUID_EULER)
        assert_near(flux.of[k], fields[FIELD_G_FLUX + k], 1e-12);
    }
    largest = fmax(largest, fabs(flux.of[MOMENTUM]));
  }
  return largest;
}

TEST(g_has_no_moments_and_totals_hold_under_moving_zones) {
  uint64_t seed = 3;
  FOR_EACH_KERNELS(kernels) for (int trial = 0; trial < 24; trial++) {
    Tube tube =
        tube_with(SCHEME_HIGH_ORDER, MODEL_HYBRID, CELLS, exp(random_between(&seed, -8, 0)));
    tube.problem.collision = (Collision)(trial % 3);
    tube.problem.gas.prandtl = trial % 3 ? 0.7 : 1;
    tube.problem.tangential = trial % 2;
    if (trial >= 12) tube_make_viscous(&tube);
    tube_open(&tube, kernels);
    tube_fill_randomly(&tube, &seed);
    tube_move_zones(&tube, &seed);
    tube_start(&tube);
    const Conserved before = totals_of(tube.slab);
    double stress = 0;
    for (int step = 0; step < 40; step++) {
      tube_move_zones(&tube, &seed);
      tube_step(&tube);
      stress = fmax(stress, check_zero_moments(&tube));
    }
    assert_true(stress > 1e-4);
    for (int k = 0; k < QUANTITIES; k++)
      assert_near(totals_of(tube.slab).of[k], before.of[k], 1e-14);
    tube_close(&tube);
  }
}

/* A wave may pass a cell with its rarefaction, contact and shock, and each opens it once. */
TEST(zones_do_not_flicker) {
  enum { MANY = 1200 };
  static const double viscosities[] = {2e-6, 2e-5, 2e-4, 2e-3}; /* cells of 400 to 0.4 free paths */
  for (size_t trial = 0; trial < 2 * sizeof viscosities / sizeof *viscosities; trial++) {
    Tube tube = tube_with(SCHEME_HIGH_ORDER, MODEL_HYBRID, MANY, viscosities[trial / 2]);
    if (trial % 2) tube_make_viscous(&tube);
    tube.problem.boundary[LEFT].kind = tube.problem.boundary[RIGHT].kind = BOUNDARY_OUTFLOW;
    tube.problem.grid.plan = (GridPlan){GRID_UNIFORM, 16, -6, 7};
    tube_open(&tube, kernels_best());
    for (int k = 0; k < MANY; k++)
      scheme_set_cell(tube.slab, HALO + k,
                      conserved_of(&tube.problem.gas, (Primitive){k < MANY / 2 ? 1 : 0.125, 0,
                                                                  k < MANY / 2 ? 1 : 0.8, 0}));
    tube_start(&tube);
    int openings[MANY] = {0}, cells_opened = 0, all_openings = 0;
    bool kinetic[MANY] = {false};
    while (tube.time < 0.15) {
      tube_step(&tube);
      for (int k = 0; k < MANY; k++) {
        const bool is_kinetic = tube.slab->field[FIELD_H][HALO + k] > 0;
        openings[k] += is_kinetic && !kinetic[k];
        kinetic[k] = is_kinetic;
      }
    }
    for (int k = 0; k < MANY; k++) {
      assert_in_range(openings[k], 0, 4);
      cells_opened += openings[k] > 0;
      all_openings += openings[k];
    }
    assert_true(cells_opened > MANY / 4);
    assert_true(all_openings < 1.6 * cells_opened);
    tube_close(&tube);
  }
}

/* Zones jump about at random in a smooth flow, so cells open and close in every step. */
TEST(g_is_continuous_where_zones_open_and_close) {
  enum { MANY = 200 };
  const double k = 2 * M_PI, size = 0.01;
  uint64_t seed = 5;
  for (int trial = 0; trial < 6; trial++) {
    const double viscosity = trial % 2 ? 2e-4 : 2e-3;
    Tube tube = tube_with(SCHEME_HIGH_ORDER, MODEL_HYBRID, MANY, viscosity);
    tube.problem.collision = (Collision)(trial / 2);
    const double prandtl = tube.problem.gas.prandtl = trial / 2 ? 0.7 : 1;
    tube.problem.tangential = true;
    tube_make_viscous(&tube);
    tube_open(&tube, kernels_best());
    for (int cell = 0; cell < MANY; cell++) {
      const double wave = size * sin(k * (cell + 0.5) / MANY);
      scheme_set_cell(
          tube.slab, HALO + cell,
          conserved_of(&tube.problem.gas, (Primitive){1 / (1 + wave), 0, 1 + wave, wave}));
    }
    tube_start(&tube);
    while (tube.time < 0.05) tube_step(&tube);
    int changes = 0;
    for (int step = 0; step < 30; step++) {
      CellDeviation before[MANY];
      bool was_kinetic[MANY];
      for (int cell = 0; cell < MANY; cell++) {
        before[cell] = slab_deviation(tube.slab, HALO + cell);
        was_kinetic[cell] = tube.slab->field[FIELD_H][HALO + cell] > 0;
      }
      tube_move_zones(&tube, &seed);
      tube_step(&tube);
      for (int cell = 0; cell < MANY; cell++) {
        const CellDeviation after = slab_deviation(tube.slab, HALO + cell);
        const double shear = viscosity * k * size, heat = 2.5 / prandtl * shear;
        assert_near(after.shear_stress, before[cell].shear_stress, 0.02 * shear);
        assert_near(after.heat_flux, before[cell].heat_flux, 0.02 * heat);
        changes += was_kinetic[cell] != (tube.slab->field[FIELD_H][HALO + cell] > 0);
      }
    }
    assert_true(changes > MANY);
    tube_close(&tube);
  }
}

TEST(uniform_viscous_flow_stays_uniform_under_moving_zones) {
  uint64_t seed = 7;
  FOR_EACH_KERNELS(kernels) {
    Tube tube = tube_with(SCHEME_HIGH_ORDER, MODEL_HYBRID, CELLS, 0.01);
    tube.problem.tangential = true;
    tube_make_viscous(&tube);
    tube_open(&tube, kernels);
    const Conserved flow = conserved_of(&tube.problem.gas, (Primitive){1.2, 0.7, 0.9, -0.4});
    for (int k = 0; k < CELLS; k++) scheme_set_cell(tube.slab, HALO + k, flow);
    tube_start(&tube);
    for (int step = 0; step < 40; step++) {
      tube_move_zones(&tube, &seed);
      tube_step(&tube);
    }
    for (int i = HALO; i < slab_end(tube.slab); i++)
      for (int k = 0; k < QUANTITIES; k++)
        assert_near(slab_conserved(tube.slab, i).of[k], flow.of[k], 1e-13);
    tube_close(&tube);
  }
}

TEST(gas_at_the_walls_temperature_stays_at_rest_and_wall_cells_stay_kinetic) {
  FOR_EACH_KERNELS(kernels) for (int cells = 4; cells < 24; cells++) {
    Tube tube = tube_with(SCHEME_HIGH_ORDER, MODEL_HYBRID, cells, 0.01);
    const Primitive gas = {1, 0, 1, 0.5};
    tube.problem.tangential = true;
    tube.problem.grid.plan = (GridPlan){GRID_HALF_RANGE, 16, -4, 4};
    tube.problem.boundary[LEFT] = (Boundary){BOUNDARY_DIFFUSE, gas, 1};
    tube.problem.boundary[RIGHT] = (Boundary){BOUNDARY_DIFFUSE, gas, 0.6};
    tube_open(&tube, kernels);
    const Conserved rest = conserved_of(&tube.problem.gas, gas);
    for (int k = 0; k < cells; k++) scheme_set_cell(tube.slab, HALO + k, rest);
    tube_start(&tube);
    for (int step = 0; step < 30; step++) tube_step(&tube);
    for (int depth = 0; depth < cells; depth++) {
      for (int k = 0; k < QUANTITIES; k++)
        assert_near(slab_conserved(tube.slab, HALO + depth).of[k], rest.of[k], 1e-13);
      assert_near(tube.slab->field[FIELD_H][HALO + depth], depth < HALO || depth >= cells - HALO,
                  0);
    }
    for (Side side = LEFT; side < SIDES; side++)
      assert_near(boundary_wall_load(tube.slab, side).pressure, 1, 1e-13);
    tube_close(&tube);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(g_has_no_moments_and_totals_hold_under_moving_zones),
      cmocka_unit_test(zones_do_not_flicker),
      cmocka_unit_test(g_is_continuous_where_zones_open_and_close),
      cmocka_unit_test(uniform_viscous_flow_stays_uniform_under_moving_zones),
      cmocka_unit_test(gas_at_the_walls_temperature_stays_at_rest_and_wall_cells_stay_kinetic)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
