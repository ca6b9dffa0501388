#include "physics/sampled_distribution.h"

/* The share of the thermal energy that may lie beyond each end of the range, and the error that the
 * spacing may leave in a sum. A Maxwellian then asks for 5.3 thermal speeds each way, in steps of
 * 1.1 of them. */
static const double TAIL_SHARE = 1e-6, SUM_ERROR = 1e-7;

/* Between that of a Maxwellian at four thermal speeds, 13, and those of heavy tails. */
static const double TAIL_POWER = 8;

/* No spacing sums a jump or a kink that well. They get about this many nodes across their range. */
enum { ROUGH_NODES = 512 };

Conserved samples_conserved(Samples samples) {
  const VelocityGrid *grid = samples.grid;
  Conserved sum = {0};
  for (int j = 0; j < grid->nodes; j++) {
    const double v = grid->v[j], mass = grid->weight[j] * samples.f[j];
    sum.of[MASS] += mass;
    sum.of[MOMENTUM] += v * mass;
    sum.of[ENERGY] += 0.5 * v * v * mass + grid->weight[j] * samples.g[j];
  }
  return sum;
}

static double negative_share(const VelocityGrid *grid, const double *values) {
  double negative = 0, positive = 0;
  for (int j = 0; j < grid->nodes; j++) {
    const double amount = grid->weight[j] * fabs(values[j]);
    if (values[j] < 0)
      negative += amount;
    else
      positive += amount;
  }
  return negative > 0 ? negative / positive : 0;
}

double samples_negative_share(Samples samples) {
  return fmax(negative_share(samples.grid, samples.f), negative_share(samples.grid, samples.g));
}

static double thermal_energy(const Gas *gas, Primitive state) {
  return 0.5 * gas_dof(gas) * state.density * state.theta;
}

/* That of the molecules at node j, as a density in v. */
static double thermal_energy_at(Samples samples, Primitive state, int j) {
  const double c = samples.grid->v[j] - state.velocity;
  return 0.5 * c * c * fabs(samples.f[j]) + fabs(samples.g[j]);
}

/* Beyond c, a density e that falls as c^-(n + 1) holds e c / n. */
double samples_share_cut_off(const Gas *gas, Samples samples, Primitive state) {
  const int ends[] = {0, samples.grid->nodes - 1};
  double energy = 0;
  for (int k = 0; k < 2; k++)
    energy += thermal_energy_at(samples, state, ends[k]) *
              fabs(samples.grid->v[ends[k]] - state.velocity) / TAIL_POWER;
  return energy / thermal_energy(gas, state);
}

double samples_departure(const Gas *gas, Samples samples, Primitive state) {
  const VelocityGrid *grid = samples.grid;
  const double other_energy = 0.5 * (gas_dof(gas) - 1) * state.theta;
  double in_f = 0, in_g = 0;
  for (int j = 0; j < grid->nodes; j++) {
    const double c = grid->v[j] - state.velocity;
    const double maxwellian =
        state.density * exp(-0.5 * c * c / state.theta) / sqrt(2 * M_PI * state.theta);
    in_f += grid->weight[j] * fabs(samples.f[j] - maxwellian);
    in_g += grid->weight[j] * fabs(samples.g[j] / other_energy - maxwellian);
  }
  return fmax(in_f, in_g) / state.density;
}

/* Coming from the node `first` in steps of `direction`, the last node of the negligible tail. */
static int end_of_tail(const Gas *gas, Samples samples, Primitive state, int first, int direction) {
  const VelocityGrid *grid = samples.grid;
  const double allowed = TAIL_SHARE * thermal_energy(gas, state);
  int j = first;
  for (double energy = 0; j + direction >= 0 && j + direction < grid->nodes; j += direction) {
    const int next = j + direction;
    energy += grid->weight[next] * thermal_energy_at(samples, state, next);
    if (energy > allowed) break;
  }
  return j;
}

/* Whether every `stride`-th value gives the sum of them all, wherever one begins. */
static bool stride_keeps_sum(int count, const double *values, int stride) {
  double least = HUGE_VAL, most = -HUGE_VAL;
  for (int first = 0; first < stride; first++) {
    double sum = 0;
    for (int j = first; j < count; j += stride) sum += values[j];
    least = fmin(least, sum);
    most = fmax(most, sum);
  }
  return most - least <= 2 * SUM_ERROR * most;
}

/* The widest spacing, up to `limit`, that keeps the sums; 0 if leaving out any sample changes them.
 */
static double smooth_spacing(Samples samples, double limit) {
  const int count = samples.grid->nodes;
  const double step = samples.grid->spacing;
  double spacing = 0;
  for (int stride = 2; stride < count && spacing < limit; stride += 1 + stride / 8) {
    if (!stride_keeps_sum(count, samples.f, stride) || !stride_keeps_sum(count, samples.g, stride))
      break;
    spacing = stride * step;
  }
  return spacing;
}

void samples_add_needs(const Gas *gas, Samples samples, Primitive state, VelocityNeeds *needs) {
  const VelocityGrid *grid = samples.grid;
  const double low = grid->v[end_of_tail(gas, samples, state, 0, 1)];
  const double high = grid->v[end_of_tail(gas, samples, state, grid->nodes - 1, -1)];
  const double smooth = smooth_spacing(samples, needs->spacing);
  const double spacing = smooth > 0 ? smooth : fmax((high - low) / ROUGH_NODES, grid->spacing);
  *needs = (VelocityNeeds){fmin(needs->low, low), fmax(needs->high, high),
                           fmin(needs->spacing, spacing)};
}
