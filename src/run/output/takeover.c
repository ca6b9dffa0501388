#include "run/output/takeover.h"

#include "input/option_changes.h"
#include "io/snapshot.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *directory;
  RunRecord run;
  bool has_checkpoint, has_summary;
} Takeover;

static bool is_written_by(const SnapshotLabel *label, int index, RunRecord run) {
  const Progress *progress = run.progress;
  const double listed = run.series->fingerprint[index];
  if (listed != 0) return (double)label->fingerprint == listed;
  /* Checkpoints of format 1 list no fingerprints. */
  return index == progress->snapshots - 1 ? label->step == progress->snapshot_step
                                          : label->step < progress->snapshot_step;
}

static bool may_be_written_by(const SnapshotLabel *label, RunRecord run) {
  return label->step >= run.progress->step &&
         !option_change_first(label->options, run.options, ROLE_AFFECTS).spec;
}

static bool keeps_snapshot(const char *directory, int index, RunRecord run) {
  const Path path = snapshot_path(directory, index);
  SnapshotLabel label;
  bool keeps = snapshot_read_label(&path, &label) && label.run_id == run.progress->run_id;
  const bool is_later = index >= run.series->count;
  if (keeps) keeps = is_later ? may_be_written_by(&label, run) : is_written_by(&label, index, run);
  if (keeps && !is_later) {
    run.series->time[index] = label.time;
    run.series->fingerprint[index] = (double)label.fingerprint;
  }
  free(label.options);
  return keeps;
}

/* What follows `key` on a line of summary.json, or NULL if the line holds another. */
static const char *value_of(const char *line, const char *key) {
  return strncmp(line, key, strlen(key)) == 0 ? line + strlen(key) : NULL;
}

/* A summary names the checkpoint that was written with it. Those of format 1 do not, and count as
 * that of the checkpoint beside them unless they are later or tell of a failure. */
static bool has_own_summary(const Takeover *takeover) {
  FILE *file = fopen(path_in(takeover->directory, SUMMARY_FILE).text, "re");
  if (!file) return false;
  long long id = 0, steps = -1;
  bool failed = false;
  for (char line[256]; steps < 0 && fgets(line, sizeof line, file);) {
    const char *id_text = value_of(line, "  \"checkpoint_id\": \"");
    const char *steps_text = value_of(line, "  \"steps\": ");
    if (value_of(line, "  \"error\": ")) failed = true;
    if (id_text) id = (long long)strtoull(id_text, NULL, 16);
    if (steps_text) steps = strtoll(steps_text, NULL, 10);
  }
  fclose(file);
  Progress *progress = takeover->run.progress;
  if (failed || steps < 0) return false;
  if (id == 0) return takeover->has_checkpoint && steps <= progress->step;
  if (id == takeover->run.checkpoint_id) progress->summary_id = id;
  return id == progress->summary_id;
}

static bool keeps_own_file(const char *name, int snapshot, const void *context) {
  const Takeover *takeover = context;
  if (strcmp(name, SEQUENCE_FILE) == 0) return takeover->run.is_in_sequence;
  if (takeover->run.progress->snapshots == 0) return false; /* a new run has no files yet */
  if (snapshot >= 0) return keeps_snapshot(takeover->directory, snapshot, takeover->run);
  if (strcmp(name, CHECKPOINT_FILE) == 0) return takeover->has_checkpoint;
  if (strcmp(name, XDMF_FILE) == 0) return true;
  return strcmp(name, FAILURE_FILE) != 0 && takeover->has_summary;
}

static bool keeps_all_but_index(const char *name, int snapshot, const void *context) {
  (void)snapshot, (void)context;
  return strcmp(name, XDMF_FILE) != 0;
}

bool takeover_directory(const char *directory, RunRecord run, BackupDirectory *backup,
                        bool *has_checkpoint, Status *status) {
  const Path checkpoint = path_in(directory, CHECKPOINT_FILE);
  Takeover takeover = {directory, run};
  takeover.has_checkpoint =
      run.checkpoint_id != 0 && checkpoint_read_id(checkpoint.text) == run.checkpoint_id;
  takeover.has_summary = has_own_summary(&takeover);
  *has_checkpoint = takeover.has_checkpoint;
  for (int k = 0; k < run.series->count; k++) run.series->time[k] = NAN;
  if (!directory_set_aside(directory, keeps_own_file, &takeover, backup, status)) return false;
  /* ParaView's index describes the directory as it was. */
  if (!*backup->path.text) return true;
  return directory_set_aside(directory, keeps_all_but_index, NULL, backup, status);
}

static bool keeps_earlier_snapshot(const char *name, int snapshot, const void *first) {
  (void)name;
  return snapshot < *(const int *)first;
}

bool takeover_snapshots_from(const char *directory, int first, BackupDirectory *backup,
                             Status *status) {
  return directory_set_aside(directory, keeps_earlier_snapshot, &first, backup, status);
}
