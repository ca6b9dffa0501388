#include "parallel/cuts.h"

#include "scheme/slab.h"

int cuts_usable_ranks(int cells, int ranks) { return cells / HALO < ranks ? cells / HALO : ranks; }

/* The weight of all that lies left of x. */
static double weight_before(const Weights *weights, double x) {
  double sum = x;
  for (int k = 0; k < weights->count && weights->range[k].begin < x; k++) {
    const double end = weights->range[k].end < x ? weights->range[k].end : x;
    sum += weights->range[k].extra * (end - weights->range[k].begin);
  }
  return sum;
}

/* The inverse of weight_before. */
static double place_of(const Weights *weights, double weight) {
  for (int k = 0; k < weights->count && weight > weights->range[k].begin; k++) {
    const double begin = weights->range[k].begin, extra = weights->range[k].extra;
    const double length = weights->range[k].end - begin;
    if (weight < begin + (1 + extra) * length) return begin + (weight - begin) / (1 + extra);
    weight -= extra * length;
  }
  return weight;
}

/* The work of a rank that owns the cells from `begin` to before `end`. */
static double work_between(const Weights *weights, int begin, int end) {
  double work = weight_before(weights, end + HALO) - weight_before(weights, begin - HALO);
  if (begin == 0) work += weights->left_work;
  if (end == weights->cells) work += weights->right_work;
  return work;
}

/* Gives each rank in turn at most this much work. Returns what is then left for the last one. */
static double fill_greedily(const Weights *weights, int ranks, double work, int cuts[]) {
  for (int r = 1; r < ranks; r++) {
    const int least = cuts[r - 1] + HALO, most = weights->cells - (ranks - r) * HALO;
    const double in_cells = r == 1 ? work - weights->left_work : work;
    const double wanted =
        place_of(weights, weight_before(weights, cuts[r - 1] - HALO) + in_cells) - HALO;
    cuts[r] = wanted > most ? most : (int)(wanted < least ? least : wanted);
  }
  return work_between(weights, cuts[ranks - 1], weights->cells);
}

void cuts_even(int cells, int ranks, int cuts[]) {
  for (int r = 0; r <= ranks; r++) cuts[r] = (int)((long long)cells * r / ranks);
}

void cuts_choose(const Weights *weights, int ranks, int cuts[]) {
  cuts[0] = 0;
  cuts[ranks] = weights->cells;
  /* Ghost cells add work that depends on the cuts, so the fair share is found by bisection. */
  double heaviest = 1;
  for (int k = 0; k < weights->count; k++) heaviest = fmax(heaviest, 1 + weights->range[k].extra);
  const double total =
      weight_before(weights, weights->cells) + weights->left_work + weights->right_work;
  /* A rank exceeds its share by at most its ghost cells, and a cell at each end for rounding. */
  double low = total / ranks, high = low + (2 * HALO + 2) * heaviest;
  while (high - low > 0.25) { /* well below the weight of any cell */
    const double work = 0.5 * (low + high);
    if (fill_greedily(weights, ranks, work, cuts) > work)
      low = work;
    else
      high = work;
  }
  fill_greedily(weights, ranks, high, cuts);
}

Load cuts_load(const Weights *weights, int ranks, const int cuts[]) {
  Load load = {0, 0};
  for (int r = 0; r < ranks; r++) {
    const double work = work_between(weights, cuts[r], cuts[r + 1]);
    load.mean += work / ranks;
    if (work > load.largest) load.largest = work;
  }
  return load;
}
