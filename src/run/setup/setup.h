/* From the options to the case that is to be solved. The initial state may come later than the
 * options, so this goes in stages: the settings, the method, and the flow. Nothing here changes a
 * file. Functions that take a communicator are collective. */
#ifndef MMPAR_RUN_SETUP_SETUP_H
#define MMPAR_RUN_SETUP_SETUP_H

#include "run/setup/capacity.h"
#include "run/setup/initial_source.h"
#include "run/setup/invocation.h"

/* Start from zeros. It points into its Invocation, which must outlive it. */
typedef struct {
  Settings settings;
  Problem problem;
  Kernels kernels;
  Scheme scheme;

  /* Known once the flow is resolved. */
  char *resolved_options;         /* NULL until then */
  Profile profile;                /* the initial state */
  MmparDistribution distribution; /* whose moments that is, if it has a function */
  InitialNotes initial_notes;
  MemoryBudget memory;
  int past_output_times; /* left out, as they lie before the checkpoint */
  InitialSource source;

  struct Estimator *estimator; /* of the sequence that this run belongs to, or NULL */
} Setup;

/* Reads the settings, and checks each by itself. */
bool setup_read_settings(const Communicator *comm, const Invocation *invocation, Setup *setup,
                         Status *status);

/* Whether the options only ask for -help or -version. */
static inline bool setup_only_informs(const Setup *setup) {
  return setting_is_on(&setup->settings.help) || setting_is_on(&setup->settings.version);
}

/* Whether -tolerance has yet to choose the mesh and the velocity grid. Those that the problem has
 * until then serve only to check the case. */
static inline bool setup_is_provisional(const Setup *setup) {
  return setup->settings.tolerance.given && !setup->estimator;
}

/* Resolves all that does not depend on the initial state. Needs invocation_find_files. */
bool setup_resolve_method(const Communicator *comm, const Invocation *invocation, Setup *setup,
                          Status *status);

/* Whether the options settle the initial state, so that a mistake in it should show at once. Where
 * the run to be resumed began with a function, the caller may be about to give that again. */
bool setup_knows_initial_state(const Setup *setup, const Restart *restart);

/* Resolves the rest, for this initial state. It may be repeated with another. A failure leaves the
 * setup as it was. */
bool setup_resolve_flow(const Communicator *comm, const Invocation *invocation,
                        InitialSource source, Setup *setup, Status *status);

void setup_release(Setup *setup);

#endif
