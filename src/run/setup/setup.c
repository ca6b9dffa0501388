#include "run/setup/setup.h"

#include "input/case.h"

#include <stdlib.h>

bool setup_read_settings(const Communicator *comm, const Invocation *invocation, Setup *setup,
                         Status *status) {
  settings_release(&setup->settings);
  settings_read(&invocation->options, &invocation->restart.inherited, &setup->settings, status);
  return comm_all_ok(comm, status);
}

/* Sets the settings, and all of the problem that does not depend on the initial state. */
static bool read_method(const Communicator *comm, const Invocation *invocation, Setup *setup,
                        Status *status) {
  if (!setup_read_settings(comm, invocation, setup, status)) return false;
  if (settings_check_conditions(&setup->settings, status))
    case_resolve_method(&setup->settings, &setup->problem, status);
  return comm_all_ok(comm, status);
}

/* All ranks use the same kernels, or the cuts would show in the last bits. */
static bool choose_kernels(const Communicator *comm, const Settings *settings, Kernels *chosen,
                           Status *status) {
  const Setting *asked = &settings->kernels;
  int kernels = asked->number == KERNELS_AUTO ? (int)kernels_best() : (int)asked->number;
  if (!kernels_available((Kernels)kernels))
    setting_refuse(settings, asked, status, "this processor or build lacks them; use auto");
  if (!comm_all_ok(comm, status)) return false;
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &kernels, 1, MPI_INT, MPI_MAX, comm->mpi));
  *chosen = (Kernels)kernels;
  return true;
}

bool setup_resolve_method(const Communicator *comm, const Invocation *invocation, Setup *setup,
                          Status *status) {
  if (!read_method(comm, invocation, setup, status)) return false;
  if (!capacity_check_least(comm, &setup->settings, &setup->problem, status)) return false;
  if (!choose_kernels(comm, &setup->settings, &setup->kernels, status)) return false;
  setup->scheme = scheme_select(&setup->problem, setup->kernels);
  return true;
}

bool setup_knows_initial_state(const Setup *setup, const Restart *restart) {
  if (restart->path && restart_began_with_function(restart)) return false;
  return setup->settings.initial_density.given || setup->settings.initial_file.given;
}

/* Collective, but it may fail on some ranks only. */
static bool read_flow(const Communicator *comm, const Restart *restart, InitialSource source,
                      Setup *setup, Status *status) {
  Settings *settings = &setup->settings;
  Problem *problem = &setup->problem;
  if (restart->path) restart_check_role(restart, settings, ROLE_FIXED, status);
  if (!comm_all_ok(comm, status)) return false;
  if (!initial_source_read(comm, source, restart, settings, problem, &setup->profile,
                           &setup->initial_notes, status))
    return false;
  problem->tangential = restart->header.tangential != 0;
  if (!case_resolve_gas_flow(settings, &setup->profile, problem, status)) return false;
  setup->distribution = source.distribution;
  if (source.distribution.function &&
      !initial_distribution_check_grid(&source.distribution, problem, &setup->profile,
                                       &setup->initial_notes.distribution, status))
    return false;
  if (restart->path) {
    if (!restart_check_problem(restart, settings, problem, status)) return false;
    if (!restart_drop_past_times(restart, settings, &setup->past_output_times, status))
      return false;
  }
  setup->resolved_options = settings_text(settings);
  if (!setup->resolved_options) return out_of_memory(status);
  return true;
}

static bool resolve_anew(const Communicator *comm, const Invocation *invocation,
                         InitialSource source, Setup *setup, Status *status) {
  const Restart *restart = &invocation->restart;
  if (!read_method(comm, invocation, setup, status)) return false;
  read_flow(comm, restart, source, setup, status);
  if (restart->path && status->code == MMPAR_BAD_INPUT)
    restart_name_changes(restart, &setup->settings, status);
  if (!comm_all_ok(comm, status)) return false;
  return capacity_check(comm, &setup->settings, &setup->problem, &setup->memory, status);
}

bool setup_resolve_flow(const Communicator *comm, const Invocation *invocation,
                        InitialSource source, Setup *setup, Status *status) {
  Setup resolved = {.kernels = setup->kernels, .scheme = setup->scheme, .source = source};
  if (!resolve_anew(comm, invocation, source, &resolved, status)) {
    setup_release(&resolved);
    return false;
  }
  setup_release(setup);
  *setup = resolved;
  return true;
}

void setup_release(Setup *setup) {
  free(setup->resolved_options);
  boltzmann_release(&setup->problem.boltzmann);
  velocity_grid_release(&setup->problem.grid);
  profile_release(&setup->profile);
  settings_release(&setup->settings);
  *setup = (Setup){0};
}
