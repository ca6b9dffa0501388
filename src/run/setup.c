#include "run/setup.h"

#include "input/case.h"
#include "io/archive.h"
#include "run/burst.h"
#include "run/capacity.h"
#include "run/console.h"
#include "run/petsc_session.h"
#include "run/rebalance.h"
#include "run/totals.h"
#include "run/watch.h"

#include <stdlib.h>
#include <string.h>

/* Gives all ranks the options of rank 0, or its error. */
static bool share_options(Mmpar *m) {
  if (m->comm.rank != 0) option_list_release(&m->options);
  if (!comm_all_ok(&m->comm, &m->status)) return false;
  void *strings = m->options.strings;
  const bool shared = comm_broadcast_new(&m->comm, &strings, &m->options.size, &m->status);
  m->options = (OptionList){strings, strings ? m->options.size : 0, m->options.size};
  return shared;
}

static bool read_settings(Mmpar *m) {
  settings_release(&m->settings);
  settings_read(&m->options, &m->restart.inherited, &m->settings, &m->status);
  return comm_all_ok(&m->comm, &m->status);
}

static bool name_output_directory(Mmpar *m) {
  const char *name = m->settings.options_file.given ? m->settings.options_file.path : "mmpar_run";
  if (strrchr(name, '/')) name = strrchr(name, '/') + 1;
  const char *ending = strrchr(name, '.');
  if (m->settings.output.given)
    m->output.directory = strdup(m->settings.output.path);
  else
    m->output.directory =
        strndup(name, ending && ending > name ? (size_t)(ending - name) : strlen(name));
  if (!m->output.directory) (void)out_of_memory(&m->status);
  return comm_all_ok(&m->comm, &m->status);
}

/* All ranks use the same kernels, or the cuts would show in the last bits. */
static bool choose_kernels(Mmpar *m) {
  Status *status = &m->status;
  const Setting *asked = &m->settings.kernels;
  int kernels = asked->number == KERNELS_AUTO ? (int)kernels_best() : (int)asked->number;
  if (!kernels_available((Kernels)kernels))
    setting_refuse(&m->settings, asked, status, "this processor or build lacks them; use auto");
  if (!comm_all_ok(&m->comm, status)) return false;
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &kernels, 1, MPI_INT, MPI_MAX, m->comm.mpi));
  m->kernels = (Kernels)kernels;
  m->scheme = scheme_select(&m->problem, m->kernels);
  return true;
}

/* Sets the settings, and all of the problem that does not depend on the initial state. */
static bool resolve_method(Mmpar *m) {
  if (!read_settings(m)) return false;
  if (settings_check_conditions(&m->settings, &m->status))
    case_resolve_method(&m->settings, &m->problem, &m->status);
  return comm_all_ok(&m->comm, &m->status);
}

bool setup_read_options(Mmpar *m, int count, const char *const words[]) {
  if (m->comm.rank == 0) option_list_add_words(&m->options, count, words, &m->status);
  if (!share_options(m)) return false;
  petsc_session_open(&m->comm, &m->options, &m->uses_petsc, &m->status);
  if (!share_options(m) || !read_settings(m)) return false;
  if (setup_only_informs(m)) return true;
  if (!name_output_directory(m)) return false;
  if (!restart_open(&m->comm, &m->settings, m->output.directory, &m->restart, &m->status))
    return false;
  if (!resolve_method(m)) return false;
  if (!capacity_check(m, false)) return false;
  return choose_kernels(m);
}

static bool resolve_flow(Mmpar *m, InitialSource source, int *past_times) {
  const Restart *restart = &m->restart;
  Settings *settings = &m->settings;
  Status *status = &m->status;
  if (restart->path) restart_check_role(restart, settings, ROLE_FIXED, status);
  if (!comm_all_ok(&m->comm, status)) return false;
  if (!initial_source_read(&m->comm, source, restart, settings, &m->problem, &m->profile,
                           &m->initial_notes, status))
    return false;
  m->problem.tangential = restart->header.tangential != 0;
  if (!case_resolve_gas_flow(settings, &m->profile, &m->problem, status)) return false;
  if (restart->path) {
    if (!restart_check_problem(restart, settings, &m->problem, status)) return false;
    if (!restart_drop_past_times(restart, settings, past_times, status)) return false;
  }
  m->resolved_options = settings_text(settings);
  return m->resolved_options || out_of_memory(status);
}

static bool resolve_case(Mmpar *m, InitialSource source) {
  if (!resolve_method(m)) return false;
  int past_times = 0;
  resolve_flow(m, source, &past_times);
  if (m->restart.path && m->status.code == MMPAR_BAD_INPUT)
    restart_name_changes(&m->restart, &m->settings, &m->status);
  if (!comm_all_ok(&m->comm, &m->status)) return false;
  if (!capacity_check(m, true)) return false;
  if (past_times > 0)
    console_warn(m, WARNING_PAST_OUTPUT,
                 "%d of the -output_times %s new but already past at the checkpoint, t = %g s, and "
                 "left out",
                 past_times, past_times == 1 ? "is" : "are", m->restart.header.progress.time);
  if (m->initial_notes.file_is_edited)
    console_warn(m, WARNING_EDITED_FILE,
                 "-initial_file %.300s has changed since the run began; the run goes on from its "
                 "checkpoint, and the change has no effect",
                 m->settings.initial_file.path);
  return true;
}

/* All that resolve_case sets. */
typedef struct {
  Settings settings;
  Profile profile;
  InitialNotes initial_notes;
  Problem problem;
  char *resolved_options;
} Case;

static Case exchange_case(Mmpar *m, Case other) {
  const Case own = {m->settings, m->profile, m->initial_notes, m->problem, m->resolved_options};
  m->settings = other.settings;
  m->profile = other.profile;
  m->initial_notes = other.initial_notes;
  m->problem = other.problem;
  m->resolved_options = other.resolved_options;
  return own;
}

bool setup_resolve(Mmpar *m, InitialSource source) {
  Case unwanted = exchange_case(m, (Case){0});
  if (!resolve_case(m, source)) unwanted = exchange_case(m, unwanted);
  settings_release(&unwanted.settings);
  profile_release(&unwanted.profile);
  velocity_grid_release(&unwanted.problem.grid);
  free(unwanted.resolved_options);
  return status_ok(&m->status);
}

static bool fill_initial_state(Mmpar *m) {
  Slab *slab = m->domain.slab;
  const Problem *problem = &m->problem;
  for (int k = 0; k < domain_cells(&m->domain); k++)
    scheme_set_cell(slab, HALO + k,
                    profile_in_cell(&m->profile, &problem->gas, &problem->mesh, slab->first + k));
  domain_start_exteriors(&m->domain);
  if (!domain_exchange(&m->domain, &m->status)) return false;
  if (slab) m->scheme.first_zones(slab);
  const long long checksum = initial_state_checksum(&m->profile);
  const uint64_t identity = archive_checksum(&checksum, sizeof checksum, 0) +
                            archive_checksum(m->resolved_options, strlen(m->resolved_options), 1);
  m->progress = (Progress){.run_id = (long long)(identity >> 1),
                           .initial_checksum = checksum,
                           .overridden_checksum = m->initial_notes.overridden_checksum,
                           .snapshot_step = -1,
                           .initial_end = {profile_at(&m->profile, problem->mesh.left),
                                           profile_at(&m->profile, problem->mesh.right)},
                           .flight = case_free_flight(problem, &m->profile),
                           .demand = grid_demand_none()};
  return totals_of_domain(&m->domain, &m->progress.initial_totals, &m->status);
}

static bool fill_domain(Mmpar *m) {
  Output *output = &m->output;
  if (!m->restart.path) return fill_initial_state(m);
  return restart_read(&m->restart, m->resolved_options, &m->domain, &m->progress,
                      (Records){&output->history, &output->series}, &m->status);
}

bool setup_start(Mmpar *m) {
  Status *status = &m->status;
  Output *output = &m->output;
  output->collective = true;
  output->checkpoint_id = m->restart.header.id;
  output->history = (History){.stride = SURVEY_STEPS};
  if (m->comm.rank == 0) {
    output->history.rows = calloc(HISTORY_MAX_ROWS + 1, sizeof *output->history.rows);
    if (!output->history.rows) (void)out_of_memory(status);
  }
  if (!domain_new(&m->comm, &m->problem, &m->scheme, &m->domain, status)) return false;
  if (!fill_domain(m)) return false;
  if (!domain_exchange(&m->domain, status)) return false;
  if (!rebalance_start(m)) return false;
  if (!burst_start(m)) return false;
  m->is_started = watch_start(m);
  return m->is_started;
}

bool setup_stop(Mmpar *m) {
  m->is_started = false;
  free(m->balancing.new_cuts);
  free(m->tiling.seams);
  free(m->output.history.rows);
  m->balancing = (Balancing){0};
  m->tiling = (Tiling){0};
  m->output.history = (History){0};
  series_release(&m->output.series);
  /* After a broken call, the other ranks may not join in anything collective. */
  if (m->status.code == MMPAR_BROKEN) return false;
  if (!monitor_release(&m->watch.monitor, &m->status)) return false;
  return domain_release(&m->domain, &m->status);
}
