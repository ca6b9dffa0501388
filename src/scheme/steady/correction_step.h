/* How far one sweep has moved the correction of Boltzmann's operator at a point. */
#ifndef MMPAR_SCHEME_STEADY_CORRECTION_STEP_H
#define MMPAR_SCHEME_STEADY_CORRECTION_STEP_H

enum { STEP_MOMENTS = 7 };

/* Start from zeros. Sizes are in the units of the gas there. */
typedef struct {
  double count;    /* of the steps so far */
  double widening; /* of the basis */
  double size; /* the sum of the step's mass, tangential momentum and energy, without their signs */
  double moment[STEP_MOMENTS];
} CorrectionStep;

#endif
