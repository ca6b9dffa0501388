#include "scheme/tiles.h"

#include <stdlib.h>

/* A narrower tile would spend more on its ghost cells than the cache saves. */
enum { TILE_LEAST_CELLS = 16 * TILE_SLOPE };

/* A layer is a copy of HALO neighbouring cells. There is one for each step of a cut that moves left
 * and of one that moves right, and one for the cells that each side's ghosts have displaced. */
struct TileGhosts {
  ptrdiff_t record; /* values for a cell: its fields, and then its g_K */
  double values[];
};
enum { DISPLACED = BURST_MAX, LAYERS = SIDES * (BURST_MAX + 1) };

TileGhosts *tile_ghosts_new(const Problem *problem) {
  const int record = FIELDS + problem_rows(problem);
  TileGhosts *ghosts = malloc(sizeof *ghosts + (size_t)record * HALO * LAYERS * sizeof(double));
  if (ghosts) ghosts->record = record;
  return ghosts;
}

static double *layer_of(TileGhosts *ghosts, Side side, int step) {
  return ghosts->values + ghosts->record * HALO * (SIDES * step + side);
}

static void save_layer(const Slab *slab, int first, const TileGhosts *ghosts, double *layer) {
  for (int i = first; i < first + HALO; i++, layer += ghosts->record) {
    slab_pack(slab, i, layer, layer + FIELDS);
    for (int k = SAVED_FIELDS; k < FIELDS; k++) layer[k] = slab->field[k][i];
  }
}

static void load_layer(Slab *slab, int first, const TileGhosts *ghosts, const double *layer) {
  for (int i = first; i < first + HALO; i++, layer += ghosts->record) {
    slab_unpack(slab, i, layer, layer + FIELDS);
    for (int k = SAVED_FIELDS; k < FIELDS; k++) slab->field[k][i] = layer[k];
  }
}

Tile tile_at_end(const Slab *slab, Side side, int steps) {
  if (side == LEFT) return (Tile){{0, steps * TILE_SLOPE}, {CUT_OUTER, CUT_LEADS}};
  const int cut = (slab->cells / TILE_SLOPE - steps) * TILE_SLOPE;
  return (Tile){{cut, slab->cells}, {CUT_LEADS, CUT_OUTER}};
}

bool tile_next(const Slab *slab, int steps, size_t bytes, Tile *tile) {
  if (tile->cut[RIGHT] == CUT_FOLLOWS) return false;
  const int begin = tile->at[RIGHT], last = tile_at_end(slab, RIGHT, steps).at[LEFT];
  const size_t fluid = TILE_SLOPE * slab_bytes_per_cell();
  const size_t kinetic = fluid + TILE_SLOPE * slab_bytes_per_kinetic_cell(slab->problem);
  int end = begin;
  for (size_t held = 0; end < last && (held < bytes || end - begin < TILE_LEAST_CELLS);
       end += TILE_SLOPE)
    held += slab->field[FIELD_H][HALO + end] > 0 ? kinetic : fluid;
  *tile = (Tile){{begin, end}, {CUT_FOLLOWS, end < last ? CUT_LEADS : CUT_FOLLOWS}};
  return true;
}

/* The way in which a cut between two tiles moves. */
static Side heading(Tile tile, Side side) {
  return tile.cut[side] == CUT_FOLLOWS ? side : side_opposite(side);
}

static int cut_in_step(Tile tile, Side side, int step) {
  if (tile.cut[side] == CUT_OUTER) return tile.at[side];
  return tile.at[side] + (heading(tile, side) == LEFT ? -step : step) * TILE_SLOPE;
}

static int first_ghost(const Slab *slab, Side side) { return side == LEFT ? 0 : slab_end(slab); }

Slab tile_open(Slab *slab, TileGhosts *ghosts, Tile tile, int step) {
  Slab window =
      slab_window(slab, (Span){cut_in_step(tile, LEFT, step), cut_in_step(tile, RIGHT, step)});
  for (Side side = LEFT; side < SIDES; side++) {
    if (tile.cut[side] == CUT_OUTER) continue;
    double *at_cut = layer_of(ghosts, heading(tile, side), step);
    save_layer(&window, first_ghost(&window, side), ghosts, layer_of(ghosts, side, DISPLACED));
    if (tile.cut[side] == CUT_FOLLOWS)
      load_layer(&window, first_ghost(&window, side), ghosts, at_cut);
    else
      save_layer(&window, side == LEFT ? HALO : window.cells, ghosts, at_cut);
  }
  return window;
}

void tile_close(Slab *slab, TileGhosts *ghosts, Tile tile, Slab *window) {
  for (Side side = LEFT; side < SIDES; side++)
    if (tile.cut[side] != CUT_OUTER)
      load_layer(window, first_ghost(window, side), ghosts, layer_of(ghosts, side, DISPLACED));
  slab_close_window(slab, window);
}
