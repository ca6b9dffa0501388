/* The functions of mmpar/mmpar.h. */
#include "input/schedule.h"
#include "io/directory.h"
#include "io/fields.h"
#include "run/advice.h"
#include "run/console.h"
#include "run/loop.h"
#include "run/output.h"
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

static bool has_case(Mmpar *m) {
  return !setup_only_informs(m) || bad_input(&m->status, "-help and -version describe no case");
}

static bool resolve(Mmpar *m) {
  if (!has_case(m)) return false;
  return m->resolved_options || setup_resolve(m, (InitialSource){NULL});
}

static bool start(Mmpar *m) {
  if (m->is_started) return true;
  if (!resolve(m)) return false;
  advise_on_case(m);
  if (setup_start(m)) return true;
  setup_stop(m);
  return false;
}

/* Whether the options settle the initial state, so that a mistake in it should show at once. Where
 * the run to be resumed began with a function, the caller may be about to give that again. */
static bool knows_initial_state(const Mmpar *m) {
  if (setup_only_informs(m)) return false;
  if (m->restart.path && restart_began_with_function(&m->restart)) return false;
  return m->settings.initial_density.given || m->settings.initial_file.given;
}

static bool check_words(int count, const char *const words[], Status *status) {
  bool is_complete = count == 0 || (count > 0 && words);
  for (int k = 0; is_complete && k < count; k++) is_complete = words[k] != NULL;
  return is_complete || bad_input(status, "mmpar_create needs %d words, none of them NULL", count);
}

static bool create(Mmpar *m, MPI_Comm comm, int count, const char *const words[]) {
  if (!comm_new(comm, &m->comm, &m->status)) return false;
  if (m->comm.rank == 0) check_words(count, words, &m->status);
  if (!comm_all_ok(&m->comm, &m->status)) return false;
  if (!setup_read_options(m, count, words)) return false;
  return !knows_initial_state(m) || resolve(m);
}

MmparCode mmpar_create(MPI_Comm comm, int count, const char *const words[], Mmpar **simulation) {
  if (!simulation) return MMPAR_BAD_INPUT;
  Mmpar *m = *simulation = calloc(1, sizeof *m);
  if (!m) return MMPAR_BROKEN;
  m->start_clock = wall_clock();
  m->is_dead = !create(m, comm, count, words);
  return leave(m);
}

MmparCode mmpar_set_initial_state(Mmpar *m, MmparInitialState state, void *context) {
  if (!enter(m) || !has_case(m)) return leave(m);
  if (m->is_started || !state || m->settings.shock_mach.given)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_set_initial_state needs a function, and a simulation that "
               "has no -shock_mach and has not run, advanced or been read");
  if (comm_all_ok(&m->comm, &m->status)) setup_resolve(m, (InitialSource){state, context});
  return leave(m);
}

MmparCode mmpar_advance(Mmpar *m, double time) {
  if (!enter(m)) return leave(m);
  if (!isfinite(time) || time < mmpar_time(m))
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_advance: time %g must be finite and not before the present, %g s", time,
               mmpar_time(m));
  if (comm_all_ok(&m->comm, &m->status) && start(m)) loop_advance(m, time);
  return leave(m);
}

static bool can_run(Mmpar *m) {
  const Settings *s = &m->settings;
  Status *status = &m->status;
  if (!s->time_final.given && !s->time_max_steps.given && !s->steady_tolerance.given)
    return setting_refuse(s, &s->time_final, status,
                          "is required, unless -time_max_steps or "
                          "-steady_tolerance ends the run");
  if (!schedule_check_open_end(s, scheme_grid_time_step(&m->problem), m->problem.mesh.cells,
                               status))
    return false;
  if (m->restart.path && mmpar_time(m) == m->restart.header.progress.time &&
      !restart_check_steps_left(&m->restart, s, m->resolved_options, status))
    return false;
  if (m->comm.rank == 0) directory_check(m->output.directory, status);
  return comm_all_ok(&m->comm, status);
}

static void run_case(Mmpar *m) {
  if (!resolve(m)) return;
  if (!can_run(m)) return;
  if (setting_is_on(&m->settings.dry_run)) {
    console_header(m);
    advise_on_case(m);
    return;
  }
  const bool was_started = m->is_started;
  if (!start(m)) return;
  console_header(m);
  loop_run(m);
  output_leave(&m->output);
  /* The directory was refused, and bad input changes nothing. */
  if (m->status.code == MMPAR_BAD_INPUT && !was_started) setup_stop(m);
}

MmparCode mmpar_run(Mmpar *m) {
  if (!enter(m)) return leave(m);
  if (setup_only_informs(m))
    console_inform(m);
  else
    run_case(m);
  return leave(m);
}

void mmpar_request_stop(Mmpar *m) {
  if (m) m->stop_requested = true;
}

static bool gather_field(Mmpar *m, int field, double values[]) {
  Status *status = &m->status;
  const Domain *domain = &m->domain;
  double *fields = fields_compute(domain);
  if (!fields) (void)out_of_memory(status);
  if (comm_all_ok(&m->comm, status))
    domain_gather(domain, fields + (ptrdiff_t)field * domain_cells(domain), values, status);
  free(fields);
  return status_ok(status);
}

MmparCode mmpar_read_field(Mmpar *m, const char *name, double values[]) {
  if (!enter(m) || !has_case(m)) return leave(m);
  int field = 0;
  while (field < OUTPUTS && (!name || strcmp(name, output_names[field].name) != 0)) field++;
  if (field == OUTPUTS || !values)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_read_field: '%s' needs to be the name of a snapshot's "
               "dataset, such as density, with an array to fill",
               name ? name : "");
  if (!comm_all_ok(&m->comm, &m->status) || !values) return leave(m);
  const Mesh *mesh = &m->problem.mesh;
  if (field == OUTPUT_X)
    for (int cell = 0; cell < mesh->cells; cell++) values[cell] = mesh_centre(mesh, cell);
  else if (start(m))
    gather_field(m, field, values);
  return leave(m);
}

int mmpar_cells(const Mmpar *m) { return m ? m->problem.mesh.cells : 0; }

double mmpar_time(const Mmpar *m) {
  if (!m) return 0;
  return m->is_started ? m->progress.time : m->restart.header.progress.time;
}

const char *mmpar_message(const Mmpar *m) {
  return m ? m->status.message : "there is no simulation";
}

void mmpar_destroy(Mmpar *m) {
  if (!m) return;
  Status *status = &m->status;
  bool is_sound = setup_stop(m);
  if (is_sound && m->uses_petsc) is_sound = petsc_session_close(&m->options, status);
  if (is_sound) comm_release(&m->comm, status);
  free(m->output.directory);
  restart_release(&m->restart);
  free(m->resolved_options);
  velocity_grid_release(&m->problem.grid);
  profile_release(&m->profile);
  settings_release(&m->settings);
  option_list_release(&m->options);
  free(m);
}
