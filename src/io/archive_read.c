#include "io/hdf5_access.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool archive_is_hdf5(const char *path) {
  struct stat info;
  if (stat(path, &info) != 0 || !S_ISREG(info.st_mode)) return false;
  const Hdf5Errors errors = hdf5_silence();
  const bool is_hdf5 = hdf5_has_signature(path);
  hdf5_restore(errors);
  return is_hdf5;
}

static hid_t open_for_reading(const char *path, const char *label, Status *status) {
  file_refresh_name(path);
  struct stat info;
  if (stat(path, &info) != 0 || access(path, R_OK) != 0) {
    status_set(status, MMPAR_BAD_INPUT, "%s cannot be read: %s", label, strerror(errno));
    return H5I_INVALID_HID;
  }
  const bool is_hdf5 = archive_is_hdf5(path);
  const hid_t file = is_hdf5 ? hdf5_open_alone(path, H5F_ACC_RDONLY) : H5I_INVALID_HID;
  const char *fault = is_hdf5 ? "truncated or damaged" : "not an HDF5 file";
  if (file < 0)
    status_set(status, MMPAR_BAD_INPUT, "%s is %s; use another copy", label,
               info.st_size ? fault : "empty");
  return file;
}

static bool read_text(hid_t id, hid_t type, ValueType wanted, char **text) {
  if (H5Tget_class(type) != H5T_STRING || (H5Tis_variable_str(type) > 0) != (wanted == VALUE_TEXT))
    return false;
  if (wanted == VALUE_BYTES) {
    *text = calloc(H5Tget_size(type) + 1, 1);
    if (!*text) return false;
    return H5Aread(id, type, *text) >= 0;
  }
  char *stored = NULL;
  if (H5Aread(id, type, (void *)&stored) < 0 || !stored) return false;
  *text = strdup(stored);
  return H5free_memory(stored) >= 0 && *text;
}

static bool read_attribute(hid_t file, const char *owner, Attribute attribute) {
  const hid_t id = H5Aopen_by_name(file, owner, attribute.name, H5P_DEFAULT, H5P_DEFAULT);
  const hid_t space = H5Aget_space(id), type = H5Aget_type(id);
  const hid_t number = attribute.type == VALUE_REAL ? H5T_NATIVE_DOUBLE : H5T_NATIVE_LLONG;
  bool good = H5Sget_simple_extent_npoints(space) == 1;
  if (good && attribute.type >= VALUE_TEXT)
    good = read_text(id, type, attribute.type, attribute.value);
  else if (good)
    good = H5Aread(id, number, attribute.value) >= 0;
  hdf5_close(type);
  hdf5_close(space);
  return hdf5_close(id) && good;
}

bool archive_read_attributes(const char *path, const Attribute attributes[], int count,
                             const char *label, Status *status) {
  const Hdf5Errors errors = hdf5_silence();
  const hid_t file = open_for_reading(path, label, status);
  for (int k = 0; status_ok(status) && k < count; k++)
    if (!read_attribute(file, "/", attributes[k]))
      status_set(status, MMPAR_BAD_INPUT,
                 "%s is damaged, or not the right kind of mmpar file: its "
                 "attribute '%s' cannot be read",
                 label, attributes[k].name);
  hdf5_close(file);
  hdf5_restore(errors);
  return status_ok(status);
}

static bool read_all_rows(hid_t file, Array *array, long long most_rows) {
  const hid_t dataset = H5Dopen2(file, array->name, H5P_DEFAULT), space = H5Dget_space(dataset);
  array->rows = H5Sget_simple_extent_ndims(space) == 1 ? H5Sget_simple_extent_npoints(space) : -1;
  if (array->rows >= 0 && array->rows <= most_rows)
    array->values = calloc((size_t)array->rows + 1, sizeof(double));
  bool good = array->values != NULL;
  if (good)
    good = H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, array->values) >= 0;
  hdf5_close(space);
  return hdf5_close(dataset) && good;
}

bool archive_read_whole(const char *path, Array *array, long long most_rows, const char *label,
                        Status *status) {
  const Hdf5Errors errors = hdf5_silence();
  const hid_t file = open_for_reading(path, label, status);
  *array = (Array){.name = array->name};
  const bool is_there = file >= 0 && H5Lexists(file, array->name, H5P_DEFAULT) != 0;
  if (is_there && !read_all_rows(file, array, most_rows))
    status_set(status, MMPAR_BAD_INPUT,
               "%s: dataset '%s' is damaged, or not a list of at most %lld numbers", label,
               array->name, most_rows);
  hdf5_close(file);
  hdf5_restore(errors);
  return status_ok(status);
}

/* Collective. Sets the checksum that the file has for the array, and that of the values read. */
static bool read_with_checksums(const Communicator *comm, hid_t file, const Array *array,
                                uint64_t *stored, uint64_t *found, Status *status) {
  if (file < 0) return false;
  if (!hdf5_transfer(comm, file, array, false, NULL, status)) return false;
  if (!hdf5_checksum(comm, array, found, status)) return false;
  return read_attribute(file, array->name, (Attribute){"checksum", VALUE_INTEGER, stored});
}

bool archive_read(const Communicator *comm, const char *path, const Array *array, const char *label,
                  Status *status) {
  file_refresh_name(path);
  const Hdf5Errors errors = hdf5_silence();
  const hid_t file = hdf5_open_together(comm, path, H5F_ACC_RDONLY, status);
  uint64_t stored = 0, found = 0;
  const bool read = read_with_checksums(comm, file, array, &stored, &found, status);
  if (status->code != MMPAR_BROKEN) hdf5_close(file);
  hdf5_restore(errors);
  if (!read || stored != found)
    status_set(status, MMPAR_BAD_INPUT, "%s is damaged: dataset '%s' %s; use another copy", label,
               array->name, read ? "does not match its checksum" : "cannot be read");
  return comm_all_ok(comm, status);
}
