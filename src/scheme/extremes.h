/* The extremes of ends that change in time. What is chosen once for a whole run, such as the
 * velocity grid and the thresholds, is chosen to suit each of them as if it lasted. */
#ifndef MMPAR_SCHEME_EXTREMES_H
#define MMPAR_SCHEME_EXTREMES_H

#include "scheme/problem.h"

/* One for each way to take the least or the greatest of four quantities; 1 if no end changes. */
static inline int extremes_count(const Problem *problem) {
  return problem_varies(problem) ? 16 : 1;
}

/* The problem with both ends held at extreme number k. Their velocities point in or out together.
 */
Problem extremes_problem(const Problem *problem, int k);

#endif
