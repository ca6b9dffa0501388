/* Cells are coupled only by the MOMENTS fluxes that cross each face in each direction. All that
 * lies left of a face acts on those as a mirror does: it returns a matrix times what it receives.
 * Elimination from left to right finds that matrix for each face in turn. */
#include "scheme/steady/kernels/synthetic_solve.h"

#include "scheme/steady/kernels/dense.h"
#include "scheme/steady/kernels/linearise.h"

/* Point k along the path of a molecule that flies towards that side. */
static inline int along(Side towards, int k) { return towards == LEFT ? LAST_POINT - k : k; }

static MomentSet emitted_flux(const Sweep *sweep, Side side) {
  return sweep_half_flux(sweep, sweep->emitted[side], side_opposite(side));
}

/* The fluxes that an end returns for those that arrive. */
static MomentMatrix end_reflection(const Sweep *sweep, Side side) {
  static const Parity parity[MOMENTS] = {EVEN, ODD, EVEN, EVEN, EVEN, ODD, ODD, ODD};
  const End *end = &sweep->ends->end[side];
  const MomentSet emitted = emitted_flux(sweep, side);
  MomentMatrix reflection = {0};
  for (int m = 0; m < MOMENTS; m++) {
    reflection.of[m][m] += end->mirrored * parity[m];
    if (end->diffused > 0)
      reflection.of[MASS][m] += end->diffused * emitted.of[m] / emitted.of[MASS];
  }
  return reflection;
}

/* Adds `factor` times fluxes that enter a cell, flying towards `side`, to its equations. */
SIMD_INLINE void add_entering(Side towards, double factor, const double flux[MOMENTS],
                              double equations[CELL_MODES]) {
  for (ptrdiff_t i = 0; i < POINTS; i++)
    dense_add(MOMENTS, factor * LIFT[along(towards, (int)i)], flux, equations + i * MOMENTS);
}

static inline void take_lane(const RawMoments *from, int lane, double to[MOMENTS]) {
  for (int m = 0; m < MOMENTS; m++) to[m] = from->of[m][lane];
}

/* Puts the cell's own equations, times its width, in the place of their inverse. */
static void assemble(const Linearisation at[POINTS], int lane, double width, SyntheticCell *cell) {
  memset(cell->inverse, 0, sizeof cell->inverse);
  for (int column = 0; column < CELL_MODES; column++) {
    const int k = column / MOMENTS, mode = column % MOMENTS;
    double *equations = cell->inverse[column], values[MOMENTS];
    for (Side side = LEFT; side < SIDES; side++) {
      take_lane(&at[k].flux[side][mode], lane, values);
      for (ptrdiff_t i = 0; i < POINTS; i++)
        dense_add(MOMENTS, UPWIND[along(side, (int)i)][along(side, k)], values,
                  equations + i * MOMENTS);
      for (int m = 0; m < MOMENTS; m++)
        cell->leaving[side][column][m] = AT_EXIT[along(side, k)] * values[m];
    }
    take_lane(&at[k].loss[mode], lane, values);
    dense_add(MOMENTS, width, values, equations + (ptrdiff_t)k * MOMENTS);
    take_lane(&at[k].change[mode], lane, cell->change[k].of[mode]);
  }
}

/* A shock may stand anywhere, so its equations are singular. They are given a sink of mass at the
 * shock, of this strength for each unit of the constraint. The constraint fixes the sink's size,
 * so a known source makes up for it. */
static double pin_strength(const Sweep *sweep, const Constraint *constraint, int cell) {
  if (sweep->ends->kind != STEADY_SHOCK || cell != constraint->first / POINTS) return 0;
  const Primitive upstream = sweep->ends->end[side_opposite(sweep->ends->anchor)].state;
  return upstream.density * fabs(upstream.velocity);
}

enum { PIN_ROW = MIDDLE_POINT * MOMENTS + MASS };

static void add_pin(double strength, const double weight[POINTS], SyntheticCell *cell) {
  for (int column = 0; column < CELL_MODES; column++) {
    const int k = column / MOMENTS;
    cell->inverse[column][PIN_ROW] +=
        strength * weight[k] * cell->change[k].of[column % MOMENTS][LOG_DENSITY];
  }
}

/* `reflection` is that of the cell's left face, and becomes that of its right one. */
static void eliminate(SyntheticCell *cell, MomentMatrix *reflection) {
  for (int column = 0; column < CELL_MODES; column++) {
    double returned[MOMENTS] = {0};
    dense_add_product(MOMENTS, MOMENTS, reflection, cell->leaving[LEFT][column], returned);
    add_entering(RIGHT, -1, returned, cell->inverse[column]);
  }
  dense_invert(CELL_MODES, cell->inverse);
  memset(cell->from_right, 0, sizeof cell->from_right);
  *reflection = (MomentMatrix){0};
  for (int m = 0; m < MOMENTS; m++) {
    for (int i = 0; i < POINTS; i++)
      dense_add(CELL_MODES, LIFT[along(LEFT, i)], cell->inverse[i * MOMENTS + m],
                cell->from_right[m]);
    dense_add_product(MOMENTS, CELL_MODES, cell->leaving[RIGHT], cell->from_right[m],
                      reflection->of[m]);
  }
}

static void set_flux_errors(const Sweep *sweep, Synthetic *synthetic, MomentSet sent_left,
                            MomentSet leaving_left, MomentSet entering_right) {
  const SyntheticCell *last = &synthetic->cell[sweep->cells - 1];
  MomentSet entering_left = sent_left, leaving_right = {0};
  dense_add_product(MOMENTS, MOMENTS, &synthetic->left_end, leaving_left.of, entering_left.of);
  dense_add_product(MOMENTS, CELL_MODES, last->leaving[RIGHT], last->modes, leaving_right.of);
  for (int k = 0; k < QUANTITIES; k++) {
    synthetic->flux_error[LEFT].of[k] = entering_left.of[k] - leaving_left.of[k];
    synthetic->flux_error[RIGHT].of[k] = leaving_right.of[k] - entering_right.of[k];
  }
}

/* On entry, SyntheticCell.modes holds the right side of each cell's equations. `sent` is what the
 * ends send in beside their reflection. */
static void solve(const Sweep *sweep, Synthetic *synthetic, const MomentSet sent[SIDES],
                  Point error[]) {
  MomentSet flux = sent[LEFT];
  for (SyntheticCell *cell = synthetic->cell; cell < synthetic->cell + sweep->cells; cell++) {
    double known[CELL_MODES];
    memcpy(known, cell->modes, sizeof known);
    add_entering(RIGHT, 1, flux.of, known);
    memset(cell->modes, 0, sizeof cell->modes);
    dense_add_product(CELL_MODES, CELL_MODES, cell->inverse, known, cell->modes);
    flux = (MomentSet){0};
    dense_add_product(MOMENTS, CELL_MODES, cell->leaving[RIGHT], cell->modes, flux.of);
  }
  MomentSet returned = sent[RIGHT];
  dense_add_product(MOMENTS, MOMENTS, &synthetic->right_end, flux.of, returned.of);
  flux = (MomentSet){0};
  dense_add_product(MOMENTS, MOMENTS, &synthetic->echoes, returned.of, flux.of);
  const MomentSet entering_right = flux;
  for (ptrdiff_t i = sweep->cells - 1; i >= 0; i--) {
    SyntheticCell *cell = &synthetic->cell[i];
    dense_add_product(CELL_MODES, MOMENTS, cell->from_right, flux.of, cell->modes);
    flux = (MomentSet){0};
    dense_add_product(MOMENTS, CELL_MODES, cell->leaving[LEFT], cell->modes, flux.of);
    for (ptrdiff_t k = 0; k < POINTS; k++) {
      error[POINTS * i + k] = (Point){0};
      dense_add_product(MOMENTS, MOMENTS, &cell->change[k], cell->modes + k * MOMENTS,
                        error[POINTS * i + k].of);
    }
  }
  set_flux_errors(sweep, synthetic, sent[LEFT], flux, entering_right);
}

/* With the reflections R of the right end and G of the gas, echoes = (1 - R G)^-1. */
static void close_right_end(const Sweep *sweep, const MomentMatrix *gas, Synthetic *synthetic) {
  synthetic->right_end = end_reflection(sweep, RIGHT);
  for (int column = 0; column < MOMENTS; column++) {
    double echo[MOMENTS] = {0};
    dense_add_product(MOMENTS, MOMENTS, &synthetic->right_end, gas->of[column], echo);
    for (int m = 0; m < MOMENTS; m++) synthetic->echoes.of[column][m] = (m == column) - echo[m];
  }
  dense_invert(MOMENTS, &synthetic->echoes);
}

static void find_anchor_response(const Sweep *sweep, Synthetic *synthetic) {
  const Side anchor = sweep->ends->anchor;
  MomentSet sent[SIDES] = {0};
  const MomentSet emitted = emitted_flux(sweep, anchor);
  dense_add(MOMENTS, sweep->ends->end[anchor].supplied, emitted.of, sent[anchor].of);
  for (int i = 0; i < sweep->cells; i++)
    memset(synthetic->cell[i].modes, 0, sizeof synthetic->cell[i].modes);
  solve(sweep, synthetic, sent, synthetic->anchor_response);
  memcpy(synthetic->anchor_flux, synthetic->flux_error, sizeof synthetic->anchor_flux);
}

void synthetic_factorise(const Sweep *sweep, const Constraint *constraint, Synthetic *synthetic) {
  synthetic->left_end = end_reflection(sweep, LEFT);
  MomentMatrix reflection = synthetic->left_end;
  for (int block = 0; block < sweep->blocks; block++) {
    Linearisation at[POINTS];
    for (int k = 0; k < POINTS; k++) linearise(sweep, block, k, &at[k]);
    for (int i = block * LANES; i < (block + 1) * LANES && i < sweep->cells; i++) {
      SyntheticCell *cell = &synthetic->cell[i];
      assemble(at, i % LANES, sweep->width[i], cell);
      const double pin = pin_strength(sweep, constraint, i);
      if (pin != 0) add_pin(pin, constraint->weight + constraint->first, cell);
      eliminate(cell, &reflection);
    }
  }
  close_right_end(sweep, &reflection, synthetic);
  if (ends_have_anchor(sweep->ends)) find_anchor_response(sweep, synthetic);
}

static double constrained_sum(const Constraint *constraint, const Point change[]) {
  double sum = 0;
  for (int p = constraint->first; p < constraint->end; p++)
    sum += constraint->weight[p] * change[p].of[LOG_DENSITY];
  return sum;
}

double synthetic_find_error(const Sweep *sweep, const Constraint *constraint, Synthetic *synthetic,
                            Point error[]) {
  for (int i = 0; i < sweep->cells; i++) {
    double *known = synthetic->cell[i].modes;
    for (int k = 0; k < POINTS; k++)
      for (int m = 0; m < MOMENTS; m++)
        known[k * MOMENTS + m] = sweep->width[i] * sweep->residual[POINTS * i + k].of[m];
    known[PIN_ROW] += pin_strength(sweep, constraint, i) * constraint->gap;
  }
  solve(sweep, synthetic, (MomentSet[SIDES]){0}, error);
  if (!ends_have_anchor(sweep->ends)) return 0;
  const double anchor = (constraint->gap - constrained_sum(constraint, error)) /
                        constrained_sum(constraint, synthetic->anchor_response);
  for (int p = 0; p < POINTS * sweep->cells; p++)
    for (int n = 0; n < CORRECTED_UNKNOWNS; n++)
      error[p].of[n] += anchor * synthetic->anchor_response[p].of[n];
  for (Side side = LEFT; side < SIDES; side++)
    for (int k = 0; k < QUANTITIES; k++)
      synthetic->flux_error[side].of[k] += anchor * synthetic->anchor_flux[side].of[k];
  return anchor;
}
