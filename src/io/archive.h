/* HDF5 files of attributes and arrays of doubles, written and read by all ranks together. The rest
 * of mmpar knows nothing of HDF5. */
#ifndef MMPAR_IO_ARCHIVE_H
#define MMPAR_IO_ARCHIVE_H

#include "io/file.h"
#include "parallel/communicator.h"

#include <stdint.h>

typedef enum {
  VALUE_REAL,    /* double */
  VALUE_INTEGER, /* long long */
  VALUE_TEXT,    /* char *, which h5py reads as str */
  VALUE_BYTES    /* char *, stored at fixed length, where HDF5's own checksums cover it */
} ValueType;

typedef struct {
  const char *name;
  ValueType type;
  void *value; /* points at a variable of that type; text that is read is newly allocated */
} Attribute;

/* An array of `rows` by `columns`, of which this rank holds `count` rows from `first` on. */
typedef struct {
  const char *name;
  const char *units;     /* may be NULL */
  const char *scales[2]; /* the arrays that label its dimensions, or NULL; a scale names itself */
  long long rows, first, count;
  int columns; /* 0 for one dimension */
  double *values;
} Array;

/* The values in a row. */
static inline size_t array_width(const Array *array) {
  return array->columns ? (size_t)array->columns : 1;
}

typedef struct {
  const Attribute *attributes;
  int attribute_count;
  const Array *arrays;
  int array_count;
} Contents;

/* Collective. The file appears whole or not at all. Each array gets a `checksum` attribute. Before
 * the file counts as written, every rank syncs it, and reads its rows back into `values` to compare
 * them. Clears *collective unless HDF5 reports that all data went by collective transfer; that
 * pointer may be NULL. */
bool archive_write(const Communicator *comm, const Path *path, Contents contents, bool *collective,
                   Status *status);

/* The functions that read record bad input that starts with `label`. */

/* For one rank. */
bool archive_is_hdf5(const char *path);
bool archive_read_attributes(const char *path, const Attribute attributes[], int count,
                             const char *label, Status *status);

/* For one rank. Allocates and reads the whole of a one-dimensional array, and sets `rows`. An array
 * that is not there gets no rows. */
bool archive_read_whole(const char *path, Array *array, long long most_rows, const char *label,
                        Status *status);

/* Collective. Reads this rank's rows, and checks the shape and the checksum. The ranks together
 * must read each row once. */
bool archive_read(const Communicator *comm, const char *path, const Array *array, const char *label,
                  Status *status);

/* Adds up over parts: `position` is that of the first byte in the whole, in units of eight bytes.
 */
uint64_t archive_checksum(const void *bytes, size_t size, uint64_t position);

/* Such as "1.10.8". */
const char *archive_library_version(void);

#endif
