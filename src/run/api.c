/* The functions of mmpar/mmpar.h. */
#include "input/schedule.h"
#include "io/directory.h"
#include "io/fields.h"
#include "run/advice.h"
#include "run/console.h"
#include "run/loop.h"
#include "run/petsc_session.h"
#include "run/setup.h"

#include <stdlib.h>
#include <string.h>

/* Returns whether there is a simulation to work on. A dead one keeps the error that killed it. */
static bool enter(Mmpar *m) {
  if (!m || m->is_dead) return false;
  m->status.code = MMPAR_OK;
  m->status.message[0] = 0;
  return true;
}

static MmparCode leave(Mmpar *m) {
  if (!m) return MMPAR_BAD_INPUT;
  m->is_dead |= m->status.code == MMPAR_FAILED || m->status.code == MMPAR_BROKEN;
  return m->status.code;
}

/* For a step after whose failure nothing is left to go on from. */
static bool vital(Mmpar *m, bool succeeded) {
  m->is_dead |= !succeeded;
  return succeeded;
}

static bool has_case(Mmpar *m) {
  return !setup_only_informs(m) || bad_input(&m->status, "-help and -version describe no case");
}

static bool resolve(Mmpar *m) {
  return has_case(m) && (m->resolved_options || vital(m, setup_resolve(m, NULL, NULL)));
}

static bool start(Mmpar *m) {
  if (m->is_started) return true;
  if (!resolve(m)) return false;
  advise_on_case(m);
  return vital(m, setup_start(m));
}

MmparCode mmpar_create(MPI_Comm comm, int count, const char *const words[], Mmpar **simulation) {
  Mmpar *m = *simulation = calloc(1, sizeof *m);
  if (!m) return MMPAR_BROKEN;
  m->start_clock = wall_clock();
  if (vital(m, team_new(comm, &m->team, &m->status) && setup_read_options(m, count, words)) &&
      !setup_only_informs(m) &&
      (m->settings.initial_density.given || m->settings.initial_file.given))
    resolve(m);
  return leave(m);
}

MmparCode mmpar_set_initial_state(Mmpar *m, MmparInitialState state, void *context) {
  if (!enter(m) || !has_case(m)) return leave(m);
  if (m->is_started || !state || m->settings.shock_mach.given)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_set_initial_state needs a function, and a simulation that "
               "has no -shock_mach and has not run, advanced or been read");
  else
    vital(m, setup_resolve(m, state, context));
  return leave(m);
}

MmparCode mmpar_advance(Mmpar *m, double time) {
  if (!enter(m) || !start(m)) return leave(m);
  if (isfinite(time) && time >= m->progress.time)
    loop_advance(m, time);
  else
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_advance: time %g must be finite and not before the present, %g s", time,
               m->progress.time);
  return leave(m);
}

static bool can_run(Mmpar *m) {
  const Settings *s = &m->settings;
  if (!s->time_final.given && !s->time_max_steps.given && !s->steady_tolerance.given)
    return setting_refuse(s, &s->time_final, &m->status,
                          "is required, unless -time_max_steps or "
                          "-steady_tolerance ends the run");
  if (m->team.rank == 0) directory_check(m->output.directory, &m->status);
  return team_agree(&m->team, &m->status);
}

MmparCode mmpar_run(Mmpar *m) {
  if (!enter(m)) return leave(m);
  if (setup_only_informs(m)) {
    console_inform(m);
  } else if (resolve(m) && can_run(m) && (setting_is_on(&m->settings.dry_run) || start(m))) {
    console_header(m);
    if (setting_is_on(&m->settings.dry_run))
      advise_on_case(m);
    else
      loop_run(m);
  }
  return leave(m);
}

void mmpar_request_stop(Mmpar *m) {
  if (m) m->stop_requested = true;
}

static bool gather_field(Mmpar *m, int field, double values[]) {
  Status *status = &m->status;
  const Domain *domain = &m->domain;
  double *fields = fields_compute(domain);
  int *counts = calloc(2 * (size_t)m->team.size, sizeof *counts);
  if (!fields || !counts) (void)out_of_memory(status);
  if (team_agree(&m->team, status) && fields && counts) {
    memcpy(counts + m->team.size, domain->cuts, (size_t)domain->ranks * sizeof *counts);
    for (int r = 0; r < domain->ranks; r++) counts[r] = domain->cuts[r + 1] - domain->cuts[r];
    const int own = domain_cells(domain);
    team_call_succeeded(MPI_Allgatherv(fields + (ptrdiff_t)field * own, own, MPI_DOUBLE, values,
                                       counts, counts + m->team.size, MPI_DOUBLE, m->team.comm),
                        "MPI_Allgatherv", status);
  }
  free(fields);
  free(counts);
  return status_ok(status);
}

MmparCode mmpar_read_field(Mmpar *m, const char *name, double values[]) {
  if (!enter(m) || !start(m)) return leave(m);
  int field = 0;
  while (field < OUTPUTS && (!name || strcmp(name, output_names[field].name) != 0)) field++;
  if (field < OUTPUTS && values)
    gather_field(m, field, values);
  else
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_read_field: '%s' needs to be the name of a snapshot's "
               "dataset, such as density, with an array to fill",
               name ? name : "");
  return leave(m);
}

int mmpar_cells(const Mmpar *m) { return m ? m->problem.mesh.cells : 0; }

double mmpar_time(const Mmpar *m) {
  if (!m) return 0;
  return m->is_started ? m->progress.time : m->restart.progress.time;
}

const char *mmpar_message(const Mmpar *m) {
  return m ? m->status.message : "there is no simulation";
}

void mmpar_destroy(Mmpar *m) {
  if (!m) return;
  Status *status = &m->status;
  /* After a broken call, the other ranks may not join in anything collective. */
  if (status->code != MMPAR_BROKEN && monitor_release(&m->watch.monitor, status) &&
      domain_release(&m->domain, status) &&
      (!m->uses_petsc || petsc_session_close(&m->options, status)))
    team_release(&m->team, status);
  free(m->balancing.new_cuts);
  free(m->tiling.seams);
  free(m->output.history.rows);
  free(m->output.directory);
  series_release(&m->output.series);
  free(m->restart.options);
  free(m->restart_path);
  free(m->resolved_options);
  velocity_grid_release(&m->problem.grid);
  profile_release(&m->profile);
  settings_release(&m->settings);
  option_list_release(&m->options);
  free(m);
}
