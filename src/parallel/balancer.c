#include "parallel/balancer.h"

/* The blocks of g_K that are computed reach about this many cells beyond a zone. */
static const double ZONE_FRINGE = 6.5;

/* The work of making a plan, for each rank: it passes over the ranks some tens of times. */
static const double PLANNING_WORK = 60;

/* Planning may take this share of the slowest rank's time, which sets the pause between plans. */
static const double PLANNING_SHARE = 0.02;

/* Less imbalance than this is within the noise of the measured costs, and is left alone. */
static const double NEGLIGIBLE_IMBALANCE = 1.005;

/* An early plan could not look far ahead, and is stale once the run is this much older. */
static const double PLAN_LIFETIME = 1.5;

/* Plans get better as the zones grow, so the next comes at this share of the last imbalance. */
static const double REPLAN_SHARE = 0.85;

/* A zone's end moves in jerks of whole cells, so its speed is smoothed over this many steps. */
static const double SMOOTHING_STEPS = 32;

/* A move copies each cell several times, which takes about as long as this many steps of it. */
static const double MOVE_STEPS = 4;

/* The work of a move that does not depend on its size: a new DMDA, and the collective calls. */
static const double MOVE_OVERHEAD = 5000;

/* Until it is measured, a kinetic cell costs this much for its equilibrium, and for each row. */
static const double FIRST_CELL_COST = 2, FIRST_ROW_COST = 0.15;

Balancer balancer_new(int cells, int ranks, int rows) {
  return (Balancer){.cells = cells,
                    .ranks = ranks,
                    .kinetic_cost = FIRST_CELL_COST + FIRST_ROW_COST * rows,
                    .disturbed = {0, cells},
                    .observed_at = -1};
}

static int zone_end(const Zone *zone, int end) { return end ? zone->end : zone->begin; }

/* An end of a zone is taken to be the nearest like end of the last observation, if that was within
 * reach of the fastest molecules. */
static double speed_of_end(const Balancer *balancer, int place, int end, double steps) {
  double speed = 0, nearest = steps;
  for (int k = 0; k < balancer->zones.count; k++) {
    const double moved = place - zone_end(&balancer->zones.zone[k], end);
    if (fabs(moved) > nearest) continue;
    nearest = fabs(moved);
    const double trust = steps / (steps + SMOOTHING_STEPS);
    speed = trust * moved / steps + (1 - trust) * balancer->speed[k][end];
  }
  return speed;
}

/* Waves spread at a cell or two in a step. Any faster change is a jump, with no speed. */
static void observe_disturbed(Balancer *balancer, Span disturbed, double steps) {
  if (disturbed.end <= disturbed.begin) disturbed = (Span){0, balancer->cells};
  const double moved[2] = {disturbed.begin - balancer->disturbed.begin,
                           disturbed.end - balancer->disturbed.end};
  const double trust = steps / (steps + 4 * SMOOTHING_STEPS); /* the ends jerk by whole blocks */
  for (int end = 0; end < 2; end++) {
    double *speed = &balancer->disturbed_speed[end];
    *speed = fabs(moved[end]) > 2 * steps ? 0 : *speed + trust * (moved[end] / steps - *speed);
  }
  balancer->disturbed = disturbed;
}

void balancer_observe(Balancer *balancer, const ZoneList *zones, Span disturbed, long long step) {
  if (step <= balancer->observed_at) return;
  const Balancer before = *balancer;
  observe_disturbed(balancer, disturbed, (double)(step - before.observed_at));
  for (int k = 0; k < zones->count; k++)
    for (int end = 0; end < 2; end++)
      balancer->speed[k][end] = speed_of_end(&before, zone_end(&zones->zone[k], end), end,
                                             (double)(step - before.observed_at));
  balancer->zones = *zones;
  balancer->observed_at = step;
}

void balancer_observe_exteriors(Balancer *balancer, const ExteriorSize exterior[SIDES]) {
  for (Side side = LEFT; side < SIDES; side++) balancer->exterior[side] = exterior[side];
}

static double exterior_work(const Balancer *balancer, Side side) {
  const ExteriorSize size = balancer->exterior[side];
  return size.cells + balancer->kinetic_cost * size.kinetic_cells;
}

/* Appends what lies right of the ranges so far. The ghost cells of a boundary count too. */
static void add_range(Weights *weights, double begin, double end, double extra) {
  begin = fmax(begin, weights->count ? weights->range[weights->count - 1].end : -HALO);
  end = fmin(end, weights->cells + HALO);
  if (end <= begin) return;
  weights->range[weights->count].begin = begin;
  weights->range[weights->count].end = end;
  weights->range[weights->count++].extra = extra;
}

/* Weighs all cells that are expected to be kinetic at some step from `first` to `last`, and the
 * quiet gas as it is midway. */
static Weights weights_during(const Balancer *balancer, double first, double last) {
  Weights weights = {.cells = balancer->cells,
                     .left_work = exterior_work(balancer, LEFT),
                     .right_work = exterior_work(balancer, RIGHT)};
  const double from = first - (double)balancer->observed_at,
               to = last - (double)balancer->observed_at, midway = 0.5 * (from + to);
  const Span disturbed = balancer->disturbed;
  const double quiet_end = disturbed.begin + balancer->disturbed_speed[0] * midway;
  for (int k = 0; k < balancer->zones.count; k++) {
    const Zone zone = balancer->zones.zone[k];
    const double *speed = balancer->speed[k];
    const double begin = zone.begin + fmin(speed[0] * from, speed[0] * to) - ZONE_FRINGE;
    const double end = zone.end + fmax(speed[1] * from, speed[1] * to) + ZONE_FRINGE;
    if (k == 0 && disturbed.begin > 0)
      add_range(&weights, 0, fmin(quiet_end, begin), QUIET_COST - 1);
    add_range(&weights, begin, end,
              balancer->kinetic_cost * zone.kinetic / (zone.end - zone.begin));
  }
  if (balancer->zones.count == 0 && disturbed.begin > 0)
    add_range(&weights, 0, quiet_end, QUIET_COST - 1);
  if (disturbed.end < weights.cells)
    add_range(&weights, disturbed.end + balancer->disturbed_speed[1] * midway, weights.cells,
              QUIET_COST - 1);
  return weights;
}

/* The weights as they are expected at `step`. */
static Weights weights_at(const Balancer *balancer, double step) {
  return weights_during(balancer, step, step);
}

double balancer_move_cost(const Balancer *balancer) {
  Weights weights = weights_at(balancer, (double)balancer->observed_at);
  weights.left_work = weights.right_work = 0; /* the exteriors do not move */
  const Load whole = cuts_load(&weights, 1, (int[]){0, balancer->cells});
  return MOVE_STEPS * whole.mean / balancer->ranks + MOVE_OVERHEAD;
}

/* The slowest rank's work over the mean work, averaged over the `steps` that follow `step`. */
static double slowdown(const Balancer *balancer, const int cuts[], double step, double steps,
                       double move_cost) {
  enum { SAMPLES = 4 }; /* a few do, as the zones are taken to move steadily */
  Load total = {0, move_cost / steps * SAMPLES};
  for (int k = 0; k < SAMPLES; k++) {
    const Weights weights = weights_at(balancer, step + (k + 0.5) / SAMPLES * steps);
    const Load load = cuts_load(&weights, balancer->ranks, cuts);
    total = (Load){total.mean + load.mean, total.largest + load.largest};
  }
  return total.largest / total.mean;
}

/* A plan keeps its cuts for `steps`. They suit the zones in the middle of that time, or else make
 * room for all that the zones will sweep, which is better when ranks are many. */
typedef struct {
  double steps;
  bool covers_sweep;
  double slowdown; /* with the cost of the move */
} Plan;

static Plan try_plan(const Balancer *balancer, Horizon horizon, double steps, bool covers_sweep,
                     int cuts[]) {
  const double middle = horizon.step + 0.5 * steps, spread = covers_sweep ? 0.5 * steps : 0;
  const Weights weights = weights_during(balancer, middle - spread, middle + spread);
  cuts_choose(&weights, balancer->ranks, cuts);
  return (Plan){steps, covers_sweep,
                slowdown(balancer, cuts, horizon.step, steps, horizon.move_cost)};
}

/* The best length of a plan changes slowly, so the search doubles it from a quarter of the last
 * one. The zones' speeds are trusted for half as many steps as the run has taken. */
static Plan best_plan(const Balancer *balancer, Horizon horizon, int cuts[]) {
  const double longest =
      fmin(horizon.steps_left, fmax(0.5 * horizon.step, horizon.steps_to_next_plan));
  enum { DOUBLINGS = 10 }; /* bounds the work of a plan; the next one searches on from there */
  Plan best = {.slowdown = HUGE_VAL};
  for (int covers_sweep = 0; covers_sweep < 2; covers_sweep++) {
    double steps = fmax(0.25 * balancer->planned_steps, horizon.steps_to_next_plan),
           previous = HUGE_VAL;
    for (int doubling = 0; doubling < DOUBLINGS; doubling++) {
      const Plan plan = try_plan(balancer, horizon, fmin(steps, longest), covers_sweep, cuts);
      if (plan.slowdown >= previous) break;
      previous = plan.slowdown;
      if (plan.slowdown < best.slowdown) best = plan;
      steps *= 2;
    }
  }
  return best;
}

/* The rule for replacing anything that wears out: do it once the present cuts cost more per step
 * than the best new ones would on average, their price included. */
bool balancer_plan(Balancer *balancer, const int cuts[], Horizon horizon, int new_cuts[]) {
  if (horizon.step < balancer->next_plan_at || horizon.steps_left < 1) return false;
  const Weights weights = weights_at(balancer, horizon.step + 0.5 * horizon.steps_to_next_plan);
  const Load load = cuts_load(&weights, balancer->ranks, cuts);
  const double present = load.largest / load.mean;

  const bool is_stale = horizon.step >= PLAN_LIFETIME * balancer->planned_at;
  if (present < NEGLIGIBLE_IMBALANCE || (present < balancer->tolerated && !is_stale)) return false;

  const double planning = PLANNING_WORK * balancer->ranks;
  horizon.move_cost += planning;
  const Plan best = best_plan(balancer, horizon, new_cuts);
  balancer->planned_at = horizon.step;
  balancer->planned_steps = best.steps;

  balancer->tolerated = 1 + REPLAN_SHARE * (best.slowdown - 1);
  balancer->next_plan_at =
      horizon.step + fmin(planning / (PLANNING_SHARE * load.largest), 0.5 * best.steps);
  if (best.slowdown >= present) return false;
  try_plan(balancer, horizon, best.steps, best.covers_sweep, new_cuts);
  return true;
}
