#include "scheme/kinetic_cell.h"

static double sum_of(const double *values, int count) {
  double sum = 0;
  for (int j = 0; j < count; j++) sum += values[j];
  return sum;
}

/* A distribution beyond F and G is a moment of the other velocities. Where those are Maxwellian
 * with the temperature theta', it is F factor (theta' / theta)^power. */
typedef struct {
  double factor, power;
} TransverseLaw;

/* From the distribution's rows in the equilibrium of `state`, and in that at twice its theta. */
static TransverseLaw transverse_law(Primitive state, const double *own, const double *hotter,
                                    int nodes) {
  const double sum = sum_of(own, nodes);
  if (!(sum > 0)) return (TransverseLaw){0, 0}; /* it is odd in a velocity */
  return (TransverseLaw){sum / state.density, round(log2(sum_of(hotter, nodes) / sum))};
}

static double value_at(const Distribution *entry, TransverseLaw law, double f, double g,
                       double g_over_f_in_equilibrium) {
  if (entry->mass != 0) return f;
  if (entry->other_energy != 0) return g;
  return f > 0 && g > 0 ? f * law.factor * pow(g / (f * g_over_f_in_equilibrium), law.power) : 0;
}

/* Adds v (mass, momentum, energy, tangential momentum) of `amount` at that node. */
static void add_flux(const Distribution *entry, double v, double amount, double flux[QUANTITIES]) {
  flux[MASS] += v * amount * entry->mass;
  flux[MOMENTUM] += v * amount * entry->mass * v;
  flux[ENERGY] += v * amount * (0.5 * entry->mass * v * v + entry->other_energy);
  flux[TANGENTIAL] += v * amount * entry->tangential_momentum;
}

void kinetic_cell_set(const Scheme *scheme, Slab *slab, int i, Samples samples, double *work) {
  const Gas *gas = &slab->problem->gas;
  const VelocityGrid *grid = samples.grid;
  const Conserved conserved = samples_conserved(samples);
  const Primitive state = primitive_of(gas, conserved);
  double *rows = work, *hotter = work + slab->rows;
  scheme->equilibrium(slab, state, rows);
  scheme->equilibrium(slab, (Primitive){state.density, state.velocity, 2 * state.theta}, hotter);

  double fields[SAVED_FIELDS] = {[FIELD_H] = 1};
  for (int k = 0; k < QUANTITIES; k++) fields[FIELD_STATE + k] = conserved.of[k];
  const double other_energy = 0.5 * (gas_dof(gas) - 1) * state.theta;
  for (ptrdiff_t d = 0; d < slab->distributions.count; d++) {
    const Distribution *entry = &slab->distributions.entry[d];
    double *row = rows + d * grid->nodes; /* turns from E into g_K = f - E */
    const TransverseLaw law = transverse_law(state, row, hotter + d * grid->nodes, grid->nodes);
    for (int j = 0; j < grid->nodes; j++) {
      const double f = value_at(entry, law, samples.f[j], samples.g[j], other_energy);
      row[j] = grid->weight[j] * f - row[j];
      add_flux(entry, grid->v[j], row[j], fields + FIELD_G_FLUX);
    }
  }
  slab_unpack(slab, i, fields, rows);
}
