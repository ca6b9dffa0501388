/* Q is a gain, which is smooth, minus a loss at the collision frequency nu(c). The modes get all of
 * it from Galerkin's method. What they do not hold is rough, and is only lost. With P for the
 * projection on the modes,
 *   C = (the correction of the modes P g) + (1 - P) ((1 - nu) g + the gain of the bulk). */
#include "physics/boltzmann/kernels/correction.h"

#include "physics/boltzmann/kernels/axial.h"
#include "physics/boltzmann/kernels/bulk.h"
#include "physics/boltzmann/kernels/galerkin.h"
#include "physics/boltzmann/kernels/transverse.h"

typedef struct {
  AxialBasis basis;
  vec widening, collisions;
  const Boltzmann *boltzmann;
  double rough_gain;
  const Bulk *bulk; /* NULL if no lane is widened */
} Evaluation;

/* The gain of a mode of degree n is roughly 2 / (n + 1) of its loss, and a jump of f has a share in
 * each that falls as n^(-3/2). This estimates its mean gain beyond the order, in collisions at the
 * mean square of the relative speed. It vanishes as the order rises. */
static double rough_gain(const Boltzmann *b) {
  return 2.0 / 3 / (b->order + 1) * b->cross_section * pow(6, b->exponent);
}

/* `of_g` is (1 - nu) / (1 + collisions nu) for each degree, and `of_known` is -1 over the same. */
static void add_bulk_gain(const Evaluation *e, const AxialBatch *batch, int j, const vec *of_g,
                          const vec *of_known, vec *rows) {
  const Boltzmann *b = e->boltzmann;
  const VelocityGrid *grid = e->basis.grid;
  const vec stretch = vsqrt(e->widening);
  const mask widened = above(e->widening, 1);
  const BulkAtNode node = bulk_at_node(e->bulk, stretch * batch->xi[j],
                                       stretch * e->basis.scale * grid->weight[batch->first + j]);
  for (int d = 0, r = batch->first + j; d < b->distributions; d++, r += grid->nodes) {
    const int n = b->moment[d].y + b->moment[d].z;
    const vec bulk = node.bulk * e->bulk->of_bulk[d];
    const vec excess = bulk - node.equilibrium * e->bulk->of_equilibrium[d];
    const vec gain = of_known[n] * e->bulk->tail_rate * bulk - (of_g[n] + of_known[n]) * excess;
    rows[r] = choose(widened, rows[r] + gain, rows[r]);
  }
}

/* Over the molecules of one node, weighted with a transverse polynomial of degree n,
 *   nu = cross_section (c_x^2 + 3 + 2 s + 2 n)^s,   s = exponent.
 * That is the expansion for fast molecules, and within 2% for slow ones. Pade's approximant gives
 * its dependence on n, and shares a division with the rest. */
static void apply_loss(const Evaluation *e, const AxialBatch *batch, const vec *known, vec *rows) {
  const Boltzmann *b = e->boltzmann;
  const double s = b->exponent;
  const int nodes = e->basis.grid->nodes;
  for (int j = 0; j < batch->count; j++) {
    const vec square = mul_add(e->widening * batch->xi[j], batch->xi[j], 3 + 2 * s);
    const vec nu = b->cross_section * vexp(s * vlog(square)) - e->rough_gain;
    vec of_g[BOLTZMANN_ORDER_MAX + 1], of_known[BOLTZMANN_ORDER_MAX + 1];
    for (int n = 0; n <= b->order; n += b->tangential ? 1 : 2) {
      const vec numerator = nu * (square + (1 + s) * n), denominator = square + (1 - s) * n;
      const vec inverse = 1 / mul_add(e->collisions, numerator, denominator);
      of_g[n] = (denominator - numerator) * inverse;
      of_known[n] = -denominator * inverse;
    }
    for (int d = 0, r = batch->first + j; d < b->distributions; d++, r += nodes) {
      const int n = b->moment[d].y + b->moment[d].z;
      rows[r] = known ? mul_add(of_g[n], rows[r], of_known[n] * known[r]) : of_g[n] * rows[r];
    }
    if (e->bulk) add_bulk_gain(e, batch, j, of_g, of_known, rows);
  }
}

/* The grid's polynomial of degree 2 is not quite Hermite's. Its mode is rescaled on the way in, and
 * on the way out takes exactly the energy that the transverse modes give up. */
static void collide_modes(const Evaluation *e, vec *g, vec *known, vec *out) {
  const Boltzmann *b = e->boltzmann;
  const vec axial_energy = e->basis.length[1] * e->basis.length[2] * M_SQRT1_2;
  int axial = 0;
  while (b->mode[axial].x != 2) axial++;
  g[axial] *= axial_energy;
  known[axial] *= axial_energy;
  galerkin_correction(b, e->widening, e->collisions, g, known, out);
  vec transverse_energy = splat(0);
  for (int m = 0; m < b->modes; m++) {
    if (b->mode[m].degree < 2) out[m] = splat(0);
    if (b->mode[m].energy != 0 && m != axial) transverse_energy += b->mode[m].energy * out[m];
  }
  out[axial] = -transverse_energy / axial_energy;
}

/* The rows, in Hermite form, go from g to the result. */
static void correct_rows(const Evaluation *e, const vec *known, vec *rows) {
  const Boltzmann *b = e->boltzmann;
  const int nodes = e->basis.grid->nodes;
  vec of_g[BOLTZMANN_MODES_MAX], of_known[BOLTZMANN_MODES_MAX], of_loss[BOLTZMANN_MODES_MAX];
  for (int m = 0; m < b->modes; m++) of_g[m] = of_known[m] = of_loss[m] = splat(0);
  AxialBatch batch;
  for (int first = 0; first < nodes; first += BATCH_NODES) {
    axial_batch_fill(&e->basis, first, false, &batch);
    axial_project(b, &batch, nodes, rows, of_g);
    if (known) axial_project(b, &batch, nodes, known, of_known);
    apply_loss(e, &batch, known, rows);
    axial_project(b, &batch, nodes, rows, of_loss);
  }
  vec change[BOLTZMANN_MODES_MAX];
  collide_modes(e, of_g, of_known, change);
  for (int m = 0; m < b->modes; m++) change[m] -= of_loss[m];
  for (int first = 0; first < nodes; first += BATCH_NODES) {
    axial_batch_fill(&e->basis, first, true, &batch);
    axial_add_modes(b, &batch, nodes, change, rows);
  }
}

void boltzmann_correction(const Boltzmann *b, const VelocityGrid *grid, KineticGas gas,
                          vec collisions, vec *known, vec *out) {
  const int nodes = grid->nodes, rows = b->distributions * nodes;
  const vec volume = 1 / gas.flow.density, share = gas.weight * volume;
  Evaluation e = {.boltzmann = b,
                  .widening = gas.widening,
                  .collisions = collisions,
                  .rough_gain = rough_gain(b)};
  Bulk bulk;
  if (any(above(gas.widening, 1))) {
    bulk_prepare(b, grid, &gas, &bulk);
    e.bulk = &bulk;
  }
  Flow widened = gas.flow;
  widened.theta *= e.widening;
  axial_basis_prepare(grid, b->order, widened, out, &e.basis);

  transverse_to_hermite(b, nodes, widened, share, gas.g, out);
  if (known) transverse_to_hermite(b, nodes, widened, volume, known, known);
  correct_rows(&e, known, out);
  transverse_from_hermite(b, nodes, widened, gas.flow.density, out);

  const mask resolved = above(e.basis.inverse_length[2], 0);
  if (all(resolved)) return;
  for (int r = 0; r < rows; r++) out[r] = choose(resolved, out[r], 0);
}
