/* summary.json. docs/output.md gives the format. */
#ifndef MMPAR_RUN_OUTPUT_SUMMARY_H
#define MMPAR_RUN_OUTPUT_SUMMARY_H

#include "parallel/balancer.h"
#include "run/output/figures.h"
#include "run/output/warnings.h"

/* What the file is made from. */
typedef struct {
  const Setup *setup;
  const Solution *solution;
  const Warnings *warnings;
  const char *outcome; /* "finished", "stopped" or "failed" */
  const char *error;   /* of a failed run, and otherwise NULL */
  long long checkpoint_id;
  bool collective_output;
  CellCosts costs;
  Measurements measured;
} Summary;

/* Collective. */
bool summary_write(const char *directory, const Summary *summary, Status *status);

#endif
