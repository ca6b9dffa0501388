/* A cell's f is linear in what enters it. So all cells are first solved side by side, as if S of
 * their middle point entered. One pass along each molecule's path then finds what does enter, and
 * the cells add their response to the difference. */
#include "scheme/steady/kernels/transport.h"

#include "scheme/steady/kernels/collisions.h"

enum { EXIT = POINTS, RESPONSES };

/* Point k along the path of a molecule. */
static inline int along(double v, int k) { return v < 0 ? LAST_POINT - k : k; }

/* The inverse of UPWIND + diag(depth), as its adjugate and one over its determinant. */
typedef struct {
  vec adjugate[POINTS][POINTS], scale;
} CellInverse;

SIMD_INLINE CellInverse invert_cell(const vec depth[POINTS]) {
  vec a[POINTS][POINTS];
  for (int i = 0; i < POINTS; i++)
    for (int k = 0; k < POINTS; k++)
      a[i][k] = i == k ? UPWIND[i][k] + depth[i] : splat(UPWIND[i][k]);
  CellInverse inverse;
  for (int i = 0; i < POINTS; i++)
    for (int k = 0; k < POINTS; k++) {
      const int i1 = (i + 1) % POINTS, i2 = (i + 2) % POINTS;
      const int k1 = (k + 1) % POINTS, k2 = (k + 2) % POINTS;
      inverse.adjugate[k][i] = a[i1][k1] * a[i2][k2] - a[i1][k2] * a[i2][k1];
    }
  inverse.scale = 1 / (a[0][0] * inverse.adjugate[0][0] + a[0][1] * inverse.adjugate[1][0] +
                       a[0][2] * inverse.adjugate[2][0]);
  return inverse;
}

/* Sets `solution` at the points and the exit. */
SIMD_INLINE void solve_cell(const CellInverse *inverse, const vec known[POINTS],
                            vec solution[RESPONSES]) {
  solution[EXIT] = splat(0);
  for (int k = 0; k < POINTS; k++) {
    const vec *row = inverse->adjugate[k];
    solution[k] =
        inverse->scale * mul_add(row[0], known[0], mul_add(row[1], known[1], row[2] * known[2]));
    solution[EXIT] = mul_add(AT_EXIT[k], solution[k], solution[EXIT]);
  }
}

/* With the time t = width / |v| that a molecule spends in the cell, and S_m at the middle point:
 *   (UPWIND + nu t) g = t source - UPWIND (S - S_m) + LIFT (f_in - S_m).
 * This leaves out the last term, and with `responds` finds the response to it. */
static void solve_cells(Sweep *sweep, int block, int d, bool responds) {
  const int nodes = sweep->problem->grid.nodes;
  const double *v = sweep->problem->grid.v;
  const double slowest = 1e-30 * (v[nodes - 1] - v[0]); /* keeps t finite at v = 0 */
  const ptrdiff_t rows = sweep->rows, first = (ptrdiff_t)d * nodes;
  const vec *rate = (vec *)sweep->rate + (ptrdiff_t)block * POINTS;
  const vec *target = set_at(sweep, sweep->f, block, 0) + first;
  const vec *source = sweep->source ? set_at(sweep, sweep->source, block, 0) + first : NULL;
  const vec width = ((vec *)sweep->width)[block];
  vec *g = set_at(sweep, sweep->g, block, 0) + first;
  vec *leaving = (vec *)sweep->passing + (ptrdiff_t)block * nodes;
  vec *response = (vec *)sweep->response + (ptrdiff_t)block * nodes * RESPONSES;
  for (ptrdiff_t j = 0; j < nodes; j++) {
    const int entry = along(v[j], 0), exit = along(v[j], LAST_POINT);
    const ptrdiff_t at[POINTS] = {entry * rows + j, rows + j, exit * rows + j};
    const vec time = width * (1 / (fabs(v[j]) + slowest));
    const CellInverse inverse =
        invert_cell((vec[]){rate[entry] * time, rate[MIDDLE_POINT] * time, rate[exit] * time});
    const vec before = target[at[0]] - target[at[1]], after = target[at[2]] - target[at[1]];
    vec known[POINTS], solution[RESPONSES];
    for (int i = 0; i < POINTS; i++)
      known[i] = mul_add(-UPWIND[i][0], before, -UPWIND[i][2] * after);
    if (source)
      for (int i = 0; i < POINTS; i++) known[i] = mul_add(time, source[at[i]], known[i]);
    solve_cell(&inverse, known, solution);
    for (int i = 0; i < POINTS; i++) g[at[i]] = solution[i];
    leaving[j] = solution[EXIT] + mul_add(AT_EXIT[0], before, AT_EXIT[2] * after);
    if (responds)
      solve_cell(&inverse, (vec[]){splat(LIFT[0]), splat(LIFT[1]), splat(LIFT[2])},
                 response + j * RESPONSES);
  }
}

/* The nodes from `begin` to before `end` fly towards one side. */
typedef struct {
  int begin, end;
} NodeRange;

static NodeRange flying_towards(const VelocityGrid *grid, Side side) {
  int negative = 0;
  while (negative < grid->nodes && grid->v[negative] < 0) negative++;
  return side == LEFT ? (NodeRange){0, negative} : (NodeRange){negative, grid->nodes};
}

static void find_transmission(Sweep *sweep) {
  const ptrdiff_t nodes = sweep->problem->grid.nodes;
  for (ptrdiff_t j = 0; j < nodes; j++) sweep->transmitted[j] = 1;
  for (int cell = 0; cell < sweep->cells; cell++) {
    const vec *response = (vec *)sweep->response + cell / LANES * nodes * RESPONSES;
    for (ptrdiff_t j = 0; j < nodes; j++)
      sweep->transmitted[j] *= response[j * RESPONSES + EXIT][cell % LANES];
  }
}

/* Carries `value`, of the molecules that fly towards `side`, from the other end through all cells.
 * With `records`, each cell notes what enters it. */
SIMD_INLINE void follow_paths(Sweep *sweep, int d, Side side, bool records, double *value) {
  const ptrdiff_t nodes = sweep->problem->grid.nodes;
  const NodeRange range = flying_towards(&sweep->problem->grid, side);
  for (int step = 0; step < sweep->cells; step++) {
    const int cell = side == RIGHT ? step : sweep->cells - 1 - step;
    const int block = cell / LANES, lane = cell % LANES;
    const double *middle =
        (double *)(set_at(sweep, sweep->f, block, MIDDLE_POINT) + d * nodes) + lane;
    const double *share = sweep->response + (block * nodes * RESPONSES + EXIT) * LANES + lane;
    double *passing = sweep->passing + block * nodes * LANES + lane;
    for (ptrdiff_t j = range.begin; j < range.end; j++) {
      const double excess = value[j] - middle[j * LANES];
      value[j] = middle[j * LANES] + (passing[j * LANES] + share[j * RESPONSES * LANES] * excess);
      if (records) passing[j * LANES] = excess;
    }
  }
}

static void add_responses(Sweep *sweep, int block, int d) {
  const int nodes = sweep->problem->grid.nodes;
  const double *v = sweep->problem->grid.v;
  const vec *entering = (vec *)sweep->passing + (ptrdiff_t)block * nodes;
  const vec *response = (vec *)sweep->response + (ptrdiff_t)block * nodes * RESPONSES;
  for (int k = 0; k < POINTS; k++) {
    vec *f = set_at(sweep, sweep->f, block, k) + (ptrdiff_t)d * nodes;
    vec *g = set_at(sweep, sweep->g, block, k) + (ptrdiff_t)d * nodes;
    for (int j = 0; j < nodes; j++) {
      g[j] = mul_add(response[j * RESPONSES + along(v[j], k)], entering[j], g[j]);
      f[j] += g[j];
    }
  }
}

/* The first pass along the paths finds what reaches the ends from the gas. They answer that, and
 * the second pass starts from their answer. */
static void connect_cells(Sweep *sweep, int d, double amount[SIDES]) {
  const ptrdiff_t nodes = sweep->problem->grid.nodes;
  for (Side side = LEFT; side < SIDES; side++) {
    double *arriving = sweep->at_end[side] + d * nodes;
    memset(arriving, 0, (size_t)nodes * sizeof *arriving);
    follow_paths(sweep, d, side, false, arriving);
  }
  sweep_close_ends(sweep, d, amount);
  for (Side side = LEFT; side < SIDES; side++) {
    memcpy(sweep->scratch, sweep->at_end[side_opposite(side)] + d * nodes,
           (size_t)nodes * sizeof(double));
    follow_paths(sweep, d, side, true, sweep->scratch);
  }
}

void transport(Sweep *sweep) {
  const SteadyCollisions *collisions = steady_collisions(sweep->problem);
  double amount[SIDES] = {0};
  for (int turn = 0; turn < sweep->distributions.count; turn++) {
    const int d = collisions->sweep_order(sweep, turn);
    if (sweep->problem->forcing.acceleration != 0) collisions->add_acceleration(sweep, d);
    for (int block = 0; block < sweep->blocks; block++) solve_cells(sweep, block, d, turn == 0);
    if (turn == 0) find_transmission(sweep);
    connect_cells(sweep, d, amount);
    for (int block = 0; block < sweep->blocks; block++) add_responses(sweep, block, d);
  }
}
