/* Whether the mesh resolves the layer of shear and heat at a diffuse wall. */
#ifndef MMPAR_SCHEME_WALL_LAYER_H
#define MMPAR_SCHEME_WALL_LAYER_H

#include "scheme/boundary.h"
#include "scheme/deviation.h"

/* The two cells next to a wall, the nearer first. */
typedef struct {
  Primitive gas[2];
  CellDeviation deviation[2];
} WallLayer;

/* For a slab that touches that end. */
WallLayer wall_layer_of(const Slab *slab, Side side);

typedef struct {
  double error;        /* about the relative error of the wall's loads */
  double cells_needed; /* for the whole mesh, to bring that to about one percent */
} LayerVerdict;

/* A run warns of a larger error. */
static const double WALL_ERROR_WARNED = 0.03;

/* Judges the load at a diffuse wall that has acted for `time`, which is infinite in steady flow. */
LayerVerdict wall_layer_judge(const Problem *problem, Side side, WallLayer layer, WallLoad load,
                              double time);

#endif
