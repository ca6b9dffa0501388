/* The fields that users see, with one value for each cell. */
#ifndef MMPAR_IO_FIELDS_H
#define MMPAR_IO_FIELDS_H

#include "parallel/domain.h"

typedef enum {
  OUTPUT_X,
  OUTPUT_DENSITY,
  OUTPUT_VELOCITY,
  OUTPUT_TEMPERATURE,
  OUTPUT_PRESSURE,
  OUTPUT_STRESS,
  OUTPUT_HEAT_FLUX,
  OUTPUT_H,
  OUTPUT_KNUDSEN,
  OUTPUT_BREAKDOWN,
  OUTPUT_RANK,
  OUTPUT_TANGENTIAL_VELOCITY, /* from here on, only with tangential flow */
  OUTPUT_SHEAR_STRESS,
  OUTPUTS
} OutputField;

extern const struct OutputName { const char *name, *units; } output_names[OUTPUTS];

static inline int fields_count(const Problem *problem) {
  return problem->tangential ? OUTPUTS : OUTPUT_TANGENTIAL_VELOCITY;
}

/* All OUTPUTS fields of this rank's cells, one field after another, as a new array; NULL if memory
 * runs out. `slab` holds those cells with valid ghosts, or is NULL on an idle rank. */
double *fields_compute(const Domain *domain, Slab *slab);

#endif
