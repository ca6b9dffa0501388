/* The frames of all runs of a sequence so far, and the file that keeps them across a restart. */
#ifndef MMPAR_RUN_TOLERANCE_RECORD_H
#define MMPAR_RUN_TOLERANCE_RECORD_H

#include "parallel/communicator.h"
#include "run/tolerance/frame.h"

/* Start from zeros. */
typedef struct {
  long long case_id; /* a checksum of the options and the initial state */
  Frame **frame;
  int count;
} Record;

/* Takes the frame over, also if it fails. It replaces one of the same run and time. */
bool record_add(Record *record, Frame *frame, Status *status);

/* Each is NULL if the record has none. */
const Frame *record_frame_at(const Record *record, Resolution resolution, double time);
const Frame *record_last_frame(const Record *record, Resolution resolution);

int record_count_frames(const Record *record, Resolution resolution);

/* Both are collective. Reading fills an empty record, and leaves it so if there is no file. It
 * refuses the file of another case. */
bool record_write(const Communicator *comm, const char *directory, const Record *record,
                  Status *status);
bool record_read(const Communicator *comm, const char *directory, Record *record, Status *status);

void record_release(Record *record);

#endif
