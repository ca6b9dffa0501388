/* What stands behind the library's handle. It only holds the parts: run/handle.c and run/api*.c
 * alone see it, and hand each part what it needs. */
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

/* Each of the library's functions that returns a code begins with handle_enter, and returns what
 * handle_leave does. Both take NULL. Entering clears the status of the last call. It fails for a
 * dead simulation, which keeps the error that killed it. */
bool handle_enter(Mmpar *m);
MmparCode handle_leave(Mmpar *m);

/* Refuses a simulation that was made for -help or -version. */
bool handle_has_case(Mmpar *m);

/* Gives the warnings on a case with -steady, which is never started. */
void handle_advise_on_steady_case(Mmpar *m);

/* The functions below are collective, and leave their errors in the handle's status. */

/* Resolves the case for this initial state, in place of any earlier one. */
bool handle_resolve_flow(Mmpar *m, InitialSource source);

/* Takes the initial state from the options, unless there is one already. */
bool handle_complete_setup(Mmpar *m);

/* Completes the setup, and makes the solution and its time loop, unless they exist. */
bool handle_start(Mmpar *m);

/* Undoes handle_start, or as much of it as was done. Returns false if MPI or PETSc is broken. */
bool handle_stop(Mmpar *m);

#endif
