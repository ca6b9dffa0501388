#include "scheme/slab.h"

#include <stdlib.h>
#include <string.h>

/* A cache line in bytes, which also suits the widest vectors, and a page in doubles. */
enum { ALIGNMENT = 64, PAGE_VALUES = 512 };

/* Each array starts this many doubles, three cache lines, further into a page than the one before.
 * At the same place they would compete for cache sets. */
enum { STAGGER = 24 };

static double *aligned_zeros(size_t count) {
  const size_t bytes = (count * sizeof(double) / ALIGNMENT + 1) * ALIGNMENT;
  double *values = aligned_alloc(ALIGNMENT, bytes);
  if (values) memset(values, 0, bytes);
  return values;
}

static size_t block_rows(const Problem *problem) {
  return (size_t)problem_rows(problem) + CACHE_ROWS + (size_t)problem->grid.nodes;
}

size_t slab_bytes_per_cell(void) { return (FIELDS + WORKS) * sizeof(double); }

size_t slab_bytes_per_kinetic_cell(const Problem *problem) {
  return problem->model == MODEL_FLUID ? 0 : block_rows(problem) * sizeof(double);
}

Slab *slab_new(const Problem *problem, int lanes, int first, int cells) {
  Slab *slab = malloc(sizeof *slab);
  if (!slab) return NULL;
  *slab = (Slab){.problem = problem, .first = first, .cells = cells, .lanes = lanes};
  for (Side side = LEFT; side < SIDES; side++) slab->end[side] = problem->boundary[side].state;
  slab->distributions = problem_distributions(problem);
  slab->rows = problem_rows(problem);
  slab->blocks = slab_blocks_for(cells, lanes);

  const size_t length = (size_t)slab->blocks * (size_t)lanes + SLAB_MARGIN + SLAB_MARGIN;
  const size_t stride = (length + PAGE_VALUES - 1) / PAGE_VALUES * PAGE_VALUES + STAGGER;
  const size_t rows = (size_t)slab->rows, scratch = SCRATCH_SETS * rows * (size_t)lanes;
  slab->storage = aligned_zeros((FIELDS + WORKS) * stride + scratch + SIDES * rows);
  slab->block = calloc((size_t)slab->blocks, sizeof *slab->block);
  if (!slab->storage || !slab->block) {
    slab_release(slab);
    return NULL;
  }
  double *next = slab->storage;
  for (int k = 0; k < FIELDS; k++, next += stride) slab->field[k] = next + SLAB_MARGIN;
  for (int k = 0; k < WORKS; k++, next += stride) slab->work[k] = next + SLAB_MARGIN;
  slab->scratch = next;
  slab->emission[LEFT] = next + scratch;
  slab->emission[RIGHT] = next + scratch + rows;
  return slab;
}

Slab *slab_copy(const Slab *source) {
  Slab *slab = slab_new(source->problem, source->lanes, source->first, source->cells);
  if (slab && slab_move_towards(slab, source, 1)) return slab;
  slab_release(slab);
  return NULL;
}

bool slab_move_towards(Slab *slab, const Slab *target, double share) {
  for (int k = 0; k < SAVED_FIELDS; k++)
    for (int i = 0; i < slab->blocks * slab->lanes; i++)
      slab->field[k][i] += share * (target->field[k][i] - slab->field[k][i]);
  for (int block = 0; block < slab->blocks; block++) {
    const double *aim = target->block[block];
    if (aim && !slab_open_block(slab, block)) return false;
    double *g = slab->block[block];
    for (int at = 0; g && at < slab->rows * slab->lanes; at++)
      g[at] += share * ((aim ? aim[at] : 0) - g[at]);
  }
  return true;
}

void slab_release(Slab *slab) {
  if (!slab) return;
  for (int b = 0; slab->block && b < slab->blocks; b++) free(slab->block[b]);
  free(slab->spare_block);
  free(slab->block);
  free(slab->storage);
  free(slab);
}

/* No work array outlives a step, so all windows use the start of them. */
Slab slab_window(const Slab *slab, Span span) {
  Slab window = *slab;
  window.first += span.begin;
  window.cells = span.end - span.begin;
  window.blocks = slab_blocks_for(window.cells, slab->lanes);
  window.block += span.begin / slab->lanes;
  for (int k = 0; k < FIELDS; k++) window.field[k] += span.begin;
  if (window.inverse_stretch) window.inverse_stretch += span.begin;
  window.fault = (Fault){FAULT_NONE};
  return window;
}

void slab_close_window(Slab *slab, const Slab *window) {
  slab->spare_block = window->spare_block;
  slab->kinetic_cells = window->kinetic_cells;
  slab->open_blocks = window->open_blocks;
}

Conserved slab_conserved(const Slab *slab, int i) {
  Conserved q;
  for (int k = 0; k < QUANTITIES; k++) q.of[k] = slab->field[FIELD_STATE + k][i];
  return q;
}

Primitive slab_primitive(const Slab *slab, int i) {
  return primitive_of(&slab->problem->gas, slab_conserved(slab, i));
}

bool slab_open_block(Slab *slab, int block) {
  if (slab->block[block]) return true;
  const size_t count = block_rows(slab->problem) * (size_t)slab->lanes;
  if (slab->spare_block) {
    memset(slab->spare_block, 0, count * sizeof(double));
    slab->block[block] = slab->spare_block;
    slab->spare_block = NULL;
  } else {
    slab->block[block] = aligned_zeros(count);
  }
  if (!slab->block[block]) slab_record_fault(slab, FAULT_MEMORY, HALO);
  return slab->block[block] != NULL;
}

void slab_close_block(Slab *slab, int block) {
  free(slab->spare_block);
  slab->spare_block = slab->block[block];
  slab->block[block] = NULL;
}

void slab_record_fault(Slab *slab, FaultKind kind, int i) {
  if (slab->fault.kind == FAULT_NONE)
    slab->fault = (Fault){kind, slab->first + i - HALO, slab_primitive(slab, i)};
}

bool slab_pack(const Slab *slab, int i, double *fields, double *rows) {
  for (int k = 0; k < SAVED_FIELDS; k++) fields[k] = slab->field[k][i];
  if (!(fields[FIELD_H] > 0)) return false;
  const double *g = slab_g(slab, i);
  const ptrdiff_t lanes = slab->lanes;
  for (int r = 0; r < slab->rows; r++) rows[r] = g ? g[r * lanes] : 0;
  return true;
}

bool slab_unpack(Slab *slab, int i, const double *fields, const double *rows) {
  for (int k = 0; k < SAVED_FIELDS; k++) slab->field[k][i] = fields[k];
  const bool kinetic = fields[FIELD_H] > 0;
  if (kinetic) slab_open_block(slab, i / slab->lanes);
  double *g = slab_g(slab, i);
  const ptrdiff_t lanes = slab->lanes;
  for (int r = 0; g && r < slab->rows; r++) g[r * lanes] = kinetic ? rows[r] : 0;
  return kinetic;
}

void slab_copy_cell(Slab *slab, int i, const Slab *source, int at) {
  double fields[SAVED_FIELDS];
  slab_pack(source, at, fields, slab->scratch);
  slab_unpack(slab, i, fields, slab->scratch);
}

void slab_fill_spare_lanes(Slab *slab) {
  const int last = slab_from_end(slab, RIGHT, -HALO);
  for (int i = last + 1; i < slab->blocks * slab->lanes; i++) {
    for (int k = 0; k < QUANTITIES; k++)
      slab->field[FIELD_STATE + k][i] = slab->field[FIELD_STATE + k][last];
    slab->field[FIELD_H][i] = 0;
  }
}

int slab_count_kinetic(const Slab *slab, int begin, int end) {
  int count = 0;
  for (int i = begin; i < end; i++) count += slab->field[FIELD_H][i] > 0;
  return count;
}

bool batch_new(Batch *batch, int cells, int kinetic_cells, int rows) {
  batch->fields = malloc(((size_t)cells * SAVED_FIELDS + 1) * sizeof(double));
  batch->rows = malloc(((size_t)kinetic_cells * (size_t)rows + 1) * sizeof(double));
  return batch->fields && batch->rows;
}

void batch_release(Batch *batch) {
  free(batch->fields);
  free(batch->rows);
  *batch = (Batch){0};
}

void batch_pack(Batch batch, const Slab *slab) {
  for (int i = HALO; i < slab_end(slab); i++, batch.fields += SAVED_FIELDS)
    if (slab_pack(slab, i, batch.fields, batch.rows)) batch.rows += slab->rows;
}

void batch_unpack(Batch batch, Slab *slab) {
  for (int i = HALO; i < slab_end(slab); i++, batch.fields += SAVED_FIELDS)
    if (slab_unpack(slab, i, batch.fields, batch.rows)) batch.rows += slab->rows;
}
