/* From settings to a problem: the defaults that depend on other options, and the checks that
 * concern several options together. case.c goes through the stages, and the other case_*.c each
 * settle one subject. */
#ifndef MMPAR_INPUT_CASE_H
#define MMPAR_INPUT_CASE_H

#include "input/profile.h"
#include "input/settings.h"
#include "scheme/staircase.h"

/* Resolves all that does not depend on the initial state: gas, mesh and method. Fills the defaults
 * into `settings`, which must outlive `problem`. */
bool case_resolve_method(Settings *settings, Problem *problem, Status *status);

/* Builds the profile of the -initial_... lists or of the standing shock. */
bool case_profile_from_settings(Settings *settings, const Problem *problem, Profile *profile,
                                Status *status);

/* Resolves the rest: boundaries, velocity grid and thresholds. The grid needs
 * velocity_grid_release even after a failure. */
bool case_resolve_gas_flow(Settings *settings, const Profile *profile, Problem *problem,
                           Status *status);

/* The initial gas if it were mixed. */
Primitive case_mean_gas(const Problem *problem, const Profile *profile);

FreeFlight case_free_flight(const Problem *problem, const Profile *profile);

/* The spacing of the nodes that oscillations and forces ask for up to the end of the run. Four
 * times that leaves an error of about a percent. */
double case_spacing_for_drives(const Settings *settings, const Problem *problem,
                               const Profile *profile, FreeFlight flight);

/* channel_amplitude of the mean gas, at the end of the run. */
double case_channel_amplitude(const Settings *settings, const Problem *problem,
                              const Profile *profile);

/* Whether the initial gas varies markedly at that end, where it does not leave supersonically. */
bool case_slopes_at_end(const Problem *problem, const Profile *profile, Side side);

/* About the breakdown parameter of the steady flow that the diffuse walls or the forces along them
 * drive; 0 if they drive none. Fluid cells conduct nothing, so thresholds above it would hide that
 * flow. */
double case_wall_breakdown(const Problem *problem, const Profile *profile);

#endif
