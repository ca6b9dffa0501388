/* Boltzmann's operator in homogeneous gas, against exact solutions. */
#include "physics/boltzmann/resolution.h"
#include "tube.h"

#include <string.h>

enum { NODES = 48, MAX_ROWS = BOLTZMANN_DISTRIBUTIONS_MAX * NODES };

typedef struct {
  double row[MAX_ROWS];
} Rows;

/* Four cells of gas with mu = viscosity theta^omega. A step is 1/34 long. */
static void open_gas(Tube *tube, int order, bool tangential, double omega, double viscosity,
                     Kernels kernels) {
  *tube = tube_with(SCHEME_HIGH_ORDER, MODEL_KINETIC, HALO, viscosity);
  Problem *problem = &tube->problem;
  problem->collision = COLLISION_BOLTZMANN;
  problem->tangential = tangential;
  assert_true(boltzmann_new(order, tangential, omega, &problem->boltzmann));
  problem->gas.viscosity_exponent = omega;
  problem->gas.prandtl = problem->boltzmann.prandtl;
  tube_open(tube, kernels);
}

static void close_gas(Tube *tube) {
  tube_close(tube);
  boltzmann_release(&tube->problem.boltzmann);
}

static void add_maxwellian(Tube *tube, Primitive s, double factor, Rows *f) {
  Rows maxwellian;
  assert_true(tube->scheme.equilibrium(tube->slab, s, maxwellian.row));
  for (int r = 0; r < tube->slab->rows; r++) f->row[r] += factor * maxwellian.row[r];
}

static Primitive fill(Tube *tube, Rows f) {
  double fields[SAVED_FIELDS] = {[FIELD_H] = 1};
  Conserved held, flux;
  tube_moments(tube, f.row, &held, &flux);
  memcpy(fields + FIELD_STATE, held.of, sizeof held.of);
  const Primitive s = primitive_of(&tube->problem.gas, held);
  add_maxwellian(tube, s, -1, &f);
  tube_moments(tube, f.row, &held, &flux);
  memcpy(fields + FIELD_G_FLUX, flux.of, sizeof flux.of);
  for (int i = HALO; i < slab_end(tube->slab); i++) slab_unpack(tube->slab, i, fields, f.row);
  tube_start(tube);
  return s;
}

static Primitive fill_with_streams(Tube *tube, Primitive one, Primitive other) {
  Rows f = {0};
  add_maxwellian(tube, one, 1, &f);
  add_maxwellian(tube, other, 1, &f);
  return fill(tube, f);
}

static Rows perturbation_in(const Tube *tube) {
  double fields[SAVED_FIELDS];
  Rows g = {0};
  slab_pack(tube->slab, HALO, fields, g.row);
  return g;
}

static Rows distribution_in(Tube *tube) {
  Rows f = perturbation_in(tube);
  add_maxwellian(tube, slab_primitive(tube->slab, HALO), 1, &f);
  return f;
}

static double sum_of_sizes(const double *values, int count) {
  double sum = 0;
  for (int k = 0; k < count; k++) sum += fabs(values[k]);
  return sum;
}

static double double_factorial(int n) {
  double product = 1;
  for (; n > 1; n -= 2) product *= n;
  return product;
}

/* Sone's gamma_1 / gamma_2, and 2/3 for Maxwell's molecules. */
TEST(the_prandtl_number_is_that_of_chapman_and_enskog) {
  const struct {
    int order;
    double omega, prandtl, tolerance;
  } cases[] = {{8, 0.5, 1.270042 / 1.922284, 1e-3},
               {16, 0.5, 1.270042 / 1.922284, 3e-6},
               {8, 1, 2.0 / 3, 1e-12}};
  for (int k = 0; k < 5; k++) {
    Boltzmann b;
    const int c = k < 3 ? k : 2 * (k - 3);
    assert_true(boltzmann_new(cases[c].order, k >= 3, cases[c].omega, &b));
    assert_near(b.prandtl / cases[c].prandtl, 1, cases[c].tolerance);
    boltzmann_release(&b);
  }
}

/* Bobylev, and Krook and Wu: Maxwell's molecules with p / mu = 1 have
 *   f = M(K) ((5 K - 3) / K + (1 - K) c^2 / K^2) / 2,   1 - K = (1 - K(0)) exp(-t / 3). */
static Rows bkw_solution(const Tube *tube, double k) {
  const Boltzmann *b = &tube->problem.boltzmann;
  const VelocityGrid *grid = &tube->problem.grid;
  Rows f = {0};
  for (int d = 0; d < b->distributions; d++)
    for (int j = 0; j < NODES; j++) {
      const int z = b->moment[d].z;
      const double v = grid->v[j], square = v * v + (2 + z) * k;
      f.row[d * NODES + j] = grid->weight[j] * exp(-0.5 * v * v / k) / sqrt(2 * M_PI * k) *
                             double_factorial(z - 1) * pow(k, 0.5 * z) * 0.5 *
                             ((5 * k - 3) / k + (1 - k) * square / (k * k));
    }
  return f;
}

/* The largest error of F and of G at any time, summed over the nodes. */
static double bkw_error(int order, Kernels kernels) {
  const double viscosity = 8, start = 0.6;
  Tube tube;
  open_gas(&tube, order, false, 1, viscosity, kernels);
  fill(&tube, bkw_solution(&tube, start));
  double error = 0;
  while (tube.time < 3 * viscosity) {
    for (int k = 0; k < 16; k++) tube_step(&tube);
    Rows f = distribution_in(&tube);
    const Rows exact = bkw_solution(&tube, 1 - (1 - start) * exp(-tube.time / (3 * viscosity)));
    for (int r = 0; r < 2 * NODES; r++) f.row[r] -= exact.row[r];
    error = fmax(error, fmax(sum_of_sizes(f.row, NODES), sum_of_sizes(f.row + NODES, NODES)));
  }
  close_gas(&tube);
  return error;
}

TEST(it_converges_to_the_solution_of_bobylev_krook_and_wu) {
  FOR_EACH_KERNELS(kernels) {
    const double error[] = {bkw_error(8, kernels), bkw_error(16, kernels), bkw_error(24, kernels)};
    assert_true(error[0] < 1e-3 && error[1] < 0.5 * error[0] && error[2] < 1e-4);
  }
}

static const Primitive BEAMS[2] = {{0.5, 1, 2.0 / 3, 0}, {0.5, -1, 2.0 / 3, 0}};

static double stress_in(const Tube *tube) {
  return tube->slab->field[FIELD_G_FLUX + MOMENTUM][HALO];
}

/* Only collisions between the beams change the stress, at the mean of |g| (g^2 / 3 - g_x^2) / 8
 * over their relative velocity g, times the cross-section that Chapman and Enskog give for mu = 1.
 */
static double stress_rate_of_hard_spheres(void) {
  const double variance = 2 * BEAMS[0].theta, step = 0.02;
  double mean = 0;
  for (int i = -500; i < 500; i++)
    for (int k = 0; k < 500; k++) {
      const double x = (i + 0.5) * step, r = (k + 0.5) * step, g_x = 2 + x;
      const double square = g_x * g_x + r * r;
      mean += exp(-0.5 * (x * x + r * r) / variance) * r * sqrt(square) * (square / 3 - g_x * g_x);
    }
  mean *= step * step / (variance * sqrt(2 * M_PI * variance));
  return 1.016034 * 5 * sqrt(M_PI) / 16 * mean / 8;
}

/* A model with the same viscosity has the rate -2/3, which is 0.6% more. */
TEST(beams_of_hard_spheres_lose_their_stress_at_the_exact_rate) {
  const double viscosity = 1e5, exact = stress_rate_of_hard_spheres();
  assert_true(fabs(exact / (-2.0 / 3) - 1) > 0.004);
  FOR_EACH_KERNELS(kernels) for (int tangential = 0; tangential < 2; tangential++) {
    Tube tube;
    open_gas(&tube, 12, tangential, 0.5, viscosity, kernels);
    fill_with_streams(&tube, BEAMS[0], BEAMS[1]);
    const double before = stress_in(&tube);
    tube_step(&tube);
    assert_near((stress_in(&tube) - before) * viscosity / tube.time / exact, 1, 1e-4);
    close_gas(&tube);
  }
}

/* The integral of f ln f, for theta = 1. Across x, f is a series of Laguerre's polynomials in
 * s = c_r^2 / 2, and the mean of s^k is k! <v_z^2k> / (2k - 1)!!. */
static double entropy_in(Tube *tube) {
  const Boltzmann *b = &tube->problem.boltzmann;
  const Rows f = distribution_in(tube);
  const double step = 0.05;
  double sum = 0;
  for (int j = 0; j < NODES; j++) {
    double coefficient[BOLTZMANN_DISTRIBUTIONS_MAX] = {0};
    for (int n = 0; n < b->distributions; n++)
      for (int k = 0; k <= n; k++)
        coefficient[n] +=
            pow(-1, k) * b->binomial[n][k] * f.row[k * NODES + j] / double_factorial(2 * k - 1);
    for (int i = 0; i < 400; i++) {
      const double s = (i + 0.5) * step;
      double value = 0, last = 1, before = 0;
      for (int n = 0; n < b->distributions; n++) {
        value += coefficient[n] * last * exp(-s);
        const double next = ((2 * n + 1 - s) * last - n * before) / (n + 1);
        before = last;
        last = next;
      }
      if (value > 0) sum += step * value * log(value);
    }
  }
  return sum;
}

TEST(two_beams_relax_with_falling_entropy) {
  Tube tube;
  open_gas(&tube, 16, false, 0.5, 1, kernels_best());
  const Primitive s = fill_with_streams(&tube, BEAMS[0], BEAMS[1]);
  const double first = entropy_in(&tube);
  double last = first;
  while (tube.time < 6) {
    for (int k = 0; k < 8; k++) tube_step(&tube);
    const double entropy = entropy_in(&tube);
    assert_true(entropy < last);
    last = entropy;
  }
  fill_with_streams(&tube, (Primitive){0.5, 0, s.theta}, (Primitive){0.5, 0, s.theta});
  assert_true(first - last > 0.1);
  assert_near(last, entropy_in(&tube), 1e-5);
  close_gas(&tube);
}

/* The second stream is hot enough to widen the basis. Steps are 0.1 to 1e7 collision times long. */
TEST(it_conserves_and_is_stable_at_any_step) {
  FOR_EACH_KERNELS(kernels) for (int variant = 0; variant < 10; variant++) {
    const int stiffness = variant / 2;
    const bool tangential = variant % 2;
    Tube tube;
    open_gas(&tube, 8, tangential, 0.5, 0.1 * pow(0.01, stiffness), kernels);
    const Primitive s = fill_with_streams(&tube, (Primitive){0.97, 0.4, 0.3, 0.5 * tangential},
                                          (Primitive){0.03, -0.6, 2, -0.3 * tangential});
    Rows g = perturbation_in(&tube);
    const double start = sum_of_sizes(g.row, NODES);
    for (int step = 0; step < 100; step++) {
      tube_step(&tube);
      Conserved held, flux;
      g = perturbation_in(&tube);
      tube_moments(&tube, g.row, &held, &flux);
      assert_true(sum_of_sizes(held.of, QUANTITIES) < 1e-13);
    }
    assert_true(sum_of_sizes(g.row, NODES) < 0.1 * start);
    assert_true(primitive_difference(s, slab_primitive(tube.slab, HALO)) < 1e-14);
    close_gas(&tube);
  }
}

/* The implicit half would hide what the explicit one loses, so this looks at the f between them. */
TEST(the_correction_conserves_on_grids_that_do_not_resolve_the_gas) {
  FOR_EACH_KERNELS(kernels) for (int variant = 0; variant < 6; variant++) {
    const int coarseness = variant / 2;
    const double theta = pow(0.2, coarseness), speed = sqrt(theta);
    const bool tangential = variant % 2;
    Tube tube;
    open_gas(&tube, 8, tangential, 0.66, 0.03 * theta, kernels);
    const Primitive s = fill_with_streams(&tube, (Primitive){0.9, speed, theta, speed * tangential},
                                          (Primitive){0.1, -speed, 4 * theta, -speed * tangential});
    const Step step = tube_next_step(&tube);
    for (const Stage *stage = tube.scheme.stages; stage->run; stage++) stage->run(tube.slab, step);
    Conserved held, flux;
    tube_moments(&tube, perturbation_in(&tube).row, &held, &flux);
    for (int k = 0; k < QUANTITIES; k++)
      assert_near(held.of[k], conserved_of(&tube.problem.gas, s).of[k], 1e-13);
    close_gas(&tube);
  }
}

TEST(a_maxwellian_stays_one) {
  FOR_EACH_KERNELS(kernels) for (int tangential = 0; tangential < 2; tangential++) {
    const Primitive half = {0.6, 0.7, 1.3, -0.9 * tangential};
    Tube tube;
    open_gas(&tube, 8, tangential, 0.81, 0.1, kernels);
    fill_with_streams(&tube, half, half);
    const Rows start = distribution_in(&tube);
    for (int step = 0; step < 100; step++) tube_step(&tube);
    const Rows g = perturbation_in(&tube);
    for (int first = 0; first < tube.slab->rows; first += NODES)
      assert_true(sum_of_sizes(g.row + first, NODES) <
                  1e-13 * sum_of_sizes(start.row + first, NODES));
    close_gas(&tube);
  }
}

/* Beams along y are beams along x, turned. So P_yy of the first follows P_xx of the second. */
TEST(tangential_beams_relax_as_axial_ones_for_any_observer) {
  const double observer = 3;
  Tube along_x, along_y;
  open_gas(&along_x, 12, false, 0.5, 2, kernels_best());
  open_gas(&along_y, 12, true, 0.5, 2, kernels_best());
  fill_with_streams(&along_x, (Primitive){0.7, 0.6, 0.7}, (Primitive){0.3, -1.4, 0.8});
  fill_with_streams(&along_y, (Primitive){0.7, 0, 0.7, observer + 0.6},
                    (Primitive){0.3, 0, 0.8, observer - 1.4});
  while (along_x.time < 2) {
    tube_step(&along_x);
    tube_step(&along_y);
  }
  const Rows g = perturbation_in(&along_y);
  double stress_yy = 0;
  for (int j = 0; j < NODES; j++) stress_yy += g.row[DISTRIBUTION_P * NODES + j];
  assert_near(along_x.time, along_y.time, 0);
  assert_near(stress_yy / stress_in(&along_x), 1, 1e-4);
  close_gas(&along_x);
  close_gas(&along_y);
}

TEST(the_tail_of_a_mixture_is_what_the_choice_of_the_order_expects) {
  Tube tube;
  open_gas(&tube, 8, false, 0.5, 1, kernels_best());
  const Primitive s =
      fill_with_streams(&tube, (Primitive){0.9375, -1, 0.16}, (Primitive){0.0625, 0.6, 0.8});
  const Rows g = perturbation_in(&tube);
  const OrderDemand found =
      order_demand_of(&tube.problem.boltzmann, &tube.problem.grid, s, (DistributionRows){g.row, 1});
  assert_near(found.tail / order_tail_of_mixtures(5, 4), 1, 1e-6);
  assert_true(order_is_outgrown(8, found.tail));
  assert_false(order_is_outgrown(order_for_tail(found.tail), found.tail));
  close_gas(&tube);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_prandtl_number_is_that_of_chapman_and_enskog),
      cmocka_unit_test(it_converges_to_the_solution_of_bobylev_krook_and_wu),
      cmocka_unit_test(beams_of_hard_spheres_lose_their_stress_at_the_exact_rate),
      cmocka_unit_test(two_beams_relax_with_falling_entropy),
      cmocka_unit_test(it_conserves_and_is_stable_at_any_step),
      cmocka_unit_test(the_correction_conserves_on_grids_that_do_not_resolve_the_gas),
      cmocka_unit_test(a_maxwellian_stays_one),
      cmocka_unit_test(tangential_beams_relax_as_axial_ones_for_any_observer),
      cmocka_unit_test(the_tail_of_a_mixture_is_what_the_choice_of_the_order_expects)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
