/* Going on from a checkpoint.
 *
 * A run is identified by its equations and grids (the options of ROLE_FIXED) and by the content of
 * its initial state. A restart continues a run, so it is refused if either differs. Any other
 * option takes effect from the checkpoint's step on. docs/restarts.md has the user's view. */
#ifndef MMPAR_RUN_SETUP_RESTART_H
#define MMPAR_RUN_SETUP_RESTART_H

#include "input/profile.h"
#include "input/settings.h"
#include "io/checkpoint.h"

/* Start from zeros. */
typedef struct {
  char *path;        /* of the checkpoint; NULL unless the run resumes */
  bool is_automatic; /* -restart auto found it */
  CheckpointHeader header;
  OptionList inherited; /* those of its options that stand in where the user gives none */
} Restart;

/* Collective. If -restart leads to a checkpoint, reads its header. What the run inherits depends on
 * `settings`, the user's own. `restart` needs restart_release even after a failure. */
bool restart_open(const Communicator *comm, const Settings *settings, const char *output_directory,
                  Restart *restart, Status *status);

void restart_release(Restart *restart);

/* The functions below are for a run that resumes. */

/* Whether the run began with a state from mmpar_set_initial_state. */
bool restart_began_with_function(const Restart *restart);

/* Fills an empty profile with the two ends of the initial state, which is all that a resumed run
 * needs of it. */
bool restart_profile(const Restart *restart, const Mesh *mesh, Profile *profile, Status *status);

/* Whether `profile` is the state that the run began with. */
bool restart_began_with(const Restart *restart, const Profile *profile, const Problem *problem);

/* Refuses settings in which an option of this role differs from the checkpoint, by its name. */
bool restart_check_role(const Restart *restart, const Settings *settings, Role role,
                        Status *status);

/* Refuses what the checkpoint has no room or time for. Needs the whole problem resolved. */
bool restart_check_problem(const Restart *restart, const Settings *settings, const Problem *problem,
                           Status *status);

/* Takes the times out of -output_times that are new but already past, and counts them. */
bool restart_drop_past_times(const Restart *restart, Settings *settings, int *dropped,
                             Status *status);

/* Adds to the message of a refusal which other options the user has changed. */
void restart_name_changes(const Restart *restart, const Settings *settings, Status *status);

/* Whether the resolved `options` make the flow go on differently. */
bool restart_changes_flow(const Restart *restart, const char *options);

/* Whether they change a boundary value. */
bool restart_changes_ends(const Restart *restart, const char *options);

/* Refuses a change of the flow in a run that has no step left in which it could act. */
bool restart_check_steps_left(const Restart *restart, const Settings *settings, const char *options,
                              Status *status);

/* Collective. Fills a new domain, the progress and the records. */
bool restart_read(const Restart *restart, const char *options, Domain *domain, Progress *progress,
                  Records records, Status *status);

#endif
