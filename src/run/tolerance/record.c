#include "run/tolerance/record.h"

#include "io/archive.h"
#include "io/directory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { RECORD_FORMAT_VERSION = 1, RECORD_ATTRIBUTES = 3 };

static bool is_same_frame(const Frame *a, const Frame *b) {
  for (Part part = PART_MESH; part < PARTS; part++)
    if (a->resolution[part] != b->resolution[part]) return false;
  return a->time == b->time;
}

bool record_add(Record *record, Frame *frame, Status *status) {
  for (int k = 0; k < record->count; k++) {
    if (!is_same_frame(record->frame[k], frame)) continue;
    free(record->frame[k]);
    record->frame[k] = frame;
    return true;
  }
  Frame **longer = realloc(record->frame, ((size_t)record->count + 1) * sizeof(Frame *));
  if (!longer) {
    free(frame);
    return out_of_memory(status);
  }
  record->frame = longer;
  record->frame[record->count++] = frame;
  return true;
}

const Frame *record_frame_at(const Record *record, Resolution resolution, double time) {
  for (int k = 0; k < record->count; k++)
    if (record->frame[k]->time == time && frame_has_resolution(record->frame[k], resolution))
      return record->frame[k];
  return NULL;
}

const Frame *record_last_frame(const Record *record, Resolution resolution) {
  for (int k = 0; k < record->count; k++)
    if (record->frame[k]->is_last != 0 && frame_has_resolution(record->frame[k], resolution))
      return record->frame[k];
  return NULL;
}

int record_count_frames(const Record *record, Resolution resolution) {
  int count = 0;
  for (int k = 0; k < record->count; k++)
    count += frame_has_resolution(record->frame[k], resolution);
  return count;
}

/* The file's attributes. Its one array holds the frames end to end. */
typedef struct {
  long long version, case_id, values;
} Label;

static void describe_label(Label *label, Attribute list[RECORD_ATTRIBUTES]) {
  list[0] = (Attribute){"format_version", VALUE_INTEGER, &label->version};
  list[1] = (Attribute){"case_id", VALUE_INTEGER, &label->case_id};
  list[2] = (Attribute){"values", VALUE_INTEGER, &label->values};
}

/* All of the array is rank 0's. */
static Array new_array(const Communicator *comm, long long values, Status *status) {
  const long long own = comm->rank == 0 ? values : 0;
  const Array array = {"frames", .rows = values, .count = own,
                       .values = malloc((size_t)(own + 1) * sizeof(double))};
  if (!array.values) (void)out_of_memory(status);
  return array;
}

bool record_write(const Communicator *comm, const char *directory, const Record *record,
                  Status *status) {
  Label label = {RECORD_FORMAT_VERSION, record->case_id};
  for (int k = 0; k < record->count; k++)
    label.values += (long long)(frame_bytes(frame_cells(record->frame[k])) / sizeof(double));
  const Array array = new_array(comm, label.values, status);
  char *next = (char *)array.values;
  for (int k = 0; next && comm->rank == 0 && k < record->count; k++) {
    const size_t bytes = frame_bytes(frame_cells(record->frame[k]));
    memcpy(next, record->frame[k], bytes);
    next += bytes;
  }
  Attribute attributes[RECORD_ATTRIBUTES];
  describe_label(&label, attributes);
  const Path path = path_in(directory, SEQUENCE_FILE);
  if (comm_all_ok(comm, status))
    archive_write(comm, &path, (Contents){attributes, RECORD_ATTRIBUTES, &array, 1}, NULL, status);
  free(array.values);
  return status_ok(status);
}

static bool add_frames(const char *bytes, size_t size, const char *path, Record *record,
                       Status *status) {
  while (size > 0) {
    Frame head = {.resolution = {0}};
    if (size >= sizeof head) memcpy(&head, bytes, sizeof head);
    const double cells = head.resolution[PART_MESH];
    if (!(cells >= 2 && cells < 1e9) || frame_bytes((int)cells) > size)
      return bad_input(status, "%s is damaged; run without -restart", path);
    const size_t length = frame_bytes((int)cells);
    Frame *frame = malloc(length);
    if (!frame) return out_of_memory(status);
    if (!record_add(record, memcpy(frame, bytes, length), status)) return false;
    bytes += length;
    size -= length;
  }
  return true;
}

/* For rank 0. A file that is not there has no values. */
static bool read_label(const char *path, long long case_id, Label *label, Status *status) {
  if (access(path, F_OK) != 0) return true;
  Attribute attributes[RECORD_ATTRIBUTES];
  describe_label(label, attributes);
  if (!archive_read_attributes(path, attributes, RECORD_ATTRIBUTES, path, status)) return false;
  if (label->version != RECORD_FORMAT_VERSION || label->values < 0 || label->values > 1LL << 40)
    return bad_input(status, "%s is damaged, or of a later mmpar; run without -restart", path);
  if (label->case_id == case_id) return true;
  return bad_input(
      status,
      "-restart auto: %s holds the runs of another case; only -tolerance and its limit "
      "may change. Run without -restart, or with another -output",
      path);
}

bool record_read(const Communicator *comm, const char *directory, Record *record, Status *status) {
  const Path path = path_in(directory, SEQUENCE_FILE);
  Label label = {0};
  if (comm->rank == 0) read_label(path.text, record->case_id, &label, status);
  if (!comm_all_ok(comm, status)) return false;
  if (!comm_broadcast(comm, &label, sizeof label, status)) return false;
  if (label.values == 0) return true;

  const Array array = new_array(comm, label.values, status);
  if (comm_all_ok(comm, status)) archive_read(comm, path.text, &array, path.text, status);
  void *bytes = array.values;
  size_t size = (size_t)label.values * sizeof(double);
  if (comm->rank != 0) {
    free(bytes);
    bytes = NULL;
  }
  if (status_ok(status) && comm_broadcast_new(comm, &bytes, &size, status))
    add_frames(bytes, size, path.text, record, status);
  free(bytes);
  return comm_all_ok(comm, status);
}

void record_release(Record *record) {
  for (int k = 0; k < record->count; k++) free(record->frame[k]);
  free(record->frame);
  *record = (Record){0};
}
