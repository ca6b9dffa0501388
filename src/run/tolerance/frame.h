/* What is kept of a run at one time, so that it can be compared with runs of other resolutions.
 * Every rank holds the whole of it. */
#ifndef MMPAR_RUN_TOLERANCE_FRAME_H
#define MMPAR_RUN_TOLERANCE_FRAME_H

#include "scheme/estimated_fields.h"

#include <stddef.h>

/* The sources of numerical error. */
typedef enum { PART_MESH, PART_VELOCITIES, PART_THRESHOLDS, PART_COLLISIONS, PARTS } Part;

/* The number of cells, and how many times each other part has been refined from the case's own. */
typedef struct {
  int of[PARTS];
} Resolution;

static inline Resolution resolution_on_mesh(Resolution resolution, int cells) {
  resolution.of[PART_MESH] = cells;
  return resolution;
}

/* The pressures on the two walls, their other three loads each, and the two flow rates. */
enum { FRAME_PRESSURES = 2, FRAME_LOADS = 10 };

/* All of it is doubles, so that a file can hold it as it is. */
typedef struct {
  double resolution[PARTS];
  double time, is_last;
  double velocity_nodes, seconds;
  double load[FRAME_LOADS]; /* of a steady flow, in units of its gas; else zeros */
  double values[];          /* the faces, then each of the fields */
} Frame;

static inline int frame_cells(const Frame *frame) { return (int)frame->resolution[PART_MESH]; }

static inline size_t frame_bytes(int cells) {
  return sizeof(Frame) + ((size_t)cells * (ESTIMATED_FIELDS + 1) + 1) * sizeof(double);
}

/* Where the field estimated_fields[k] begins among the values. */
static inline ptrdiff_t frame_offset(const Frame *frame, ptrdiff_t k) {
  return (k + 1) * frame_cells(frame) + 1;
}

/* A frame of zeros, for free(). NULL if memory runs out. */
Frame *frame_new(Resolution resolution, double time);

bool frame_has_resolution(const Frame *frame, Resolution resolution);

/* The logarithm of the temperature in the second cell over that in the first, at the end where that
 * is larger. */
double frame_coldness_of_end(const Frame *frame);

/* The larger relative L1 difference of density and temperature, on the cells of `coarse`, or the
 * largest relative difference of a load if that is more. */
double frame_difference(const Frame *coarse, const Frame *fine);

/* Adds `factor` times the size of the difference of each field to `sum`, which has ESTIMATED_FIELDS
 * arrays for the cells of `onto`. Returns false if memory runs out. */
bool frame_add_differences(const Frame *coarse, const Frame *fine, double factor, const Frame *onto,
                           double *sum);

#endif
