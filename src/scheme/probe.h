/* The gas at a chosen point: the straight line between the centres of the two cells around it.
 * Within half a cell of an end it is the last cell's. */
#ifndef MMPAR_SCHEME_PROBE_H
#define MMPAR_SCHEME_PROBE_H

#include "scheme/slab.h"

enum { PROBE_VALUES = 8 };

/* What the values of a reading are. */
extern const OutputField probe_outputs[PROBE_VALUES];

typedef struct {
  double value[PROBE_VALUES];
} Reading;

typedef struct {
  double x;
  int cell[SIDES]; /* in the whole mesh */
  double share;    /* of the right one */
} Probe;

Probe probe_at(const Mesh *mesh, double x);

/* Reads those of the probe's two cells that are the slab's own, and leaves the others. */
void probe_read(const Probe *probe, const Slab *slab, Reading reading[SIDES]);

Reading probe_interpolate(const Probe *probe, const Reading reading[SIDES]);

#endif
