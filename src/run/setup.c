#include "run/setup.h"

#include "input/case.h"
#include "input/schedule.h"
#include "input/table.h"
#include "input/text.h"
#include "io/archive.h"
#include "io/snapshot.h"
#include "run/burst.h"
#include "run/capacity.h"
#include "run/console.h"
#include "run/petsc_session.h"
#include "run/rebalance.h"
#include "run/resume.h"
#include "run/totals.h"
#include "run/watch.h"

#include <stdlib.h>
#include <string.h>

/* Gives all ranks the options of rank 0, or its error. */
static bool share_options(Mmpar *m) {
  if (m->team.rank != 0) option_list_release(&m->options);
  if (!team_agree(&m->team, &m->status)) return false;
  void *strings = m->options.strings;
  const bool shared = team_broadcast_new(&m->team, &strings, &m->options.size, &m->status);
  m->options = (OptionList){strings, strings ? m->options.size : 0, m->options.size};
  return shared;
}

static bool parse_settings(Mmpar *m) {
  settings_release(&m->settings);
  settings_parse(&m->options, &m->settings, &m->status);
  return team_agree(&m->team, &m->status);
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
  return team_agree(&m->team, &m->status);
}

/* All ranks use the same kernels, or the cuts would show in the last bits. */
static bool choose_kernels(Mmpar *m) {
  Status *status = &m->status;
  const Setting *asked = &m->settings.kernels;
  int kernels = asked->number == KERNELS_AUTO ? (int)kernels_best() : (int)asked->number;
  if (!kernels_available((Kernels)kernels))
    setting_refuse(&m->settings, asked, status, "this processor or build lacks them; use auto");
  if (!team_agree(&m->team, status)) return false;
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &kernels, 1, MPI_INT, MPI_MAX, m->team.comm));
  m->kernels = (Kernels)kernels;
  m->scheme = scheme_select(&m->problem, m->kernels);
  return true;
}

bool setup_read_options(Mmpar *m, int count, const char *const words[]) {
  if (m->team.rank == 0) option_list_add_words(&m->options, count, words, &m->status);
  if (!share_options(m)) return false;
  m->uses_petsc = true;
  petsc_session_open(&m->team, &m->options, &m->status);
  if (!share_options(m) || !parse_settings(m)) return false;
  if (setup_only_informs(m)) return true;
  if (!name_output_directory(m) || !resume_find_checkpoint(m)) return false;
  if (m->restart_path && !(resume_adopt_options(m) && parse_settings(m))) return false;
  case_resolve_method(&m->settings, &m->problem, &m->status);
  return team_agree(&m->team, &m->status) && capacity_check(m, false) && choose_kernels(m);
}

static bool read_profile(Mmpar *m) {
  const char *path = m->settings.initial_file.path;
  const double gas_constant = m->problem.gas.constant;
  char label[1024];
  snprintf(label, sizeof label, "-initial_file %s", path);
  if (archive_is_hdf5(path)) {
    snapshot_read_profile(path, label, gas_constant, &m->profile, &m->status);
  } else {
    char *text = text_read(path, TABLE_MAX_BYTES, label, &m->status);
    if (text) table_parse(text, label, gas_constant, &m->profile, &(TableColumns){""}, &m->status);
    free(text);
  }
  return status_ok(&m->status) && profile_covers(&m->profile, &m->problem.mesh, label, &m->status);
}

static bool profile_from_file(Mmpar *m) {
  Profile *profile = &m->profile;
  Status *status = &m->status;
  if (m->team.rank == 0) read_profile(m);
  if (!team_broadcast(&m->team, &profile->count, sizeof profile->count, status)) return false;
  profile_reserve(profile, profile->count, status);
  const size_t count = (size_t)profile->count;
  return team_agree(&m->team, status) &&
         team_broadcast(&m->team, profile->x, count * sizeof *profile->x, status) &&
         team_broadcast(&m->team, profile->state, count * sizeof *profile->state, status);
}

static bool profile_from_function(Mmpar *m, MmparInitialState function, void *context) {
  for (int cell = 0; cell < m->problem.mesh.cells; cell++) {
    const double x = mesh_centre(&m->problem.mesh, cell);
    const MmparState s = function(x, context);
    const Primitive state = {s.density, s.velocity, m->problem.gas.constant * s.temperature,
                             s.tangential_velocity};
    if (!profile_state_allowed(state))
      return bad_input(&m->status,
                       "the initial state at x = %g has density %g, velocity %g and temperature "
                       "%g; all must be finite, and density and temperature positive",
                       x, s.density, s.velocity, s.temperature);
    if (!profile_add(&m->profile, x, state, &m->status)) return false;
  }
  return true;
}

static bool print_resolved_options(Mmpar *m) {
  size_t size;
  FILE *out = open_memstream(&m->resolved_options, &size);
  if (!out) return out_of_memory(&m->status);
  settings_print(&m->settings, out);
  return fclose(out) == 0 || out_of_memory(&m->status);
}

bool setup_resolve(Mmpar *m, MmparInitialState state, void *context) {
  profile_release(&m->profile);
  velocity_grid_release(&m->problem.grid);
  free(m->resolved_options);
  m->resolved_options = NULL;
  m->problem.tangential = false;
  if (state)
    profile_from_function(m, state, context);
  else if (m->settings.initial_file.given && m->restart_path)
    resume_profile(m);
  else if (m->settings.initial_file.given)
    profile_from_file(m);
  else
    case_profile_from_settings(&m->settings, &m->problem, &m->profile, &m->status);
  if (status_ok(&m->status) &&
      case_resolve_gas_flow(&m->settings, &m->profile, &m->problem, &m->status) &&
      print_resolved_options(m) && m->restart_path)
    resume_check_options(m);
  return team_agree(&m->team, &m->status) && capacity_check(m, true);
}

static bool fill_initial_state(Mmpar *m) {
  Slab *slab = m->domain.slab;
  const Problem *problem = &m->problem;
  for (int k = 0; k < domain_cells(&m->domain); k++)
    scheme_set_cell(slab, HALO + k,
                    profile_in_cell(&m->profile, &problem->gas, &problem->mesh, slab->first + k));
  if (!domain_exchange(&m->domain, &m->status)) return false;
  if (slab) m->scheme.first_zones(slab);
  m->progress = (Progress){
      .run_id =
          (long long)(archive_checksum(m->resolved_options, strlen(m->resolved_options), 0) >> 1),
      .snapshot_step = -1,
      .initial_end = {profile_at(&m->profile, problem->mesh.left),
                      profile_at(&m->profile, problem->mesh.right)},
      .demand = grid_demand_none()};
  return totals_of_domain(&m->domain, &m->progress.initial_totals, &m->status);
}

bool setup_start(Mmpar *m) {
  Status *status = &m->status;
  History *history = &m->output.history;
  history->stride = SURVEY_STEPS;
  if (m->team.rank == 0 && !(history->rows = calloc(HISTORY_MAX_ROWS + 1, sizeof *history->rows)))
    (void)out_of_memory(status);
  m->is_started = domain_new(&m->team, &m->problem, &m->scheme, &m->domain, status) &&
                  (m->restart_path ? resume_read_cells(m) : fill_initial_state(m)) &&
                  domain_exchange(&m->domain, status) && rebalance_start(m) && burst_start(m) &&
                  watch_start(m);
  return m->is_started;
}
