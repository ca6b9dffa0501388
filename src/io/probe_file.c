#include "io/probe_file.h"

#include "input/number.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Fowler, Noll and Vo's hash. It goes byte by byte, so the pieces of a file do not show in it. */
static void mark_bytes(ProbeMark *mark, const char *bytes, size_t size) {
  uint64_t hash = (uint64_t)mark->checksum;
  for (size_t k = 0; k < size; k++) hash = (hash ^ (unsigned char)bytes[k]) * 0x100000001b3U;
  *mark = (ProbeMark){mark->bytes + (long long)size, (long long)hash};
}

/* The start of a file. */
typedef struct {
  Path path;
  ProbeMark mark;
} Part;

/* Returns whether the file begins with that part. Copies what it reads to `copy`, unless that is
 * NULL. */
static bool read_part(const Part *part, FILE *copy) {
  FILE *in = fopen(part->path.text, "re");
  if (!in) return false;
  ProbeMark found = {0};
  char buffer[1 << 16];
  for (size_t size = 1; size > 0 && found.bytes < part->mark.bytes;) {
    const size_t left = (size_t)(part->mark.bytes - found.bytes);
    size = fread(buffer, 1, left < sizeof buffer ? left : sizeof buffer, in);
    mark_bytes(&found, buffer, size);
    if (copy) fwrite(buffer, 1, size, copy);
  }
  fclose(in);
  return found.bytes == part->mark.bytes && found.checksum == part->mark.checksum;
}

static void print_part(FILE *out, const void *part) { read_part(part, out); }

/* Gives the file a second name in the backup directory, or failing that moves it there. */
static bool back_up(const char *directory, const Path *path, BackupDirectory *backup, Path *kept,
                    Status *status) {
  if (!*backup->path.text && !directory_make_backup(directory, backup, status)) return false;
  *kept = path_in(backup->path.text, PROBES_FILE);
  if (link(path->text, kept->text) == 0 || rename(path->text, kept->text) == 0) return true;
  return file_failed(kept, status);
}

bool probe_file_take_over(const char *directory, ProbeMark mark, BackupDirectory *backup,
                          ProbeFile *file, Status *status) {
  *file = (ProbeFile){path_in(directory, PROBES_FILE)};
  file_refresh_name(file->path.text);
  struct stat info;
  if (stat(file->path.text, &info) != 0) {
    if (errno == ENOENT) return true;
    return file_failed(&file->path, status);
  }
  Part own = {file->path, mark};
  if (mark.bytes > 0 && read_part(&own, NULL)) file->mark = mark;
  if (info.st_size == file->mark.bytes) return true;
  if (!back_up(directory, &file->path, backup, &own.path, status)) return false;
  if (file->mark.bytes > 0) return file_write_text(&file->path, print_part, &own, status);
  if (unlink(file->path.text) == 0 || errno == ENOENT) return true;
  return file_failed(&file->path, status);
}

static void add_text(ProbeFile *file, const char *text) {
  mark_bytes(&file->mark, text, strlen(text));
  fputs(text, file->stream);
}

bool probe_file_open(ProbeFile *file, Status *status) {
  file->stream = fopen(file->path.text, "ae");
  if (!file->stream) return file_failed(&file->path, status);
  if (file->mark.bytes > 0) return true;
  add_text(file, "step,time,x");
  for (int k = 0; k < PROBE_VALUES; k++) {
    add_text(file, ",");
    add_text(file, output_table[probe_outputs[k]].name);
  }
  add_text(file, "\n");
  return true;
}

static void add_number(ProbeFile *file, double value) {
  add_text(file, ",");
  add_text(file, number_format(value).text);
}

void probe_file_add(ProbeFile *file, long long step, double time, double x, Reading reading) {
  char number[32];
  snprintf(number, sizeof number, "%lld", step);
  add_text(file, number);
  add_number(file, time);
  add_number(file, x);
  for (int k = 0; k < PROBE_VALUES; k++) add_number(file, reading.value[k]);
  add_text(file, "\n");
}

bool probe_file_flush(ProbeFile *file, bool durable, Status *status) {
  if (!file->stream) return true;
  if (fflush(file->stream) != 0 || ferror(file->stream)) return file_failed(&file->path, status);
  if (!durable || fsync(fileno(file->stream)) == 0) return true;
  return file_failed(&file->path, status);
}

void probe_file_close(ProbeFile *file) {
  if (file->stream) fclose(file->stream);
  file->stream = NULL;
}
