#include "physics/boltzmann/kernels/axial.h"

#include <stddef.h>

/* A polynomial whose length falls below this share of Hermite's has run out of nodes. */
static const double LEAST_LENGTH = 0.2;

static vec xi_at(const AxialBasis *basis, int j) {
  return (basis->grid->v[j] - basis->centre) * basis->scale;
}

/* The floor on the exponent keeps exp off its slow path for underflow. */
static vec root_of_gaussian(const AxialBasis *basis, int j) {
  const vec xi = xi_at(basis, j);
  return sqrt(basis->grid->weight[j]) * vexp(vmax(-0.25 * xi * xi, -150));
}

/* Stieltjes's procedure (Gautschi, Orthogonal Polynomials: Computation and Approximation (2004)).
 * The two rows hold the last two polynomials, times the root of the Gaussian. */
void axial_basis_prepare(const VelocityGrid *grid, int order, Flow s, vec *work,
                         AxialBasis *basis) {
  const int nodes = grid->nodes;
  basis->grid = grid;
  basis->order = order;
  basis->centre = s.velocity;
  basis->scale = 1 / vsqrt(s.theta);
  vec *last = work, *before = work + nodes, square = splat(0), first_moment = splat(0);
  for (int j = 0; j < nodes; j++) {
    last[j] = root_of_gaussian(basis, j);
    before[j] = splat(0);
    square = mul_add(last[j], last[j], square);
    first_moment = mul_add(last[j] * last[j], xi_at(basis, j), first_moment);
  }
  basis->inverse_mass = 1 / square;
  basis->length[0] = splat(0);
  basis->inverse_length[0] = splat(1);
  vec ratio = splat(0); /* of the squares of the last two, which are not normalised */
  for (int n = 1; n <= order; n++) {
    const vec inverse_square = 1 / square, shift = first_moment * inverse_square;
    square = first_moment = splat(0);
    for (int j = 0; j < nodes; j++) {
      const vec xi = xi_at(basis, j), next = mul_add(xi - shift, last[j], -ratio * before[j]);
      before[j] = last[j];
      last[j] = next;
      square = mul_add(next, next, square);
      first_moment = mul_add(next * next, xi, first_moment);
    }
    ratio = square * inverse_square;
    const mask exists =
        above(ratio, LEAST_LENGTH * LEAST_LENGTH * n) & above(basis->inverse_length[n - 1], 0);
    basis->shift[n - 1] = choose(exists, shift, 0);
    basis->length[n] = choose(exists, vsqrt(ratio), 0);
    basis->inverse_length[n] = choose(exists, 1 / basis->length[n], 0);
  }
}

void axial_batch_fill(const AxialBasis *basis, int first, bool with_functions, AxialBatch *batch) {
  const int left = basis->grid->nodes - first, count = left < BATCH_NODES ? left : BATCH_NODES;
  batch->first = first;
  batch->count = count;
  for (int j = 0; j < count; j++) {
    batch->xi[j] = xi_at(basis, first + j);
    batch->polynomial[0][j] = splat(1);
  }
  for (int n = 0; n < basis->order; n++) {
    const vec *last = batch->polynomial[n], *before = batch->polynomial[n ? n - 1 : 0];
    const vec shift = basis->shift[n], length = basis->length[n];
    const vec inverse = basis->inverse_length[n + 1];
    for (int j = 0; j < count; j++)
      batch->polynomial[n + 1][j] =
          mul_add(batch->xi[j] - shift, last[j], -length * before[j]) * inverse;
  }
  for (int j = 0; with_functions && j < count; j++) {
    const vec root = root_of_gaussian(basis, first + j);
    const vec gaussian = root * root * basis->inverse_mass;
    for (int n = 0; n <= basis->order; n++)
      batch->function[n][j] = gaussian * batch->polynomial[n][j];
  }
}

void axial_project(const Boltzmann *b, const AxialBatch *batch, int nodes, const vec *rows,
                   vec *modes) {
  const int count = batch->count;
  for (int m = 0; m < b->modes; m++) {
    const vec *polynomial = batch->polynomial[b->mode[m].x];
    const vec *row = rows + (ptrdiff_t)b->mode[m].distribution * nodes + batch->first;
    vec sum = modes[m];
#pragma GCC unroll BATCH_NODES
    for (int j = 0; j < count; j++) sum = mul_add(polynomial[j], row[j], sum);
    modes[m] = sum;
  }
}

void axial_add_modes(const Boltzmann *b, const AxialBatch *batch, int nodes, const vec *modes,
                     vec *rows) {
  const int count = batch->count;
  for (int m = 0; m < b->modes; m++) {
    const vec *function = batch->function[b->mode[m].x], coefficient = modes[m];
    vec *row = rows + (ptrdiff_t)b->mode[m].distribution * nodes + batch->first;
#pragma GCC unroll BATCH_NODES
    for (int j = 0; j < count; j++) row[j] = mul_add(coefficient, function[j], row[j]);
  }
}
