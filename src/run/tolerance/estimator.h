/* The numerical error of a run, from its differences with other runs of the same case.
 * docs/accuracy.md gives the method. */
#ifndef MMPAR_RUN_TOLERANCE_ESTIMATOR_H
#define MMPAR_RUN_TOLERANCE_ESTIMATOR_H

#include "run/tolerance/record.h"

/* Two runs that differ in one part. That part's error is `factor` times their difference. */
typedef struct {
  Resolution coarse, fine;
  double factor; /* 0 if the part has no error, or has not been tried yet */
} Comparison;

static inline double ratio_of_cells(Resolution finer, Resolution coarser) {
  return (double)finer.of[PART_MESH] / coarser.of[PART_MESH];
}

/* The mesh's error goes as cells^-order. */
typedef struct {
  double observed; /* on the last three meshes */
  double believed; /* in view of the earlier ones too; the estimate uses this */
} Order;

/* Start from zeros. The output of a run adds its frames, and asks for its errors. */
typedef struct Estimator {
  Record record;
  double tolerance;
  bool is_steady;
  double variation;      /* the largest relative difference in the initial gas and at the ends */
  double thinnest_layer; /* that diffusion may make by the end, as a share of the domain */

  Resolution present;
  Comparison part[PARTS];    /* that of the mesh ends with the present run, and has no factor */
  Comparison earlier_meshes; /* the two meshes before the present one, if there are that many */
  Order earlier_order;       /* and the order up to them */
  double earlier_error;      /* the mesh's part for the second of them */

  /* Errors of the present mesh that no difference need show: from jumps inside cells, and from a
   * small wave that it damps away. */
  double cut_cells_error, lost_wave;
} Estimator;

typedef struct {
  double total, part[PARTS];
  Order order;
} Estimate;

extern const char *const part_names[PARTS];

/* Returns false while the present run has not ended. */
bool estimator_estimate(const Estimator *estimator, Estimate *estimate);

/* The difference between the last frames of two runs that have ended. */
double estimator_difference(const Estimator *estimator, Comparison runs);

/* The errors of the present run's cells at this time, as a new set of ESTIMATED_FIELDS arrays. They
 * are NaN where the frames have not been kept. NULL if memory runs out. */
double *estimator_cell_errors(const Estimator *estimator, double time);

#endif
