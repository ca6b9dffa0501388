/* What the writing and the reading half of io/archive.h share. HDF5's functions return a negative
 * number on failure, and fail when given one, so a chain of calls needs checking only at its end.
 */
#ifndef MMPAR_IO_HDF5_ACCESS_H
#define MMPAR_IO_HDF5_ACCESS_H

#include "io/archive.h"

#include <hdf5.h>

#ifndef H5_HAVE_PARALLEL
#error "mmpar needs an HDF5 that was built with MPI"
#endif

/* HDF5 prints a trace for every error unless told not to. The caller's setting is restored. */
typedef struct {
  H5E_auto2_t handler;
  void *context;
} Hdf5Errors;
Hdf5Errors hdf5_silence(void);
void hdf5_restore(Hdf5Errors errors);

/* Closes an identifier of any kind. Returns false if it was not valid or closing failed. */
bool hdf5_close(hid_t id);

/* Whether a file begins as an HDF5 file does. */
bool hdf5_has_signature(const char *path);

/* Opens a file for this rank alone; H5F_ACC_TRUNC creates it. */
hid_t hdf5_open_alone(const char *path, unsigned mode);

/* Collective, and negative on all ranks or on none. */
hid_t hdf5_open_together(const Communicator *comm, const char *path, unsigned mode, Status *status);

/* Collective. Whether all ranks are `good`. */
bool hdf5_all(const Communicator *comm, bool good, Status *status);

/* Collective. Writes or reads this rank's rows, and tells whether that worked on all ranks.
 * Clears *collective if HDF5 made the transfer independent; the pointer may be NULL. */
bool hdf5_transfer(const Communicator *comm, hid_t file, const Array *array, bool writes,
                   bool *collective, Status *status);

/* Collective. */
bool hdf5_checksum(const Communicator *comm, const Array *array, uint64_t *checksum,
                   Status *status);

#endif
