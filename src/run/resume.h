/* Going on from a checkpoint. */
#ifndef MMPAR_RUN_RESUME_H
#define MMPAR_RUN_RESUME_H

#include "run/simulation.h"

/* Collective. If -restart leads to a checkpoint, sets restart_path and reads the header. */
bool resume_find_checkpoint(Mmpar *m);

/* Collective. Adds what the user left to the checkpoint: what was chosen from the initial
 * state, or with no case given, all of its options. */
bool resume_adopt_options(Mmpar *m);

/* Stands in for -initial_file, with the two ends of its profile as the checkpoint has them. */
bool resume_profile(Mmpar *m);

/* Refuses a checkpoint that does not fit the resolved options, naming the difference. */
bool resume_check_options(Mmpar *m);

/* Collective. Fills the domain, the progress and the history. */
bool resume_read_cells(Mmpar *m);

/* For rank 0. Enters the run's own snapshots in the series, and moves other runs' files away. A
 * killed run may have left snapshots that are later than its checkpoint; they are kept too. */
bool resume_series(Mmpar *m);

#endif
