/* What stands behind the library's handle. It only holds the parts: run/api*.c alone see it, and
 * hand each part what it needs. */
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
  Recording recording; /* for mmpar_results */
  char *options_text;  /* for mmpar_options */

  bool is_started; /* the parts below exist */
  Solution solution;
  Output output;
  TimeLoop loop;

  SteadySolution steady; /* with -steady, in place of those */

  /* With -tolerance, all of the above are those of the last run that had files. */
  Invocation own_invocation;
  Estimator estimator;
};

/* What the library's functions have in common; run/api.c defines it. */
bool enter(Mmpar *m);
MmparCode leave(Mmpar *m);
bool has_case(Mmpar *m);
bool resolve_flow(Mmpar *m, InitialSource source);
bool complete_setup(Mmpar *m);
bool start(Mmpar *m);

#endif
