/* Jacobi's method: plane rotations that each remove one entry off the diagonal. */
#include "physics/boltzmann/eigen.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* The method converges quadratically, in about ten sweeps. */
enum { MOST_SWEEPS = 50 };

static void rotate(double *a, double *b, ptrdiff_t n, ptrdiff_t stride, double cosine,
                   double sine) {
  for (ptrdiff_t k = 0; k < n * stride; k += stride) {
    const double old = a[k];
    a[k] = cosine * old - sine * b[k];
    b[k] = sine * old + cosine * b[k];
  }
}

/* Returns whether any entry off the diagonal was above `negligible`. */
static bool sweep(ptrdiff_t n, double *matrix, double *vectors, double negligible) {
  bool rotated = false;
  for (ptrdiff_t p = 0; p < n; p++)
    for (ptrdiff_t q = p + 1; q < n; q++) {
      if (fabs(matrix[p * n + q]) <= negligible) continue;
      const double cotangent = 0.5 * (matrix[q * n + q] - matrix[p * n + p]) / matrix[p * n + q];
      const double tangent =
          copysign(1, cotangent) / (fabs(cotangent) + sqrt(cotangent * cotangent + 1));
      const double cosine = 1 / sqrt(tangent * tangent + 1), sine = tangent * cosine;
      rotate(matrix + p * n, matrix + q * n, n, 1, cosine, sine);
      rotate(matrix + p, matrix + q, n, n, cosine, sine);
      rotate(vectors + p * n, vectors + q * n, n, 1, cosine, sine);
      rotated = true;
    }
  return rotated;
}

void eigen_decompose(int n, double *matrix, double *values, double *vectors) {
  double largest = 0;
  for (int k = 0; k < n * n; k++) {
    largest = fmax(largest, fabs(matrix[k]));
    vectors[k] = k / n == k % n;
  }
  for (int k = 0; k < MOST_SWEEPS; k++)
    if (!sweep(n, matrix, vectors, 1e-14 * largest)) break;
  for (int k = 0; k < n; k++) values[k] = matrix[k * n + k];
}
