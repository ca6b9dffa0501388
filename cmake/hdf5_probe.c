/* Builds only with an HDF5 that has MPI. */
#include <hdf5.h>

#ifndef H5_HAVE_PARALLEL
#error "this HDF5 is serial"
#elif !H5_VERSION_GE(1, 10, 2)
#error "this HDF5 is older than 1.10.2"
#endif

int main(void) { return H5Pset_fapl_mpio(H5P_DEFAULT, MPI_COMM_WORLD, MPI_INFO_NULL) < 0; }
