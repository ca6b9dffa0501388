/* The dependence of f on v_x: from the nodes of a velocity grid to the modes, and back.
 *
 * The polynomials are orthonormal in the grid's own sum over a sampled Gaussian. Where the grid
 * resolves that, they are Hermite's. Where it does not, the way there and back is still an
 * orthogonal projection, so collisions conserve and damp on any grid. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_KERNELS_AXIAL_H
#define MMPAR_PHYSICS_BOLTZMANN_KERNELS_AXIAL_H

#include "physics/boltzmann/boltzmann.h"
#include "physics/flow.h"
#include "physics/velocity_grid.h"

#define axial_basis_prepare SIMD_NAME(axial_basis_prepare)
#define axial_batch_fill SIMD_NAME(axial_batch_fill)
#define axial_project SIMD_NAME(axial_project)
#define axial_add_modes SIMD_NAME(axial_add_modes)

/* With xi = (v - centre) scale and p_0 = 1,
 *   length[n + 1] p_(n + 1) = (xi - shift[n]) p_n - length[n] p_(n - 1).
 * Hermite's have shift = 0 and length[n] = sqrt(n). */
typedef struct {
  const VelocityGrid *grid;
  int order;
  vec centre, scale, inverse_mass;
  vec shift[BOLTZMANN_ORDER_MAX + 1], length[BOLTZMANN_ORDER_MAX + 1];
  vec inverse_length[BOLTZMANN_ORDER_MAX + 1]; /* 0 from where the grid has too few nodes */
} AxialBasis;

/* For the Gaussian with the velocity and theta of `s`. `work` has room for two rows a node. */
void axial_basis_prepare(const VelocityGrid *grid, int order, Flow s, vec *work, AxialBasis *basis);

/* The basis at some neighbouring nodes. So few fit the cache, however many the grid has. */
enum { BATCH_NODES = 16 };

typedef struct {
  int first, count;
  vec xi[BATCH_NODES];
  vec polynomial[BOLTZMANN_ORDER_MAX + 1][BATCH_NODES];
  vec function[BOLTZMANN_ORDER_MAX + 1][BATCH_NODES]; /* times the Gaussian and the node's weight */
} AxialBatch;

/* From the node `first` on. `function` is filled only if asked for. */
void axial_batch_fill(const AxialBasis *basis, int first, bool with_functions, AxialBatch *batch);

/* `rows` are in the Hermite form of transverse.h, with `nodes` to a distribution. The first adds
 * the batch's share of them to the `modes`; the second adds the modes to them at its nodes. */
void axial_project(const Boltzmann *boltzmann, const AxialBatch *batch, int nodes, const vec *rows,
                   vec *modes);
void axial_add_modes(const Boltzmann *boltzmann, const AxialBatch *batch, int nodes,
                     const vec *modes, vec *rows);

#endif
