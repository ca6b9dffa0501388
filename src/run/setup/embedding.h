/* The options of a simulation that is embedded in another program. */
#ifndef MMPAR_RUN_SETUP_EMBEDDING_H
#define MMPAR_RUN_SETUP_EMBEDDING_H

#include "input/settings.h"
#include "status/status.h"

/* Refuses, by name, an option that would have no effect there. `settings` are the user's own. */
bool embedding_check(const OptionList *options, const Settings *settings, Status *status);

#endif
