/* A burst in tiles against the same steps of the whole slab, on random flows. */
#include "tube.h"

#include "scheme/boundary.h"
#include "scheme/tiles.h"

#include <stdlib.h>

static int pick(uint64_t *seed, int count) { return (int)random_between(seed, 0, count); }

static void open_random_tube(Tube *tube, int cells, Kernels kernels, uint64_t seed) {
  const SchemeName scheme = pick(&seed, 2) ? SCHEME_HIGH_ORDER : (SchemeName)pick(&seed, 3);
  const Model model = pick(&seed, 2) ? MODEL_HYBRID : (Model)pick(&seed, 3);
  *tube = tube_with(scheme, model, cells, exp(random_between(&seed, -13, -7)));
  Problem *problem = &tube->problem;
  problem->grid.plan = (GridPlan){GRID_UNIFORM, 16, -6, 6};
  problem->cfl = 0.4;
  if (scheme == SCHEME_HIGH_ORDER) {
    problem->collision = (Collision)pick(&seed, 3);
    problem->gas.prandtl = problem->collision == COLLISION_BGK ? 1 : 0.7;
    problem->tangential = pick(&seed, 2);
    if (model != MODEL_KINETIC && pick(&seed, 3)) tube_make_viscous(tube);
  }
  const BoundaryKind kinds[] = {BOUNDARY_OUTFLOW, BOUNDARY_INFLOW, BOUNDARY_SPECULAR,
                                BOUNDARY_DIFFUSE};
  if (pick(&seed, 4))
    for (Side side = LEFT; side < SIDES; side++)
      problem->boundary[side] = (Boundary){kinds[pick(&seed, model == MODEL_FLUID ? 3 : 4)],
                                           .state = {1, 0, 1, 0}, .accommodation = 1};
  tube_open(tube, kernels);
  tube_fill_randomly(tube, &seed);
  if (!pick(&seed, 3)) tube_move_zones(tube, &seed);
  tube_start(tube);
}

typedef struct {
  int cells, kinetic_cells;
} Stepped;

static void step_tile(Tube *tube, TileGhosts *tile_ghosts, Tile tile, int k, Step step,
                      Stepped *stepped) {
  Slab window = tile_open(tube->slab, tile_ghosts, tile, k);
  tube_run_stages(tube, &window, step);
  tile_close(tube->slab, tile_ghosts, tile, &window);
  stepped->cells += window.cells;
  stepped->kinetic_cells += window.kinetic_cells;
}

/* Returns the number of inner tiles. */
static int burst(Tube *tube, int steps, const Step step[], size_t bytes, Stepped *stepped) {
  TileGhosts *tile_ghosts = tile_ghosts_new(&tube->problem);
  assert_non_null(tile_ghosts);
  for (int k = 0; k < steps; k++) {
    for (Side side = LEFT; side < SIDES; side++)
      step_tile(tube, tile_ghosts, tile_at_end(tube->slab, side, steps), k, step[k], stepped);
    boundary_fill_ghosts(tube->slab);
  }
  int tiles = 0;
  for (Tile tile = tile_at_end(tube->slab, LEFT, steps); tile_next(tube->slab, steps, bytes, &tile);
       tiles++)
    for (int k = 0; k < steps; k++) step_tile(tube, tile_ghosts, tile, k, step[k], stepped);
  free(tile_ghosts);
  return tiles;
}

static void assert_same_bits(const Slab *ours, const Slab *theirs) {
  for (int i = 0; i < slab_end(ours) + HALO; i++) {
    double one[SAVED_FIELDS + TUBE_MAX_ROWS] = {0}, other[SAVED_FIELDS + TUBE_MAX_ROWS] = {0};
    slab_pack(ours, i, one, one + SAVED_FIELDS);
    slab_pack(theirs, i, other, other + SAVED_FIELDS);
    assert_memory_equal(one, other, (size_t)(SAVED_FIELDS + ours->rows) * sizeof(double));
  }
  for (int k = FIELD_FLUX; k < FIELD_FLUX + QUANTITIES; k++)
    assert_memory_equal(ours->field[k] + HALO - 1, theirs->field[k] + HALO - 1,
                        (size_t)(ours->cells + 1) * sizeof(double));
}

TEST(tiles_step_each_cell_once_and_change_no_bit) {
  uint64_t seed = 11;
  int most_tiles = 0, partly_kinetic = 0;
  FOR_EACH_KERNELS(kernels) for (int trial = 0; trial < 24; trial++) {
    const int steps = trial % 4 == 0 ? BURST_MAX : 1 + pick(&seed, 9);
    const int cells = tiles_least_cells(steps) + (trial % 3 == 0 ? 0 : pick(&seed, 600));
    Tube whole, tiled;
    open_random_tube(&whole, cells, kernels, seed);
    open_random_tube(&tiled, cells, kernels, seed);
    for (int round = 0; round < 2; round++) {
      Step step[BURST_MAX];
      Stepped stepped = {0};
      int kinetic_cells = 0;
      for (int k = 0; k < steps; k++) {
        step[k] = tube_next_step(&whole);
        tube_step(&whole);
        kinetic_cells += whole.slab->kinetic_cells;
      }
      const int tiles = burst(&tiled, steps, step, (size_t)pick(&seed, 80000), &stepped);
      assert_same_bits(tiled.slab, whole.slab);
      assert_int_equal(stepped.cells, steps * cells);
      assert_int_equal(stepped.kinetic_cells, kinetic_cells);
      most_tiles = tiles > most_tiles ? tiles : most_tiles;
      partly_kinetic += kinetic_cells > 0.1 * stepped.cells && kinetic_cells < 0.9 * stepped.cells;
    }
    tube_close(&whole);
    tube_close(&tiled);
  }
  assert_true(most_tiles >= 3 && partly_kinetic >= 5);
}

TEST(a_tile_holds_the_bytes_asked_for) {
  const Model models[] = {MODEL_FLUID, MODEL_KINETIC};
  const size_t bytes = 1 << 19;
  for (int k = 0; k < 2; k++) {
    Tube tube = tube_with(SCHEME_HIGH_ORDER, models[k], 9000, 1);
    tube_open(&tube, KERNELS_PORTABLE);
    tube_fill_randomly(&tube, &(uint64_t){1});
    Tile tile = tile_at_end(tube.slab, LEFT, BURST_MAX);
    assert_true(tile_next(tube.slab, BURST_MAX, bytes, &tile));
    const size_t per_cell = slab_bytes_per_cell() + slab_bytes_per_kinetic_cell(&tube.problem);
    assert_in_range(tile.at[RIGHT] - tile.at[LEFT], bytes / per_cell,
                    bytes / per_cell + TILE_SLOPE);
    tube_close(&tube);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(tiles_step_each_cell_once_and_change_no_bit),
                                     cmocka_unit_test(a_tile_holds_the_bytes_asked_for)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
