/* Recording -output_probes at every step.
 *
 * Each rank notes the readings of its own cells in a table that starts as zeros, tile by tile and
 * in any order. Whoever owned a cell in a step, just one rank has its reading, so a bitwise "or" of
 * the tables gives all of them exactly. That is done between calls of the time loop, at least every
 * PROBE_STEPS steps. Functions that take a status are collective. */
#ifndef MMPAR_RUN_MARCH_PROBES_H
#define MMPAR_RUN_MARCH_PROBES_H

#include "run/march/burst.h"
#include "run/output/output.h"
#include "run/output/warnings.h"

enum { PROBE_STEPS = 1024 };

/* Start from zeros, which record nothing. */
typedef struct {
  int count;
  Probe probe[PROBES_MAX];
  long long first_step; /* of the table */
  double time[PROBE_STEPS];
  Reading (*table)[SIDES]; /* [step][probe] */
  ProbeFile file;          /* on rank 0 */
  Recording *recording;    /* borrowed; may be NULL */
} Probes;

/* Takes over probes.csv in the open output directory, even in a run without probes, and starts to
 * record. Needs probes_close even after a failure. */
bool probes_open(Output *output, Solution *solution, Warnings *warnings, Probes *probes,
                 Status *status);

/* The last step that the table has room for. */
long long probes_last_step(const Probes *probes);

/* Notes the times of a burst that is about to be taken. */
void probes_note_times(Probes *probes, const Burst *burst);

/* Notes the readings in the own cells of a slab or tile that has just taken step number `step`. */
void probes_read(Probes *probes, const Slab *slab, long long step);

/* Writes the steps up to `last_step`, which all ranks have taken, and empties the table. */
bool probes_write(Probes *probes, Solution *solution, long long last_step, Status *status);

/* Puts what is written on the disk, as a checkpoint is about to refer to it. */
bool probes_make_durable(Probes *probes, const Communicator *comm, Status *status);

/* For one rank. Stops recording. */
void probes_close(Probes *probes);

#endif
