/* Rank 0 alone lays a file out and claims its disk space, where a failure is easy to back out of.
 * Then all ranks write their rows collectively, sync them, and read them back. Only then does the
 * file get its name. */
#include "io/hdf5_access.h"

#include <errno.h>
#include <hdf5_hl.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_ARRAYS = 128 }; /* a snapshot with the most distributions has about 100 */

/* Generous bounds on HDF5's own records; room that is not needed is given back. */
enum { METADATA_BYTES = 1 << 15, METADATA_BYTES_PER_ARRAY = 1 << 13 };

static bool set_text_size(hid_t type, size_t size) {
  if (H5Tset_size(type, size) < 0) return false;
  return H5Tset_cset(type, H5T_CSET_UTF8) >= 0;
}

static bool write_attribute(hid_t owner, Attribute attribute) {
  const bool is_text = attribute.type >= VALUE_TEXT;
  const hid_t number = attribute.type == VALUE_REAL ? H5T_NATIVE_DOUBLE : H5T_NATIVE_LLONG;
  const hid_t type = H5Tcopy(is_text ? H5T_C_S1 : number), space = H5Screate(H5S_SCALAR);
  const void *value = attribute.type == VALUE_BYTES ? *(char **)attribute.value : attribute.value;
  const size_t size = attribute.type == VALUE_BYTES ? strlen(value) + 1 : H5T_VARIABLE;
  const bool typed = is_text ? set_text_size(type, size) : true;
  const hid_t id = H5Acreate2(owner, attribute.name, type, space, H5P_DEFAULT, H5P_DEFAULT);
  const bool written = typed && H5Awrite(id, type, value) >= 0;
  hdf5_close(space);
  hdf5_close(type);
  return hdf5_close(id) && written;
}

/* A scale must come before the arrays that it labels. */
static bool attach_scales(hid_t file, hid_t dataset, const Array *array) {
  for (unsigned k = 0; k < 2 && array->scales[k]; k++) {
    if (strcmp(array->scales[k], array->name) == 0) return H5DSset_scale(dataset, array->name) >= 0;
    const hid_t scale = H5Dopen2(file, array->scales[k], H5P_DEFAULT);
    const bool attached = H5DSattach_scale(dataset, scale, k) >= 0;
    if (!hdf5_close(scale) || !attached) return false;
  }
  return true;
}

/* All ranks write the data later, so their room is set aside at once, and not filled. */
static bool set_dataset_properties(hid_t list) {
  if (H5Pset_alloc_time(list, H5D_ALLOC_TIME_EARLY) < 0) return false;
  if (H5Pset_fill_time(list, H5D_FILL_TIME_NEVER) < 0) return false;
  return H5Pset_obj_track_times(list, false) >= 0;
}

static bool label_dataset(hid_t file, hid_t dataset, const Array *array, uint64_t checksum) {
  const char *units = array->units;
  if (!write_attribute(dataset, (Attribute){"checksum", VALUE_INTEGER, &checksum})) return false;
  if (units && !write_attribute(dataset, (Attribute){"units", VALUE_TEXT, &units})) return false;
  return attach_scales(file, dataset, array);
}

static bool create_dataset(hid_t file, const Array *array, uint64_t checksum) {
  const hsize_t size[2] = {(hsize_t)array->rows, (hsize_t)array->columns};
  const hid_t space = H5Screate_simple(array->columns ? 2 : 1, size, NULL);
  const hid_t list = H5Pcreate(H5P_DATASET_CREATE);
  bool good = set_dataset_properties(list);
  const hid_t dataset =
      H5Dcreate2(file, array->name, H5T_NATIVE_DOUBLE, space, H5P_DEFAULT, list, H5P_DEFAULT);
  if (good) good = label_dataset(file, dataset, array, checksum);
  hdf5_close(list);
  hdf5_close(space);
  return hdf5_close(dataset) && good;
}

/* At least what HDF5 itself writes while it lays the file out. */
static size_t metadata_bytes(Contents contents) {
  size_t bytes = METADATA_BYTES + (size_t)contents.array_count * METADATA_BYTES_PER_ARRAY;
  for (int k = 0; k < contents.attribute_count; k++)
    if (contents.attributes[k].type >= VALUE_TEXT)
      bytes += strlen(*(char **)contents.attributes[k].value);
  return bytes;
}

static bool lay_out(const Path *path, Contents contents, const uint64_t checksums[],
                    Status *status) {
  /* HDF5 cannot close a file on a full disk, so the room for that is tried first. Creating the file
   * gives it up, and the room for the whole file is claimed at the end. */
  if (!file_reserve(path, metadata_bytes(contents), status)) return false;
  const Path draft = path_draft(path);
  errno = EIO;
  const hid_t file = hdf5_open_alone(draft.text, H5F_ACC_TRUNC);
  bool good = file >= 0;
  for (int k = 0; good && k < contents.attribute_count; k++)
    good = write_attribute(file, contents.attributes[k]);
  for (int k = 0; good && k < contents.array_count; k++)
    good = create_dataset(file, &contents.arrays[k], checksums[k]);
  if (!hdf5_close(file) || !good) return file_failed(path, status);
  struct stat info;
  if (stat(draft.text, &info) != 0) return file_failed(path, status);
  return file_reserve(path, (size_t)info.st_size, status);
}

static bool data_is_missing(const Path *path, Status *status) {
  return run_failed(status,
                    "cannot write %s: not all of its data reached the disk; check that the disk "
                    "has room and that all nodes share it",
                    path->text);
}

/* Collective. Closes a draft, and fails on all ranks unless all are `good`. */
static bool close_together(const Communicator *comm, const Path *path, hid_t file, bool good,
                           Status *status) {
  if (status->code == MMPAR_BROKEN) return false;
  const bool closed = hdf5_close(file);
  if (!hdf5_all(comm, closed && good, status)) return data_is_missing(path, status);
  return true;
}

/* Collective. */
static bool write_rows(const Communicator *comm, const Path *path, Contents contents,
                       bool *collective, Status *status) {
  const hid_t file = hdf5_open_together(comm, path_draft(path).text, H5F_ACC_RDWR, status);
  bool good = file >= 0;
  for (int k = 0; good && k < contents.array_count; k++) {
    /* HDF5 1.10.6 cannot open an empty dataset of a file that is open for parallel writing. */
    if (contents.arrays[k].rows == 0) continue;
    good = hdf5_transfer(comm, file, &contents.arrays[k], true, collective, status);
  }
  const bool was_collective = hdf5_all(comm, !collective || *collective, status);
  if (collective) *collective = was_collective;
  return close_together(comm, path, file, good, status);
}

/* Collective. Fills the empty draft, and returns once every rank's part of it is on the disk. */
static bool write_draft(const Communicator *comm, const Path *path, Contents contents,
                        const uint64_t checksums[], bool *collective, Status *status) {
  const int draft = file_join_draft(path, status);
  if (comm_all_ok(comm, status)) {
    if (comm->rank == 0) lay_out(path, contents, checksums, status);
    if (comm_all_ok(comm, status)) write_rows(comm, path, contents, collective, status);
  }
  file_leave_draft(path, draft, status);
  return comm_all_ok(comm, status);
}

/* Collective. */
static bool reads_back(const Communicator *comm, hid_t file, const Array *array, uint64_t expected,
                       Status *status) {
  if (array->count)
    memset(array->values, 0xFF, (size_t)array->count * array_width(array) * sizeof(double));
  if (!hdf5_transfer(comm, file, array, false, NULL, status)) return false;
  uint64_t found;
  if (!hdf5_checksum(comm, array, &found, status)) return false;
  return found == expected;
}

/* Collective. Open MPI may report a failed write only as a short count, which HDF5 does not pass
 * on. */
static bool verify_draft(const Communicator *comm, const Path *path, Contents contents,
                         const uint64_t checksums[], Status *status) {
  const hid_t file = hdf5_open_together(comm, path_draft(path).text, H5F_ACC_RDONLY, status);
  bool good = file >= 0;
  for (int k = 0; good && k < contents.array_count; k++)
    good = reads_back(comm, file, &contents.arrays[k], checksums[k], status);
  return close_together(comm, path, file, good, status);
}

bool archive_write(const Communicator *comm, const Path *path, Contents contents, bool *collective,
                   Status *status) {
  uint64_t checksums[MAX_ARRAYS] = {0};
  if (contents.array_count > MAX_ARRAYS)
    return run_failed(status, "%s would have more than %d arrays", path->text, MAX_ARRAYS);
  for (int k = 0; k < contents.array_count; k++)
    if (!hdf5_checksum(comm, &contents.arrays[k], &checksums[k], status)) return false;

  const Hdf5Errors errors = hdf5_silence();
  if (comm->rank == 0) file_create_draft(path, status);
  if (comm_all_ok(comm, status)) write_draft(comm, path, contents, checksums, collective, status);
  if (status_ok(status)) verify_draft(comm, path, contents, checksums, status);
  hdf5_restore(errors);

  if (comm->rank == 0) file_publish(path, status);
  return comm_all_ok(comm, status);
}
