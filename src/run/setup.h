/* From a command line to a simulation that is ready to step. Nothing here changes a file. All
 * functions are collective. */
#ifndef MMPAR_RUN_SETUP_H
#define MMPAR_RUN_SETUP_H

#include "run/simulation.h"

/* Reads and checks the options, and resolves all that does not depend on the initial state. */
bool setup_read_options(Mmpar *m, int count, const char *const words[]);

/* Whether the options only ask for -help or -version. */
static inline bool setup_only_informs(const Mmpar *m) {
  return setting_is_on(&m->settings.help) || setting_is_on(&m->settings.version);
}

/* Resolves the rest, for this initial state. A failure leaves the case as it was. */
bool setup_resolve(Mmpar *m, InitialSource source);

/* Shares out the mesh and fills it, from the initial state or the checkpoint. */
bool setup_start(Mmpar *m);

/* Undoes setup_start, or as much of it as was done. Keeps an earlier error in the status. */
bool setup_stop(Mmpar *m);

#endif
