/* How mmpar was called: the options as written, and the files that they lead to. */
#ifndef MMPAR_RUN_SETUP_INVOCATION_H
#define MMPAR_RUN_SETUP_INVOCATION_H

#include "io/recording.h"
#include "run/setup/restart.h"

/* Start from zeros. */
typedef struct {
  OptionList options;     /* the same on all ranks */
  char *output_directory; /* NULL if the run writes no files */
  Recording *recording;   /* borrowed; an embedded run has one, and prints nothing */
  Restart restart;
  bool uses_petsc; /* its session needs closing */
} Invocation;

/* Collective. Gives all ranks the options in rank 0's `words`, in the files that those name, and in
 * PETSc's environment. Starts PETSc. */
bool invocation_read_options(const Communicator *comm, int count, const char *const words[],
                             Invocation *invocation, Status *status);

/* Collective. Names the output directory, and reads the header of the checkpoint to resume from.
 * `settings` are the user's own. Changes no file. */
bool invocation_find_files(const Communicator *comm, const Settings *settings,
                           Invocation *invocation, Status *status);

/* Collective. Ends the use of PETSc. */
bool invocation_close(Invocation *invocation, Status *status);

/* Copies all but the restart. The copy needs invocation_release even after a failure. */
bool invocation_copy(const Invocation *own, Invocation *copy, Status *status);

void invocation_release(Invocation *invocation);

#endif
