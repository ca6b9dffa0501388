#include "tube.h"

#include "scheme/boundary.h"

Tube tube_with(SchemeName scheme, Model model, int cells, double viscosity) {
  const bool published = scheme != SCHEME_HIGH_ORDER;
  return (Tube){
      .problem = {
          .gas = {1, viscosity, 1, 0, 1, 0},
          .model = model,
          .scheme = scheme,
          .published = {.order = 2},
          .criterion = {published ? CRITERION_HEAT_FLUX : CRITERION_NONEQUILIBRIUM, 1e-4, 1e-3},
          .mesh = {0, 1, cells},
          .grid.plan = {GRID_UNIFORM, 48, -8, 8},
          .boundary = {{BOUNDARY_PERIODIC}, {BOUNDARY_PERIODIC}},
          .cfl = published ? 0.5 : 0.95}};
}

void tube_make_viscous(Tube *tube) {
  tube->problem.fluid = FLUID_NAVIER_STOKES;
  tube->problem.criterion = (Criterion){CRITERION_DEPARTURE, 5e-4, 1e-3, .scale = 1};
}

void tube_open(Tube *tube, Kernels kernels) {
  Problem *problem = &tube->problem;
  assert_true(velocity_grid_new(problem->grid.plan, &problem->grid));
  tube->scheme = scheme_select(problem, kernels);
  tube->slab = scheme_new_slab(&tube->scheme, problem, 0, problem->mesh.cells);
  assert_non_null(tube->slab);
}

void tube_close(Tube *tube) {
  slab_release(tube->slab);
  velocity_grid_release(&tube->problem.grid);
}

void tube_start(Tube *tube) {
  boundary_fill_ghosts(tube->slab);
  tube->scheme.first_zones(tube->slab);
  boundary_fill_ghosts(tube->slab);
}

Step tube_next_step(const Tube *tube) {
  const Limits limits = tube->scheme.limits(tube->slab);
  return (Step){scheme_time_step(&tube->problem, limits), limits.signal_speed};
}

void tube_run_stages(const Tube *tube, Slab *slab, Step step) {
  for (const Stage *stage = tube->scheme.stages; stage->run; stage++) stage->run(slab, step);
  if (tube->scheme.relax) tube->scheme.relax(slab, step, 0, slab->blocks);
  assert_int_equal(slab->fault.kind, FAULT_NONE);
}

void tube_step(Tube *tube) {
  const Step step = tube_next_step(tube);
  tube_run_stages(tube, tube->slab, step);
  boundary_fill_ghosts(tube->slab);
  tube->time += step.dt;
}

void tube_distribution(Tube *tube, int i, double f[]) {
  double fields[SAVED_FIELDS], g[TUBE_MAX_ROWS] = {0};
  slab_pack(tube->slab, i, fields, g);
  assert_true(tube->scheme.equilibrium(tube->slab, slab_primitive(tube->slab, i), f));
  for (int r = 0; r < tube->slab->rows; r++) f[r] += g[r];
}

void tube_moments(const Tube *tube, const double f[], Conserved *held, Conserved *flux) {
  const int nodes = tube->problem.grid.nodes;
  *held = *flux = (Conserved){0};
  for (int j = 0; j < nodes; j++) {
    const double v = tube->problem.grid.v[j];
    const double carried[QUANTITIES] = {f[j], v * f[j], 0.5 * v * v * f[j] + f[nodes + j],
                                        tube->problem.tangential ? f[2 * nodes + j] : 0};
    for (int k = 0; k < QUANTITIES; k++) {
      held->of[k] += carried[k];
      flux->of[k] += v * carried[k];
    }
  }
}

void tube_move_zones(Tube *tube, uint64_t *seed) {
  for (double *zone = tube->zones; zone < tube->zones + 2L * TUBE_ZONES; zone += 2) {
    zone[0] = random_between(seed, -0.2, 1.1);
    zone[1] = zone[0] + random_between(seed, 0, 0.2);
  }
  tube->problem.criterion =
      (Criterion){CRITERION_PRESCRIBED, .zones = tube->zones, .zone_count = TUBE_ZONES,
                  .buffer = random_between(seed, 0, 0.3)};
}

void tube_fill_randomly(Tube *tube, uint64_t *seed) {
  Primitive s = {0};
  for (int k = 0; k < tube->slab->cells; k++) {
    if (k % 11 == 0)
      s = (Primitive){random_between(seed, 0.3, 2), random_between(seed, -0.7, 0.7),
                      random_between(seed, 0.6, 1.4),
                      tube->problem.tangential ? random_between(seed, -1, 1) : 0};
    scheme_set_cell(tube->slab, HALO + k, conserved_of(&tube->problem.gas, s));
  }
}

/* Knuth's 64-bit linear congruential generator. */
double random_between(uint64_t *seed, double low, double high) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}
