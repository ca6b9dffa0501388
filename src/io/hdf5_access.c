#include "io/hdf5_access.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Hdf5Errors hdf5_silence(void) {
  Hdf5Errors errors = {0};
  if (H5Eget_auto2(H5E_DEFAULT, &errors.handler, &errors.context) >= 0)
    hdf5_restore((Hdf5Errors){0});
  return errors;
}

/* If this fails, the only harm is a trace more or less. */
void hdf5_restore(Hdf5Errors errors) {
  (void)H5Eset_auto2(H5E_DEFAULT, errors.handler, errors.context);
}

bool hdf5_close(hid_t id) {
  if (id < 0) return false;
  return H5Iget_type(id) == H5I_FILE ? H5Fclose(id) >= 0 : H5Idec_ref(id) >= 0;
}

/* The format of HDF5 1.8 has checksums on its metadata, and every reader in use opens it. File
 * locks fail on some cluster file systems, and a draft has no other writer. */
static hid_t new_access_list(void) {
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  bool good = H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0;
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  if (H5Pset_file_locking(access, false, true) < 0) good = false;
#else
  if (setenv("HDF5_USE_FILE_LOCKING", "FALSE", false) != 0) good = false;
#endif
  if (!good) hdf5_close(access);
  return good ? access : H5I_INVALID_HID;
}

/* From 1.12 on H5Fis_hdf5 is deprecated, and a build of HDF5 may leave it out. */
bool hdf5_has_signature(const char *path) {
#if H5_VERSION_GE(1, 12, 0)
  const hid_t access = new_access_list();
  const bool found = H5Fis_accessible(path, access) > 0;
  hdf5_close(access);
  return found;
#else
  return H5Fis_hdf5(path) > 0;
#endif
}

hid_t hdf5_open_alone(const char *path, unsigned mode) {
  const hid_t access = new_access_list();
  const hid_t file = mode == H5F_ACC_TRUNC ? H5Fcreate(path, mode, H5P_DEFAULT, access)
                                           : H5Fopen(path, mode, access);
  hdf5_close(access);
  return file;
}

bool hdf5_all(const Communicator *comm, bool good, Status *status) {
  if (status->code == MMPAR_BROKEN) return false;
  int all = good;
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND, comm->mpi));
  return all;
}

static hid_t open_by_mpi(const Communicator *comm, const char *path, unsigned mode,
                         Status *status) {
  const hid_t list = new_access_list();
  const bool ready =
      H5Pset_fapl_mpio(list, comm->mpi, MPI_INFO_NULL) >= 0 && access(path, R_OK) == 0;
  const hid_t file = hdf5_all(comm, ready, status) ? H5Fopen(path, mode, list) : H5I_INVALID_HID;
  hdf5_close(list);
  if (hdf5_all(comm, file >= 0, status)) return file;
  /* Closing is collective too, so there is no way back from a file that only some have opened. */
  if (!hdf5_all(comm, file < 0, status)) call_succeeded(1, "H5Fopen, on some ranks only,", status);
  return H5I_INVALID_HID;
}

/* ROMIO, the MPI-IO of MPICH, takes what stands before a colon for the name of a file system. So a
 * path with a colon that does not open is tried again, under the name of a descriptor. */
hid_t hdf5_open_together(const Communicator *comm, const char *path, unsigned mode,
                         Status *status) {
  hid_t file = open_by_mpi(comm, path, mode, status);
  if (file >= 0 || !strchr(path, ':')) return file;
  const int descriptor = open(path, O_PATH);
  char alias[32];
  snprintf(alias, sizeof alias, "/proc/self/fd/%d", descriptor);
  file = open_by_mpi(comm, alias, mode, status);
  if (descriptor >= 0) close(descriptor);
  return file;
}

static bool has_shape(hid_t space, const Array *array) {
  hsize_t size[2] = {0, 0};
  return H5Sget_simple_extent_ndims(space) == (array->columns ? 2 : 1) &&
         H5Sget_simple_extent_dims(space, size, NULL) >= 0 && size[0] == (hsize_t)array->rows &&
         size[1] == (hsize_t)array->columns;
}

/* A rank without rows takes part with an empty selection. */
static bool select_rows(hid_t file_space, hid_t memory_space, const Array *array) {
  if (array->count == 0) {
    if (H5Sselect_none(file_space) < 0) return false;
    return H5Sselect_none(memory_space) >= 0;
  }
  const hsize_t start[2] = {(hsize_t)array->first, 0};
  const hsize_t count[2] = {(hsize_t)array->count, array_width(array)};
  return H5Sselect_hyperslab(file_space, H5S_SELECT_SET, start, NULL, count, NULL) >= 0;
}

bool hdf5_transfer(const Communicator *comm, hid_t file, const Array *array, bool writes,
                   bool *collective, Status *status) {
  const hsize_t size = array->count ? (hsize_t)array->count * array_width(array) : 1;
  const hid_t dataset = H5Dopen2(file, array->name, H5P_DEFAULT), space = H5Dget_space(dataset);
  const hid_t memory = H5Screate_simple(1, &size, NULL), list = H5Pcreate(H5P_DATASET_XFER);
  bool good = has_shape(space, array);
  if (good) good = select_rows(space, memory, array);
  if (good) good = H5Pset_dxpl_mpio(list, H5FD_MPIO_COLLECTIVE) >= 0;
  good = hdf5_all(comm, good, status);
  if (good && array->rows > 0) {
    double nothing, *values = array->count ? array->values : &nothing;
    H5D_mpio_actual_io_mode_t mode = H5D_MPIO_NO_COLLECTIVE;
    good = (writes ? H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, space, list, values)
                   : H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, space, list, values)) >= 0;
    if (good) good = H5Pget_mpio_actual_io_mode(list, &mode) >= 0;
    if (collective && mode != H5D_MPIO_CONTIGUOUS_COLLECTIVE) *collective = false;
  }
  hdf5_close(list);
  hdf5_close(memory);
  hdf5_close(space);
  return hdf5_all(comm, hdf5_close(dataset) && good, status);
}

/* The finaliser of SplitMix64 (Steele, Lea and Flood 2014), which maps distinct words to distinct
 * words. So a change of any one value always changes the sum. */
static uint64_t mix(uint64_t z) {
  z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
  z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
  return z ^ (z >> 31);
}

uint64_t archive_checksum(const void *bytes, size_t size, uint64_t position) {
  uint64_t sum = 0;
  for (size_t at = 0; at < size; at += 8) {
    uint64_t word = 0;
    if (size - at >= 8)
      memcpy(&word, (const char *)bytes + at, 8);
    else
      memcpy(&word, (const char *)bytes + at, size - at);
    sum += mix(word + 0x9E3779B97F4A7C15U * ++position);
  }
  return sum;
}

bool hdf5_checksum(const Communicator *comm, const Array *array, uint64_t *checksum,
                   Status *status) {
  const size_t width = array_width(array);
  *checksum = archive_checksum(array->values, (size_t)array->count * width * sizeof(double),
                               (uint64_t)array->first * width);
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, checksum, 1, MPI_UINT64_T, MPI_SUM, comm->mpi));
  return true;
}

const char *archive_library_version(void) { return &H5_VERS_INFO[sizeof "HDF5 library version:"]; }
