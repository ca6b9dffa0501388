#include "run/tolerance/frame.h"

#include <stdlib.h>

/* A load that is far below the others, as one that symmetry cancels, is measured against this share
 * of the largest; and none against less than this share of the pressure. */
static const double SMALL_LOAD = 1e-3, ROUND_OFF_LOAD = 1e-9;

Frame *frame_new(Resolution resolution, double time) {
  Frame *frame = calloc(1, frame_bytes(resolution.of[PART_MESH]));
  if (!frame) return NULL;
  for (Part part = PART_MESH; part < PARTS; part++) frame->resolution[part] = resolution.of[part];
  frame->time = time;
  return frame;
}

bool frame_has_resolution(const Frame *frame, Resolution resolution) {
  for (Part part = PART_MESH; part < PARTS; part++)
    if (frame->resolution[part] != resolution.of[part]) return false;
  return true;
}

/* The means of a field over cells. */
typedef struct {
  int cells;
  const double *face, *mean;
} CellMeans;

static CellMeans means_of(const Frame *frame, int k) {
  return (CellMeans){frame_cells(frame), frame->values, frame->values + frame_offset(frame, k)};
}

double frame_coldness_of_end(const Frame *frame) {
  const double *temperature = means_of(frame, ESTIMATED_TEMPERATURE).mean;
  const int last = frame_cells(frame) - 1;
  return log(fmax(temperature[1] / temperature[0], temperature[last - 1] / temperature[last]));
}

static double centre_of(CellMeans field, int i) {
  return 0.5 * (field.face[i] + field.face[i + 1]);
}

/* The mean between `left` and `right`, with a straight line in each cell. *cell is where the search
 * begins, and moves on from call to call. */
static double mean_between(CellMeans field, double left, double right, int *cell) {
  while (*cell + 1 < field.cells && field.face[*cell + 1] <= left) ++*cell;
  double sum = 0;
  for (int i = *cell; i < field.cells && field.face[i] < right; i++) {
    const int before = i > 0 ? i - 1 : i, after = i + 1 < field.cells ? i + 1 : i;
    const double slope = (field.mean[after] - field.mean[before]) /
                         (centre_of(field, after) - centre_of(field, before));
    const double from = fmax(left, field.face[i]), to = fmin(right, field.face[i + 1]);
    sum += (to - from) * (field.mean[i] + slope * (0.5 * (from + to) - centre_of(field, i)));
  }
  return sum / (right - left);
}

static double difference_in_cell(CellMeans coarse, CellMeans fine, int i, int *fine_cell) {
  return fabs(mean_between(fine, coarse.face[i], coarse.face[i + 1], fine_cell) - coarse.mean[i]);
}

static double load_difference(const Frame *coarse, const Frame *fine) {
  double least = ROUND_OFF_LOAD, largest = 0;
  for (int k = FRAME_PRESSURES; k < FRAME_LOADS; k++)
    least = fmax(least, SMALL_LOAD * fabs(fine->load[k]));
  for (int k = 0; k < FRAME_LOADS; k++)
    largest =
        fmax(largest, fabs(coarse->load[k] - fine->load[k]) / fmax(fabs(fine->load[k]), least));
  return largest;
}

double frame_difference(const Frame *coarse, const Frame *fine) {
  double largest = load_difference(coarse, fine);
  for (int k = ESTIMATED_DENSITY; k <= ESTIMATED_TEMPERATURE; k++) {
    const CellMeans ours = means_of(coarse, k), theirs = means_of(fine, k);
    double difference = 0, size = 0;
    for (int i = 0, fine_cell = 0; i < ours.cells; i++) {
      const double width = ours.face[i + 1] - ours.face[i];
      difference += width * difference_in_cell(ours, theirs, i, &fine_cell);
      size += width * fabs(ours.mean[i]);
    }
    largest = fmax(largest, difference / size);
  }
  return largest;
}

bool frame_add_differences(const Frame *coarse, const Frame *fine, double factor, const Frame *onto,
                           double *sum) {
  const int cells = frame_cells(coarse);
  double *difference = calloc((size_t)cells, sizeof *difference);
  if (!difference) return false;
  for (int k = 0; k < ESTIMATED_FIELDS; k++, sum += frame_cells(onto)) {
    const CellMeans ours = means_of(coarse, k), theirs = means_of(fine, k);
    for (int i = 0, fine_cell = 0; i < cells; i++)
      difference[i] = difference_in_cell(ours, theirs, i, &fine_cell);
    /* A difference passes through zero where the error need not, so the neighbours count too. */
    const CellMeans target = means_of(onto, k);
    for (int j = 0, i = 0; j < target.cells; j++) {
      while (i + 1 < cells && ours.face[i + 1] <= centre_of(target, j)) i++;
      const double beside = difference[i > 0 ? i - 1 : i] + difference[i + 1 < cells ? i + 1 : i];
      sum[j] += factor * fmax(difference[i], 0.5 * beside);
    }
  }
  free(difference);
  return true;
}
