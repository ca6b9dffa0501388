#include "scheme/exterior.h"

#include <stdlib.h>
#include <string.h>

/* Each cell is this much wider than the one before, so whatever lies at a distance d from the end
 * is resolved to 0.03 d. An abrupt change of width would reflect part of a shock. */
static const double GROWTH = 1.03;

/* A relative change that counts as a disturbance: well above round-off, and far below any flow. */
static const double DISTURBED = 1e-11;

/* At a time, so that the slab is seldom rebuilt; more than a disturbance crosses in a step. */
enum { CELLS_ADDED = 16 };

void exterior_start(Exterior *exterior, const Slab *inside) {
  exterior->far = slab_conserved(inside, slab_from_end(inside, exterior->side, 0));
}

void exterior_release(Exterior *exterior) {
  slab_release(exterior->slab);
  free(exterior->inverse_stretch);
  exterior->slab = NULL;
  exterior->inverse_stretch = NULL;
}

static void put_far_gas(const Exterior *exterior, Slab *slab, int i) {
  double fields[SAVED_FIELDS] = {[FIELD_H] = slab->problem->model == MODEL_KINETIC};
  memcpy(fields + FIELD_STATE, exterior->far.of, sizeof exterior->far.of);
  memset(slab->scratch, 0, (size_t)slab->rows * sizeof(double));
  slab_unpack(slab, i, fields, slab->scratch);
}

/* The first HALO cells keep the mesh's width, since its kernels take them for their own ghosts. */
static bool set_widths(Exterior *exterior) {
  Slab *slab = exterior->slab;
  const int length = slab->blocks * slab->lanes + 2 * SLAB_MARGIN;
  exterior->inverse_stretch = malloc((size_t)length * sizeof(double));
  if (!exterior->inverse_stretch) return false;
  double *values = exterior->inverse_stretch + SLAB_MARGIN;
  for (int i = -SLAB_MARGIN; i < length - SLAB_MARGIN; i++) {
    const int depth = exterior->side == RIGHT ? i - HALO : slab_end(slab) - 1 - i;
    values[i] = depth < HALO ? 1 : pow(GROWTH, HALO - 1 - depth);
  }
  slab->inverse_stretch = values;
  return true;
}

bool exterior_extend(Exterior *exterior, const Slab *inside, int cells) {
  const Problem *problem = inside->problem;
  const int first = exterior->side == LEFT ? -cells : problem->mesh.cells;
  Slab *slab = slab_new(problem, inside->lanes, first, cells);
  Exterior longer = {exterior->side, exterior->far, slab};
  if (!slab || !set_widths(&longer)) {
    exterior_release(&longer);
    return false;
  }
  for (int depth = 0; depth < cells; depth++) {
    const int i = exterior_index(&longer, depth);
    if (depth < exterior_cells(exterior))
      slab_copy_cell(slab, i, exterior->slab, exterior_index(exterior, depth));
    else
      put_far_gas(exterior, slab, i);
  }
  exterior_release(exterior);
  *exterior = longer;
  return slab->fault.kind == FAULT_NONE;
}

/* Whether the flow has reached the outermost cells of `slab`. */
static bool is_disturbed(const Exterior *exterior, const Slab *slab) {
  const double *far = exterior->far.of, momentum = sqrt(far[MASS]) * sqrt(far[ENERGY]);
  const double scale[QUANTITIES] = {far[MASS], momentum, far[ENERGY], momentum};
  for (int depth = 0; depth < HALO; depth++) {
    const Conserved q = slab_conserved(slab, slab_from_end(slab, exterior->side, depth));
    for (int k = 0; k < QUANTITIES; k++)
      if (fabs(q.of[k] - far[k]) > DISTURBED * scale[k]) return true;
  }
  return false;
}

void exterior_exchange(Exterior *exterior, Slab *inside) {
  const Side outward = exterior->side;
  const int more = exterior_cells(exterior) + CELLS_ADDED;
  const bool grows = more <= EXTERIOR_MAX_CELLS &&
                     is_disturbed(exterior, exterior->slab ? exterior->slab : inside);
  if (grows && !exterior_extend(exterior, inside, more))
    slab_record_fault(inside, FAULT_MEMORY, slab_from_end(inside, outward, 0));

  Slab *slab = exterior->slab, *outermost = slab ? slab : inside;
  for (int depth = 0; depth < HALO; depth++)
    put_far_gas(exterior, outermost, slab_from_end(outermost, outward, -1 - depth));
  if (!slab) return;
  for (int depth = 0; depth < HALO; depth++) {
    slab_copy_cell(slab, exterior_index(exterior, -1 - depth), inside,
                   slab_from_end(inside, outward, depth));
    slab_copy_cell(inside, slab_from_end(inside, outward, -1 - depth), slab,
                   exterior_index(exterior, depth));
  }
  slab_fill_spare_lanes(slab);
}
