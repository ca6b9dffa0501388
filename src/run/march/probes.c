#include "run/march/probes.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* For rank 0. */
static bool take_file(Output *output, ProbeMark mark, Probes *probes, Status *status) {
  if (!probe_file_take_over(output->directory, mark, &output->backup, &probes->file, status))
    return false;
  if (probes->count == 0) return true;
  return probe_file_open(&probes->file, status);
}

bool probes_open(Output *output, Solution *solution, Warnings *warnings, Probes *probes,
                 Status *status) {
  const Setting *points = &output->setup->settings.output_probes;
  const Domain *domain = &solution->domain;
  Progress *progress = &solution->progress;
  const ProbeMark written = progress->probes;
  *probes =
      (Probes){points->length, .first_step = progress->step + 1, .recording = output->recording};
  for (int p = 0; p < probes->count; p++)
    probes->probe[p] = probe_at(&domain->problem->mesh, points->list[p]);
  probes->table = calloc((size_t)PROBE_STEPS * (size_t)probes->count + 1, sizeof *probes->table);
  if (!probes->table) (void)out_of_memory(status);
  if (domain->comm->rank == 0 && output->directory && status_ok(status))
    take_file(output, written, probes, status);
  if (!comm_all_ok(domain->comm, status) || !probes->table) return false;
  progress->probes = probes->file.mark;
  if (!comm_broadcast(domain->comm, &progress->probes, sizeof progress->probes, status))
    return false;
  const bool continues = written.bytes > 0 && progress->probes.checksum == written.checksum;
  if (probes->count == 0 || continues) return true;

  if (written.bytes > 0 && output->directory)
    warnings_add(warnings, WARNING_PROBES_RESTARTED,
                 "the output directory lacks this run's " PROBES_FILE " up to the checkpoint, so a "
                 "new one begins at t = %g s",
                 progress->time);
  probes->first_step = progress->step;
  probes->time[0] = progress->time;
  if (domain->slab) probes_read(probes, domain->slab, progress->step);
  return probes_write(probes, solution, progress->step, status);
}

long long probes_last_step(const Probes *probes) {
  return probes->count > 0 ? probes->first_step + PROBE_STEPS - 1 : LLONG_MAX;
}

void probes_note_times(Probes *probes, const Burst *burst) {
  for (int k = 0; probes->count > 0 && k < burst->steps; k++)
    probes->time[burst->steps_before + k + 1 - probes->first_step] = burst->end_time[k];
}

void probes_read(Probes *probes, const Slab *slab, long long step) {
  for (int p = 0; p < probes->count; p++)
    probe_read(&probes->probe[p], slab,
               probes->table[(step - probes->first_step) * probes->count + p]);
}

/* For rank 0. */
static bool write_rows(Probes *probes, int steps, Status *status) {
  for (int k = 0; k < steps; k++)
    for (int p = 0; p < probes->count; p++) {
      const Probe *probe = &probes->probe[p];
      probe_file_add(&probes->file, probes->first_step + k, probes->time[k], probe->x,
                     probe_interpolate(probe, probes->table[k * probes->count + p]));
    }
  return probe_file_flush(&probes->file, false, status);
}

/* Collective. Gives all ranks the table of rank 0, and adds its rows to their recordings. */
static bool record_rows(Probes *probes, const Communicator *comm, int steps, Status *status) {
  const int rows = steps * probes->count;
  if (!comm_broadcast(comm, probes->table, (size_t)rows * sizeof *probes->table, status))
    return false;
  for (int row = 0; row < rows; row++) {
    const Probe *probe = &probes->probe[row % probes->count];
    if (!recording_add_probe(probes->recording, probes->time[row / probes->count], probe->x,
                             probe_interpolate(probe, probes->table[row]), status))
      return false;
  }
  return true;
}

bool probes_write(Probes *probes, Solution *solution, long long last_step, Status *status) {
  const Communicator *comm = solution->domain.comm;
  if (probes->count == 0 || last_step < probes->first_step) return true;
  const int steps = (int)(last_step + 1 - probes->first_step);
  const int bytes = steps * probes->count * (int)sizeof *probes->table;
  CHECKED(MPI_Reduce(comm->rank == 0 ? MPI_IN_PLACE : probes->table, probes->table, bytes, MPI_BYTE,
                     MPI_BOR, 0, comm->mpi));
  if (probes->recording) record_rows(probes, comm, steps, status);
  if (probes->file.stream) write_rows(probes, steps, status);
  memset(probes->table, 0, (size_t)bytes);
  probes->first_step = last_step + 1;
  if (!comm_all_ok(comm, status)) return false;
  solution->progress.probes = probes->file.mark;
  return comm_broadcast(comm, &solution->progress.probes, sizeof(ProbeMark), status);
}

bool probes_make_durable(Probes *probes, const Communicator *comm, Status *status) {
  if (probes->count == 0) return true;
  if (comm->rank == 0) probe_file_flush(&probes->file, true, status);
  return comm_all_ok(comm, status);
}

void probes_close(Probes *probes) {
  probe_file_close(&probes->file);
  free(probes->table);
  *probes = (Probes){0};
}
