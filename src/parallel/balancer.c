#include "parallel/balancer.h"

#include "scheme/slab.h"

/* The blocks of g_K that are computed reach about this many cells beyond a zone. */
static const double ZONE_FRINGE = 6.5;

/* The work of making a plan, for each rank. */
static const double PLANNING_WORK = 60;

Balancer balancer_new(int cells, int ranks, int rows) {
  return (Balancer){.cells = cells, .ranks = ranks, .kinetic_cost = 2 + 0.15 * rows, .seen_at = -1};
}

static int zone_end(const Zone *zone, int end) { return end ? zone->end : zone->begin; }

/* An end of a zone is taken to be the nearest like end of the last sighting, if that was within
 * reach of the fastest molecules. */
static double speed_of_end(const Balancer *balancer, int place, int end, double steps) {
  double speed = 0, nearest = steps;
  for (int k = 0; k < balancer->zones.count; k++) {
    const double moved = place - zone_end(&balancer->zones.zone[k], end);
    if (fabs(moved) > nearest) continue;
    nearest = fabs(moved);
    const double trust = steps / (steps + 32); /* over few steps, an end moves in jerks */
    speed = trust * moved / steps + (1 - trust) * balancer->speed[k][end];
  }
  return speed;
}

void balancer_observe(Balancer *balancer, const ZoneList *zones, long long step) {
  if (step <= balancer->seen_at) return;
  const Balancer before = *balancer;
  for (int k = 0; k < zones->count; k++)
    for (int end = 0; end < 2; end++)
      balancer->speed[k][end] = speed_of_end(&before, zone_end(&zones->zone[k], end), end,
                                             (double)(step - before.seen_at));
  balancer->zones = *zones;
  balancer->seen_at = step;
}

/* Weighs all cells that are expected to be kinetic at some step from `first` to `last`. */
static Weights weights_during(const Balancer *balancer, double first, double last) {
  Weights weights = {.cells = balancer->cells};
  const double from = first - (double)balancer->seen_at, to = last - (double)balancer->seen_at;
  double covered = -HALO; /* the ghost cells of a boundary count too */
  for (int k = 0; k < balancer->zones.count; k++) {
    const Zone zone = balancer->zones.zone[k];
    const double *speed = balancer->speed[k];
    const double begin =
        fmax(zone.begin + fmin(speed[0] * from, speed[0] * to) - ZONE_FRINGE, covered);
    const double end =
        fmin(zone.end + fmax(speed[1] * from, speed[1] * to) + ZONE_FRINGE, weights.cells + HALO);
    if (end <= begin) continue;
    weights.stretch[weights.count].begin = begin;
    weights.stretch[weights.count].end = covered = end;
    weights.stretch[weights.count++].extra =
        balancer->kinetic_cost * zone.kinetic / (zone.end - zone.begin);
  }
  return weights;
}

Weights balancer_weights(const Balancer *balancer, double step) {
  return weights_during(balancer, step, step);
}

/* Copying the cells takes some steps' worth of work, and new DMDAs take a fixed time. */
double balancer_move_cost(const Balancer *balancer) {
  const Weights weights = balancer_weights(balancer, (double)balancer->seen_at);
  const Load whole = cuts_load(&weights, 1, (int[]){0, balancer->cells});
  return 4 * whole.mean / balancer->ranks + 5000;
}

/* The slowest rank's work over the mean work, averaged over the `steps` that follow `step`. */
static double slowdown(const Balancer *balancer, const int cuts[], double step, double steps,
                       double move_cost) {
  enum { SAMPLES = 4 };
  Load total = {0, move_cost / steps * SAMPLES};
  for (int k = 0; k < SAMPLES; k++) {
    const Weights weights = balancer_weights(balancer, step + (k + 0.5) / SAMPLES * steps);
    const Load load = cuts_load(&weights, balancer->ranks, cuts);
    total = (Load){total.mean + load.mean, total.largest + load.largest};
  }
  return total.largest / total.mean;
}

/* A plan keeps its cuts for `steps`. They suit the zones in the middle of that time, or else make
 * room for all that the zones will sweep, which is better when ranks are many. */
typedef struct {
  double steps;
  bool makes_room;
  double slowdown; /* with the cost of the move */
} Plan;

static Plan try_plan(const Balancer *balancer, Outlook outlook, double steps, bool makes_room,
                     int cuts[]) {
  const double middle = outlook.step + 0.5 * steps, spread = makes_room ? 0.5 * steps : 0;
  const Weights weights = weights_during(balancer, middle - spread, middle + spread);
  cuts_choose(&weights, balancer->ranks, cuts);
  return (Plan){steps, makes_room,
                slowdown(balancer, cuts, outlook.step, steps, outlook.move_cost)};
}

/* Searches upwards from below the length of the last plan, which changes slowly. The zones' speeds
 * are trusted no further ahead than the run has come. */
static Plan best_plan(const Balancer *balancer, Outlook outlook, int cuts[]) {
  const double longest = fmin(outlook.steps_left, fmax(0.5 * outlook.step, outlook.next_look));
  Plan best = {.slowdown = HUGE_VAL};
  for (int makes_room = 0; makes_room < 2; makes_room++) {
    double steps = fmax(0.25 * balancer->planned_steps, outlook.next_look), previous = HUGE_VAL;
    for (int doubling = 0; doubling < 10; doubling++) {
      const Plan plan = try_plan(balancer, outlook, fmin(steps, longest), makes_room, cuts);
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
bool balancer_plan(Balancer *balancer, const int cuts[], Outlook outlook, int new_cuts[]) {
  if (outlook.step < balancer->rests_until || outlook.steps_left < 1) return false;
  const Weights weights = balancer_weights(balancer, outlook.step + 0.5 * outlook.next_look);
  const Load load = cuts_load(&weights, balancer->ranks, cuts);
  const double present = load.largest / load.mean;
  /* A plan from early in the run could not look far ahead, and soon says little. */
  const bool is_stale = outlook.step >= 1.5 * balancer->planned_at;
  if (present < 1.005 || (present < balancer->tolerated && !is_stale)) return false;

  const double planning = PLANNING_WORK * balancer->ranks;
  outlook.move_cost += planning;
  const Plan best = best_plan(balancer, outlook, new_cuts);
  balancer->planned_at = outlook.step;
  balancer->planned_steps = best.steps;
  /* Plans get better as the zones grow, so the next one is made a little early. But planning is
   * work too, and is not repeated at once. */
  balancer->tolerated = 1 + 0.85 * (best.slowdown - 1);
  balancer->rests_until = outlook.step + fmin(planning / (0.02 * load.largest), 0.5 * best.steps);
  if (best.slowdown >= present) return false;
  try_plan(balancer, outlook, best.steps, best.makes_room, new_cuts);
  return true;
}
