#include "scheme/extrapolation.h"

/* In rough flow f may change by this share of itself in a cell, so that it stays positive over the
 * three ghost cells that streaming reads. */
static const double MOST_CHANGE = 0.3;

/* A value in the last cell, and its first and second differences towards the end. */
typedef struct {
  double value, slope, bend;
} Parabola;

static Parabola parabola_through(const double *const cell[3], ptrdiff_t at) {
  const double slope = cell[0][at] - cell[1][at];
  return (Parabola){cell[0][at], slope, slope - (cell[1][at] - cell[2][at])};
}

static Parabola parabola_plus(Parabola a, double factor, Parabola b) {
  return (Parabola){a.value + factor * b.value, a.slope + factor * b.slope,
                    a.bend + factor * b.bend};
}

static double change_at(Parabola p, int depth) {
  return depth * (p.slope + 0.5 * (depth + 1) * p.bend);
}

/* The share of the parabola's change that is safe for a value that should be positive. Where an end
 * `is_open` the gas may thin out without bound, so its first ghost cell stays positive in smooth
 * flow too. At a wall that would spoil steep layers. */
static double safe_share(Parabola p, int depth, double smooth, bool is_open) {
  const double size = fabs(p.value), fall = -change_at(p, 1);
  const double most = is_open && fall > size ? size / fall : 1;
  if (smooth == 1) return most;
  const double bound = MOST_CHANGE * depth * size, change = fabs(change_at(p, depth));
  return change > bound ? fmin(smooth + bound / change, most) : most;
}

/* A node's distributions are all held back alike, by its mass and by its energy as the end sees it.
 * The result is then the same for an observer who slides along the wall. */
void extrapolate_f(const Slab *slab, Side side, const double *const cell[3], double smooth,
                   double *const ghost[EXTRAPOLATED_CELLS]) {
  const Problem *problem = slab->problem;
  const bool is_open = !boundary_is_wall(&problem->boundary[side]);
  const double w = slab->end[side].tangential_velocity;
  const Distributions list = slab->distributions;
  const ptrdiff_t next = (ptrdiff_t)problem->grid.nodes * slab->lanes;
  for (ptrdiff_t node = 0; node < next; node += slab->lanes) {
    Parabola mass = {0}, energy = {0};
    for (ptrdiff_t d = 0, at = node; d < list.count; d++, at += next) {
      const Distribution *entry = &list.entry[d];
      const Parabola p = parabola_through(cell, at);
      const double energy_seen =
          entry->other_energy + 0.5 * w * w * entry->mass - w * entry->tangential_momentum;
      mass = parabola_plus(mass, entry->mass, p);
      energy = parabola_plus(energy, energy_seen, p);
    }
    for (int depth = 1; depth <= EXTRAPOLATED_CELLS; depth++) {
      double *out = ghost[depth - 1];
      if (!out) continue;
      const double by_mass = safe_share(mass, depth, smooth, is_open);
      const double by_energy = safe_share(energy, depth, smooth, is_open);
      const double share = by_mass < by_energy ? by_mass : by_energy;
      for (ptrdiff_t at = node; at < list.count * next; at += next)
        out[at] = cell[0][at] + share * change_at(parabola_through(cell, at), depth);
    }
  }
}
