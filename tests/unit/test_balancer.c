/* Zone lists, cuts and the decision to repartition. */
#include "tube.h"

#include "parallel/balancer.h"

enum { MOST_RANKS = 100 };

TEST(cuts_feed_every_rank_whatever_the_weights) {
  uint64_t seed = 5;
  for (int trial = 0; trial < 2000; trial++) {
    Weights weights = {.cells = (int)exp(random_between(&seed, log(HALO), 14))};
    const int ranks = cuts_usable_ranks(weights.cells, (int)random_between(&seed, 1, MOST_RANKS));
    double heaviest = 1, x = 0;
    for (; weights.count < trial % 5; weights.count++) {
      weights.range[weights.count].begin = x = random_between(&seed, x, weights.cells);
      weights.range[weights.count].end = x = random_between(&seed, x, weights.cells);
      weights.range[weights.count].extra = exp(random_between(&seed, -3, 12));
      heaviest = fmax(heaviest, 1 + weights.range[weights.count].extra);
    }
    int cuts[MOST_RANKS + 1];
    cuts_choose(&weights, ranks, cuts);
    assert_int_equal(cuts[0], 0);
    assert_int_equal(cuts[ranks], weights.cells);
    for (int r = 0; r < ranks; r++) assert_true(cuts[r + 1] - cuts[r] >= HALO);
    const Load whole = cuts_load(&weights, 1, (int[]){0, weights.cells});
    assert_true(cuts_load(&weights, ranks, cuts).largest <=
                whole.mean / ranks + (3 * HALO + 2) * heaviest);
  }
}

TEST(a_zone_list_does_not_depend_on_how_it_was_put_together) {
  enum { COUNT = 60 };
  uint64_t seed = 6;
  for (int trial = 0; trial < 200; trial++) {
    ZoneList whole = {0}, parts[2] = {0};
    const int split = (int)random_between(&seed, 0, COUNT);
    int kinetic = 0;
    for (int k = 0, x = 0; k < COUNT; k++) {
      const int begin = x + (int)random_between(&seed, 0, 9),
                length = (int)random_between(&seed, 1, 9);
      const Zone zone = {begin, x = begin + length, length};
      zones_append(&whole, zone);
      zones_append(&parts[k >= split], zone);
      kinetic += length;
    }
    for (int k = 0; k < parts[1].count; k++) zones_append(&parts[0], parts[1].zone[k]);
    assert_int_equal(whole.count, ZONES_MAX);
    assert_memory_equal(whole.zone, parts[0].zone, ZONES_MAX * sizeof(Zone));
    for (int k = 0; k < whole.count; k++) kinetic -= whole.zone[k].kinetic;
    assert_int_equal(kinetic, 0);
  }
}

static void see_zone(Balancer *balancer, int begin, int end, long long step) {
  balancer_observe(balancer, &(ZoneList){1, {{begin, end, end - begin}}}, (Span){0}, step);
}

TEST(a_move_is_made_only_if_it_pays) {
  int cuts[3] = {0, 5000, 10000}, new_cuts[3];
  const Horizon horizons[] = {{3200, 32, 1e6, 1e4}, {3200, 32, 1e6, 1e9}, {3200, 32, 1, 1e5}};
  for (int k = 0; k < 3; k++) {
    Balancer balancer = balancer_new(10000, 2, 48);
    see_zone(&balancer, 0, 2000, 3200);
    assert_int_equal(balancer_plan(&balancer, cuts, horizons[k], new_cuts), k == 0);
  }
  Balancer balancer = balancer_new(10000, 2, 48);
  see_zone(&balancer, 4000, 6000, 3200);
  assert_false(balancer_plan(&balancer, cuts, horizons[0], new_cuts));
}

TEST(cuts_lie_ahead_of_a_moving_zone) {
  int cuts[3] = {0, 9000, 10000}, new_cuts[2][3];
  for (int moves = 0; moves < 2; moves++) {
    Balancer balancer = balancer_new(10000, 2, 48);
    for (int step = 0; step <= 3200; step += 32)
      see_zone(&balancer, 4000 + moves * (step - 3200) / 4, 6000 + moves * (step - 3200) / 4, step);
    assert_true(balancer_plan(&balancer, cuts, (Horizon){3200, 32, 1e6, 1e5}, new_cuts[moves]));
  }
  assert_in_range(new_cuts[0][1], 4999, 5001);
  assert_in_range(new_cuts[1][1], 5010, 5400);
}

/* Work at an end may exceed a fair share, and then leaves its rank the fewest cells allowed. */
TEST(the_ranks_at_the_ends_get_fewer_cells_for_their_other_work) {
  int cuts[5];
  cuts_choose(&(Weights){.cells = 1000, .left_work = 150, .right_work = 50}, 4, cuts);
  assert_memory_equal(cuts, ((int[]){0, 150, 450, 750, 1000}), sizeof cuts);
  cuts_choose(&(Weights){.cells = 1000, .left_work = 5000, .right_work = 5000}, 4, cuts);
  assert_int_equal(cuts[1], HALO);
  assert_int_equal(cuts[3], 1000 - HALO);
  assert_in_range(cuts[2], 2 * HALO, 1000 - 2 * HALO);
}

TEST(the_gas_beyond_an_open_end_moves_the_cut_towards_that_end) {
  const Horizon horizon = {3200, 32, 1e6, 1e4};
  int cuts[3] = {0, 1000, 2000}, new_cuts[3];
  for (Side side = LEFT; side < SIDES; side++) {
    Balancer balancer = balancer_new(2000, 2, 48);
    balancer.kinetic_cost = 10;
    balancer_observe(&balancer, &(ZoneList){0}, (Span){0}, 3200);
    assert_false(balancer_plan(&balancer, cuts, horizon, new_cuts));
    const double move_cost = balancer_move_cost(&balancer);

    ExteriorSize exterior[SIDES] = {0};
    exterior[side] = (ExteriorSize){.cells = 200, .kinetic_cells = 40}; /* as 600 fluid cells */
    balancer_observe_exteriors(&balancer, exterior);
    assert_true(balancer_plan(&balancer, cuts, horizon, new_cuts));
    assert_int_equal(new_cuts[1], side == LEFT ? 700 : 1300);
    assert_true(balancer_move_cost(&balancer) == move_cost);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(cuts_feed_every_rank_whatever_the_weights),
      cmocka_unit_test(a_zone_list_does_not_depend_on_how_it_was_put_together),
      cmocka_unit_test(a_move_is_made_only_if_it_pays),
      cmocka_unit_test(cuts_lie_ahead_of_a_moving_zone),
      cmocka_unit_test(the_ranks_at_the_ends_get_fewer_cells_for_their_other_work),
      cmocka_unit_test(the_gas_beyond_an_open_end_moves_the_cut_towards_that_end)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
