/* What stands behind the library's handle. It only holds the parts: run/api.c alone sees it, and
 * hands each part what it needs. */
#ifndef MMPAR_RUN_HANDLE_H
#define MMPAR_RUN_HANDLE_H

#include "mmpar/mmpar.h"
#include "run/march/march.h"
#include "run/steady/report.h"
#include "run/tolerance/sequence.h"

struct Mmpar {
  Communicator comm;
  Status status; /* of the last call */
  bool is_dead;  /* an error has left nothing to go on from */

  Invocation invocation;
  Setup setup;
  Interrupts interrupts;
  ProgressBar bar;
  Warnings warnings;

  bool is_started; /* the parts below exist */
  Solution solution;
  Output output;
  TimeLoop loop;

  SteadySolution steady; /* with -steady, in place of those */

  /* With -tolerance, all of the above are those of the last run that had files. */
  Invocation own_invocation;
  Estimator estimator;
};

#endif
