#include "scheme/steady/sweep.h"

#include <stdlib.h>
#include <string.h>

enum { VECTOR_ALIGNMENT = 64 };

static double *new_vectors(const Sweep *sweep, size_t count) {
  const size_t bytes = count * (size_t)sweep->lanes * sizeof(double);
  return aligned_alloc(VECTOR_ALIGNMENT, (bytes / VECTOR_ALIGNMENT + 1) * VECTOR_ALIGNMENT);
}

bool sweep_new(const Problem *problem, const Ends *ends, int lanes, Sweep *sweep) {
  const int cells = problem->mesh.cells;
  *sweep = (Sweep){.problem = problem,
                   .ends = ends,
                   .distributions = problem_distributions(problem),
                   .cells = cells,
                   .lanes = lanes,
                   .blocks = (cells + lanes - 1) / lanes,
                   .rows = problem_rows(problem)};
  const size_t blocks = (size_t)sweep->blocks, rows = (size_t)sweep->rows;
  const size_t nodes = (size_t)problem->grid.nodes;
  const bool has_correction = problem->collision == COLLISION_BOLTZMANN;
  const bool has_source = has_correction || forcing_acts(&problem->forcing);
  sweep->f = new_vectors(sweep, blocks * POINTS * rows);
  sweep->g = new_vectors(sweep, blocks * POINTS * rows);
  if (has_source) sweep->source = new_vectors(sweep, blocks * POINTS * rows);
  if (has_correction) {
    sweep->correction = new_vectors(sweep, blocks * POINTS * rows);
    sweep->step = calloc(blocks * POINTS * (size_t)lanes, sizeof *sweep->step);
    if (!sweep->correction || !sweep->step) return false;
    memset(sweep->correction, 0, blocks * POINTS * rows * (size_t)lanes * sizeof(double));
  }
  sweep->rate = new_vectors(sweep, blocks * POINTS);
  sweep->width = new_vectors(sweep, blocks);
  sweep->response = new_vectors(sweep, blocks * nodes * (POINTS + 1));
  sweep->passing = new_vectors(sweep, blocks * nodes);
  sweep->scratch = new_vectors(sweep, rows + nodes);
  sweep->transmitted = calloc(nodes + rows * 2 * SIDES, sizeof(double));
  sweep->residual = calloc((size_t)cells * POINTS, sizeof *sweep->residual);
  if (!sweep->f || !sweep->g || (has_source && !sweep->source) || !sweep->rate || !sweep->width ||
      !sweep->response || !sweep->passing || !sweep->scratch || !sweep->transmitted ||
      !sweep->residual)
    return false;
  for (size_t side = LEFT; side < SIDES; side++) {
    sweep->emitted[side] = sweep->transmitted + nodes + 2 * side * rows;
    sweep->at_end[side] = sweep->emitted[side] + rows;
  }
  return steady_state_new(&problem->mesh, &sweep->found);
}

void sweep_release(Sweep *sweep) {
  free(sweep->f);
  free(sweep->g);
  free(sweep->source);
  free(sweep->correction);
  free(sweep->rate);
  free(sweep->width);
  free(sweep->response);
  free(sweep->passing);
  free(sweep->scratch);
  free(sweep->transmitted); /* with `emitted` and `at_end` */
  free(sweep->step);
  free(sweep->residual);
  steady_state_release(&sweep->found);
  *sweep = (Sweep){0};
}

static Side heading(double v) { return v < 0 ? LEFT : RIGHT; }

MomentSet sweep_half_flux(const Sweep *sweep, const double *rows, Side towards) {
  const VelocityGrid *grid = &sweep->problem->grid;
  MomentSet sum = {0};
  for (int d = 0; d < sweep->distributions.count; d++)
    for (int j = 0; j < grid->nodes; j++) {
      const double v = grid->v[j], flux = fabs(v) * rows[d * grid->nodes + j];
      if (heading(v) != towards) continue;
      const Distribution *entry = &sweep->distributions.entry[d];
      const double mass = entry->mass * flux, tangential = entry->tangential_momentum * flux;
      const double energy = 0.5 * v * v * mass + entry->other_energy * flux;
      const MomentSet node = {{mass, v * mass, energy, tangential, v * v * mass, v * tangential,
                               v * energy, v * v * v * mass}};
      for (int m = 0; m < MOMENTS; m++) sum.of[m] += node.of[m];
    }
  return sum;
}

Conserved sweep_end_flux(const Sweep *sweep, Side side) {
  const MomentSet right = sweep_half_flux(sweep, sweep->at_end[side], RIGHT);
  const MomentSet left = sweep_half_flux(sweep, sweep->at_end[side], LEFT);
  Conserved flux;
  for (int k = 0; k < QUANTITIES; k++) flux.of[k] = right.of[k] - left.of[k];
  return flux;
}

/* What enters at node j of the distribution that begins at row `first`. A molecule that one end
 * mirrors may cross freely and be mirrored again, which sums to a geometric series. Ends mirror
 * only on symmetric grids. */
static double entering(const Sweep *sweep, int first, int j, const double amount[SIDES]) {
  const VelocityGrid *grid = &sweep->problem->grid;
  const Side far = heading(grid->v[j]), near = side_opposite(far);
  const double emitted = amount[near] * sweep->emitted[near][first + j];
  const double here = sweep->ends->end[near].mirrored, there = sweep->ends->end[far].mirrored;
  if (here == 0) return emitted;
  const int image = grid->nodes - 1 - j;
  const double forth = sweep->transmitted[j], back = sweep->transmitted[image];
  const double returning =
      amount[far] * sweep->emitted[far][first + image] + there * sweep->at_end[far][first + j];
  return (emitted + here * (sweep->at_end[near][first + image] + back * returning)) /
         (1 - here * there * forth * back);
}

/* For each end, the amount of its equilibrium that carries off all the mass that arrives. */
static void amounts_arriving(const Sweep *sweep, int first, const double amount[SIDES],
                             double arriving[SIDES]) {
  const VelocityGrid *grid = &sweep->problem->grid;
  double in[SIDES] = {0}, out[SIDES] = {0};
  for (int j = 0; j < grid->nodes; j++) {
    const Side far = heading(grid->v[j]), near = side_opposite(far);
    const double crossed = sweep->transmitted[j] * entering(sweep, first, j, amount);
    out[far] += fabs(grid->v[j]) * (sweep->at_end[far][first + j] + crossed);
    in[near] += fabs(grid->v[j]) * sweep->emitted[near][first + j];
  }
  for (Side side = LEFT; side < SIDES; side++)
    arriving[side] = sweep->ends->end[side].diffused > 0 ? out[side] / in[side] : 0;
}

/* The definition of the amounts in scheme/steady/ends.h is a pair of linear equations. */
static void find_amounts(const Sweep *sweep, int first, double amount[SIDES]) {
  double base[SIDES], matrix[SIDES][SIDES], known[SIDES];
  amounts_arriving(sweep, first, (double[]){0, 0}, base);
  for (Side from = LEFT; from < SIDES; from++) {
    double arriving[SIDES];
    amounts_arriving(sweep, first, (double[]){from == LEFT, from == RIGHT}, arriving);
    for (Side to = LEFT; to < SIDES; to++)
      matrix[to][from] = (to == from) - sweep->ends->end[to].diffused * (arriving[to] - base[to]);
    known[from] = sweep->ends->end[from].supplied + sweep->ends->end[from].diffused * base[from];
  }
  const double determinant = matrix[0][0] * matrix[1][1] - matrix[0][1] * matrix[1][0];
  amount[LEFT] = (known[0] * matrix[1][1] - known[1] * matrix[0][1]) / determinant;
  amount[RIGHT] = (known[1] * matrix[0][0] - known[0] * matrix[1][0]) / determinant;
}

void sweep_close_ends(Sweep *sweep, int d, double amount[SIDES]) {
  const VelocityGrid *grid = &sweep->problem->grid;
  const int first = d * grid->nodes;
  if (sweep->distributions.entry[d].mass != 0) find_amounts(sweep, first, amount);
  for (int j = 0; j < grid->nodes; j++)
    sweep->at_end[side_opposite(heading(grid->v[j]))][first + j] =
        entering(sweep, first, j, amount);
  for (int j = 0; j < grid->nodes; j++) {
    const Side far = heading(grid->v[j]);
    sweep->at_end[far][first + j] +=
        sweep->transmitted[j] * sweep->at_end[side_opposite(far)][first + j];
  }
}
