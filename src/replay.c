/* mmpar-replay: plays a run's kinetic zones through the real balancer for any number of ranks, and
 * prints the work that this would take. jobs/scaling.py makes its projections from it.
 *
 *   mmpar-replay CELLS RANKS KINETIC_COST BALANCE [BEGIN END BEGIN END] < rows
 *
 * A row is a step, a number of zones, and each zone's begin, end and kinetic cells. The optional
 * words are the disturbed cells at the first and at the last step. */
#include "parallel/balancer.h"
#include "scheme/survey.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { LANES = 8, REACH = 3 }; /* of the default scheme's AVX-512 kernels */

typedef struct {
  double step;
  ZoneList zones;
} Row;

static bool read_number(double *value) {
  char word[64], *end;
  if (scanf("%63s", word) != 1) return false;
  *value = strtod(word, &end);
  return *end == 0 && *value >= 0;
}

static bool read_row(Row *row) {
  double count, begin, end, kinetic;
  if (!read_number(&row->step) || !read_number(&count)) return false;
  row->zones.count = 0;
  for (int k = 0; k < count; k++) {
    if (!read_number(&begin) || !read_number(&end) || !read_number(&kinetic)) return false;
    zones_append(&row->zones, (Zone){(int)begin, (int)end, (int)kinetic});
  }
  return true;
}

static ZoneList zones_between(const Row *before, const Row *after, double step) {
  const double t = (step - before->step) / (after->step - before->step);
  if (before->zones.count != after->zones.count) return (t < 0.5 ? before : after)->zones;
  ZoneList zones = {0};
  for (int k = 0; k < before->zones.count; k++) {
    const Zone a = before->zones.zone[k], b = after->zones.zone[k];
    const int begin = (int)(a.begin + t * (b.begin - a.begin)),
              end = (int)(a.end + t * (b.end - a.end));
    const double share = (double)a.kinetic / (a.end - a.begin);
    if (end > begin) zones_append(&zones, (Zone){begin, end, (int)(share * (end - begin))});
  }
  return zones;
}

/* The work as a slab does it: in whole blocks, ghost cells included. */
static double slab_work(const Balancer *balancer, const ZoneList *zones, int first, int end) {
  const int cells = end - first;
  first = (int)fmax(first, balancer->disturbed.begin);
  end = (int)fmax(first, fmin(end, balancer->disturbed.end));
  const double quiet = QUIET_COST * (cells - (end - first));
  const int origin = first - HALO, blocks = slab_blocks_for(end - first, LANES);
  int open = 0, done = 0;
  for (const Zone *zone = zones->zone; zone < zones->zone + zones->count; zone++) {
    if (zone->end <= origin || zone->begin >= end + HALO) continue;
    const int from = (int)fmax(done, floor((double)(zone->begin - REACH - origin) / LANES));
    done = (int)fmin(blocks, ceil((double)(zone->end + REACH - origin) / LANES));
    open += done - from;
  }
  return quiet + LANES * (blocks + balancer->kinetic_cost * open);
}

typedef struct {
  Balancer balancer;
  bool balances;
  int *cuts, *new_cuts;
  double mean_work, most_work, move_work, planning_seconds;
  int repartitions;
} Replay;

/* As in a run, a plan rests on the zones of the survey before. */
static void replay_survey(Replay *replay, const ZoneList *zones, Span disturbed, double step,
                          double last_step) {
  Balancer *balancer = &replay->balancer;
  const Horizon horizon = {step, SURVEY_STEPS, last_step - step, balancer_move_cost(balancer)};
  const clock_t start = clock();
  if (replay->balances && balancer_plan(balancer, replay->cuts, horizon, replay->new_cuts)) {
    for (int r = 0; r <= balancer->ranks; r++) replay->cuts[r] = replay->new_cuts[r];
    replay->repartitions++;
    replay->move_work += horizon.move_cost;
  }
  replay->planning_seconds += (double)(clock() - start) / CLOCKS_PER_SEC;
  balancer_observe(balancer, zones, disturbed, (long long)step);

  const double steps = fmin(SURVEY_STEPS, last_step - step);
  double most = 0;
  for (int r = 0; r < balancer->ranks; r++) {
    const double work = slab_work(balancer, zones, replay->cuts[r], replay->cuts[r + 1]);
    replay->mean_work += steps * work / balancer->ranks;
    most = fmax(most, work);
  }
  replay->most_work += steps * most;
}

/* The disturbed cells go steadily from those of the first two words to those of the next two. */
static Span disturbed_at(char *const words[], double progress) {
  double ends[2];
  for (int k = 0; k < 2; k++)
    ends[k] = (1 - progress) * strtod(words[k], NULL) + progress * strtod(words[k + 2], NULL);
  return (Span){(int)ends[0], (int)ends[1]};
}

int main(int argc, char **argv) {
  enum { MOST_ROWS = 4096 };
  static Row rows[MOST_ROWS];
  const bool has_arguments = argc == 5 || argc == 9;
  const int cells = has_arguments ? (int)strtol(argv[1], NULL, 10) : 0;
  const int ranks = has_arguments ? cuts_usable_ranks(cells, (int)strtol(argv[2], NULL, 10)) : 0;
  int count = 0;
  while (ranks > 0 && count < MOST_ROWS && read_row(&rows[count])) count++;
  int *cuts = count > 1 ? calloc(2 * ((size_t)ranks + 1), sizeof *cuts) : NULL;
  if (!cuts) {
    fputs("usage: mmpar-replay CELLS RANKS KINETIC_COST 0|1 [BEGIN END BEGIN END] < at least two "
          "rows\n",
          stderr);
    return 2;
  }
  Replay replay = {balancer_new(cells, ranks, 0), ranks > 1 && argv[4][0] == '1', cuts,
                   cuts + ranks + 1};
  replay.balancer.kinetic_cost = strtod(argv[3], NULL);
  cuts_even(cells, ranks, cuts);

  const Row *row = rows;
  for (long long step = 0; (double)step < rows[count - 1].step; step += SURVEY_STEPS) {
    while (row[1].step <= (double)step) row++;
    const ZoneList zones = zones_between(row, row + 1, (double)step);
    const double progress = (double)step / rows[count - 1].step;
    const Span disturbed = argc == 9 ? disturbed_at(argv + 5, progress) : (Span){0, cells};
    replay_survey(&replay, &zones, disturbed, (double)step, rows[count - 1].step);
  }
  printf("{\"mean_work\": %.9g, \"most_work\": %.9g, \"move_work\": %.9g, \"repartitions\": %d, "
         "\"planning_seconds\": %.6g}\n",
         replay.mean_work, replay.most_work, replay.move_work, replay.repartitions,
         replay.planning_seconds);
  free(cuts);
  return 0;
}
