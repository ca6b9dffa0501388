/* summary.json. docs/output.md gives the format. */
#ifndef MMPAR_RUN_OUTPUT_SUMMARY_H
#define MMPAR_RUN_OUTPUT_SUMMARY_H

#include "io/json.h"
#include "io/recording.h"
#include "parallel/balancer.h"
#include "run/output/figures.h"
#include "run/output/warnings.h"

/* The parts that all solvers' summaries have: the first keys, the figures of the flow, and the last
 * keys. `error` is NULL unless the run has failed, and `wall` if no loads are known yet. */
void summary_begin(Json *json, const char *outcome, const char *error);
void summary_print_flow(Json *json, const Setup *setup, const WallLoad wall[SIDES],
                        const Measurements *measured);
void summary_end(Json *json, const Setup *setup, const Warnings *warnings);

/* Collective. Gives what rank 0 prints to the directory and to the recording; either may be NULL.
 */
bool summary_deliver(const Communicator *comm, const char *directory, Recording *recording,
                     void (*print)(FILE *out, const void *content), const void *content,
                     Status *status);

/* What the file of a run in time is made from. */
typedef struct {
  const Setup *setup;
  const Solution *solution;
  const Warnings *warnings;
  const char *outcome;     /* "running", "finished", "stopped" or "failed" */
  const char *error;       /* of a failed run, and otherwise NULL */
  long long checkpoint_id; /* 0 if there is none */
  bool collective_output;
  CellCosts costs;
  Measurements measured;
} Summary;

/* Collective. */
bool summary_write(const char *directory, Recording *recording, const Summary *summary,
                   Status *status);

#endif
