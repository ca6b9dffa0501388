/* Taking a slab that is larger than the cache through a burst of steps, one tile at a time. A tile
 * takes all the steps while it is in the cache, so the slab is read from memory once in a burst.
 *
 * In a step a cell needs neighbours that are as old as itself. So the cut between two tiles moves
 * in each step, into the tile that goes first, which leaves a staircase for the other to climb:
 *
 *   step 3  |1 \ 3  3  3 \ 4  4  4 \ 5  5  5  5  5  5  5 / 2|
 *   step 2  |1  1 \ 3  3  3 \ 4  4  4 \ 5  5  5  5  5 / 2  2|
 *   step 1  |1  1  1 \ 3  3  3 \ 4  4  4 \ 5  5  5 / 2  2  2|
 *
 * Tiles 1 and 2 go first and side by side, since they need new ghosts after each step. No own cell
 * is computed twice. To the kernels a tile is a slab, so the cuts do not show in the result. */
#ifndef MMPAR_SCHEME_TILES_H
#define MMPAR_SCHEME_TILES_H

#include "scheme/slab.h"

enum {
  BURST_MAX = 32,          /* steps: enough to make the one read from memory negligible */
  TILE_SLOPE = WINDOW_UNIT /* cells that a cut moves in a step; at least HALO */
};

typedef enum {
  CUT_OUTER,  /* an end of the slab, which stays */
  CUT_LEADS,  /* this tile steps before its neighbour there, and shrinks */
  CUT_FOLLOWS /* after it, and grows */
} CutKind;

typedef struct {
  int at[SIDES]; /* the cuts in the first step, as the number of own cells left of each */
  CutKind cut[SIDES];
} Tile;

/* The cells next to the cuts, as they were before each step. */
typedef struct TileGhosts TileGhosts;

/* NULL if memory runs out. Release it with free. */
TileGhosts *tile_ghosts_new(const Problem *problem);

/* The fewest cells with which a slab can be cut into tiles for a burst of that many steps. */
static inline int tiles_least_cells(int steps) { return (2 * steps + 1) * TILE_SLOPE; }

static inline Tile tile_whole(const Slab *slab) {
  return (Tile){{0, slab->cells}, {CUT_OUTER, CUT_OUTER}};
}

Tile tile_at_end(const Slab *slab, Side side, int steps);

/* Moves on to the next inner tile, of about `bytes`. Start from the tile at the left end.
 * Returns false if there is none. */
bool tile_next(const Slab *slab, int steps, size_t bytes, Tile *tile);

/* The tile's cells in a step of the burst, counted from 0, as a slab with valid ghosts and no
 * fault. It works on the cells of `slab` itself, which must be left alone until tile_close. */
Slab tile_open(Slab *slab, TileGhosts *ghosts, Tile tile, int step);
void tile_close(Slab *slab, TileGhosts *ghosts, Tile tile, Slab *window);

#endif
