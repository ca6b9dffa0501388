/* Initial states from a file or a function, and telling one initial state from another. */
#ifndef MMPAR_RUN_SETUP_INITIAL_STATE_H
#define MMPAR_RUN_SETUP_INITIAL_STATE_H

#include "input/table.h"
#include "mmpar/mmpar.h"
#include "parallel/communicator.h"

/* Collective. Rank 0 reads a table or a snapshot into an empty profile, and all ranks get it. For a
 * table, `columns` tells on rank 0 how it was read. */
bool initial_state_from_file(const Communicator *comm, const char *path, const Problem *problem,
                             Profile *profile, TableColumns *columns, Status *status);

/* Fills an empty profile with the function's values at the cell centres. */
bool initial_state_from_function(MmparInitialState function, void *context, const Problem *problem,
                                 Profile *profile, Status *status);

/* Covers the positions and states, however they were written down. Never 0. */
long long initial_state_checksum(const Profile *profile);

/* Whether, to round-off, the profile has these states at the ends of the mesh, and these totals. */
bool initial_state_matches_ends_and_totals(const Profile *profile, const Problem *problem,
                                           const Primitive end[SIDES], Conserved totals);

#endif
