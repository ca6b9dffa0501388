/* The eigenvalues and eigenvectors of a small symmetric matrix. */
#ifndef MMPAR_PHYSICS_BOLTZMANN_EIGEN_H
#define MMPAR_PHYSICS_BOLTZMANN_EIGEN_H

/* Destroys `matrix`, which is n by n. Row k of `vectors` gets the unit vector of values[k].
 * A library's threads and kernels could differ between ranks; this gives the same bits on all. */
void eigen_decompose(int n, double *matrix, double *values, double *vectors);

#endif
