/* The attributes of a checkpoint: all that it holds beside its arrays. */
#ifndef MMPAR_IO_CHECKPOINT_HEADER_H
#define MMPAR_IO_CHECKPOINT_HEADER_H

#include "io/archive.h"
#include "io/progress.h"

enum { CHECKPOINT_FORMAT_VERSION = 2 };

typedef struct {
  long long version; /* of the file's format */
  Progress progress;
  long long history_count, history_stride;
  long long tangential; /* 1 if the run has tangential flow */
  long long exterior_cells[SIDES];
  long long distributions; /* that a kinetic cell carries; 0 in format 1 */
  long long id;            /* the checksum of the attributes, which tells checkpoints apart */
  char *options;           /* the resolved options, as an options file */
} CheckpointHeader;

enum { CHECKPOINT_MAX_ATTRIBUTES = 128 };

/* The checksum that becomes the header's id. */
long long checkpoint_header_checksum(const CheckpointHeader *header);

/* Lists the attributes to write, which point into the header, and returns their number. */
int checkpoint_header_attributes(CheckpointHeader *header,
                                 Attribute list[CHECKPOINT_MAX_ATTRIBUTES]);

/* Collective. `label` names the file in messages. The caller frees header->options, even after a
 * failure. */
bool checkpoint_read_header(const Communicator *comm, const char *path, const char *label,
                            CheckpointHeader *header, Status *status);

/* For one rank. The id of the checkpoint at `path`, or 0 if there is none. */
long long checkpoint_read_id(const char *path);

#endif
