/* The functions of mmpar/mmpar.h. */
#include "io/fields.h"
#include "io/snapshot.h"
#include "parallel/timing.h"
#include "run/handle.h"
#include "run/output/advice.h"
#include "run/output/console.h"
#include "run/output/distribution_advice.h"
#include "scheme/steady/results.h"

#include <stdlib.h>
#include <string.h>

/* Returns whether there is a simulation to work on. A dead one keeps the error that killed it. */
bool enter(Mmpar *m) {
  if (!m || m->is_dead) return false;
  m->status.code = MMPAR_OK;
  m->status.message[0] = 0;
  return true;
}

MmparCode leave(Mmpar *m) {
  if (!m) return MMPAR_BAD_INPUT;
  m->is_dead |= m->status.code == MMPAR_FAILED || m->status.code == MMPAR_BROKEN;
  return m->status.code;
}

bool has_case(Mmpar *m) {
  if (setup_only_informs(&m->setup))
    return bad_input(&m->status, "-help and -version describe no case");
  return true;
}

bool resolve_flow(Mmpar *m, InitialSource source) {
  if (!setup_resolve_flow(&m->comm, &m->invocation, source, &m->setup, &m->status)) return false;
  advise_on_setup(&m->warnings, &m->setup, &m->invocation.restart);
  return true;
}

/* Takes the initial state from the options, unless there is one already. */
bool complete_setup(Mmpar *m) {
  if (!has_case(m)) return false;
  if (m->setup.resolved_options) return true;
  return resolve_flow(m, (InitialSource){NULL});
}

/* Undoes start, or as much of it as was done. Returns false if MPI or PETSc is broken. */
static bool stop(Mmpar *m) {
  m->is_started = false;
  loop_release(&m->loop, &m->status);
  return solution_release(&m->solution, &m->status);
}

bool start(Mmpar *m) {
  if (m->is_started) return true;
  if (!complete_setup(m)) return false;
  const Restart *restart = &m->invocation.restart;
  advise_on_case(&m->warnings, &m->setup, restart, m->comm.size);
  advise_on_distribution(&m->warnings, &m->setup);
  m->output = output_new(&m->invocation, &m->setup, &m->interrupts);
  if (solution_new(&m->comm, &m->setup, restart, &m->solution, &m->status))
    m->is_started = loop_new(&m->setup.settings, &m->solution, &m->interrupts, &m->warnings,
                             restart->path != NULL, &m->loop, &m->status);
  if (!m->is_started) stop(m);
  return m->is_started;
}

static bool create(Mmpar *m, MPI_Comm parent, int count, const char *const words[]) {
  Communicator *comm = &m->comm;
  Invocation *invocation = &m->invocation;
  Setup *setup = &m->setup;
  Status *status = &m->status;
  m->interrupts.start_clock = wall_clock();
  if (!comm_new(parent, comm, status)) return false;
  m->warnings = (Warnings){.prints = comm->rank == 0 && !invocation->recording, .bar = &m->bar};
  if (!invocation_read_options(comm, count, words, invocation, status)) return false;
  if (!setup_read_settings(comm, invocation, setup, status)) return false;
  if (setup_only_informs(setup) && !invocation->recording) return true;
  if (!invocation_find_files(comm, &setup->settings, invocation, status)) return false;
  if (!setup_resolve_method(comm, invocation, setup, status)) return false;
  if (!setup_knows_initial_state(setup, &invocation->restart)) return true;
  return complete_setup(m);
}

static MmparCode new_handle(MPI_Comm comm, int count, const char *const words[], bool is_embedded,
                            Mmpar **simulation) {
  if (!simulation) return MMPAR_BAD_INPUT;
  Mmpar *m = *simulation = calloc(1, sizeof *m);
  if (!m) return MMPAR_BROKEN;

  if (is_embedded) m->invocation.recording = &m->recording;
  m->is_dead = !create(m, comm, count, words);
  return leave(m);
}

MmparCode mmpar_create(MPI_Comm comm, int count, const char *const words[], Mmpar **simulation) {
  return new_handle(comm, count, words, false, simulation);
}

MmparCode mmpar_create_embedded(MPI_Comm comm, int count, const char *const words[],
                                Mmpar **simulation) {
  return new_handle(comm, count, words, true, simulation);
}

MmparCode mmpar_set_initial_state(Mmpar *m, MmparInitialState state, void *context) {
  if (!enter(m)) return leave(m);
  if (!has_case(m)) return leave(m);
  if (m->is_started || m->steady.is_solved || !state || m->setup.settings.shock_mach.given)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_set_initial_state needs a function, and a simulation that "
               "has no -shock_mach and has not run, advanced or been read");
  if (comm_all_ok(&m->comm, &m->status)) resolve_flow(m, (InitialSource){state, context});
  return leave(m);
}

MmparCode mmpar_advance(Mmpar *m, double time) {
  if (!enter(m)) return leave(m);
  if (m->setup.problem.steady)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_advance: -steady has no time; call mmpar_run or mmpar_read_field");
  if (m->setup.settings.tolerance.given)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_advance: -tolerance makes several whole runs; call mmpar_run");
  if (!isfinite(time) || time < mmpar_time(m))
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_advance: time %g must be finite and not before the present, %g s", time,
               mmpar_time(m));
  if (!comm_all_ok(&m->comm, &m->status)) return leave(m);
  if (start(m)) march_to_time(&m->loop, &m->setup, time, &m->status);
  return leave(m);
}

static bool can_run(Mmpar *m) {
  const Setup *setup = &m->setup;
  const Restart *restart = &m->invocation.restart;
  Status *status = &m->status;
  if (!setup->problem.steady && !march_check_end(setup, status)) return false;
  if (restart->path && mmpar_time(m) == restart->header.progress.time)
    restart_check_steps_left(restart, &setup->settings, setup->resolved_options, status);
  if (m->comm.rank == 0 && m->invocation.output_directory)
    directory_check(m->invocation.output_directory, status);
  return comm_all_ok(&m->comm, status);
}

/* Every rank solves the whole of a steady case, so none is idle. */
static void advise_on_steady_case(Mmpar *m) {
  advise_on_case(&m->warnings, &m->setup, &m->invocation.restart, 1);
}

static void run_steady_case(Mmpar *m) {
  advise_on_steady_case(m);
  console_header(&m->comm, &m->invocation, &m->setup);
  if (setting_is_on(&m->setup.settings.dry_run)) return;
  steady_run(&m->comm, &m->setup, &m->invocation, &m->interrupts, &m->warnings, &m->steady,
             &m->status);
}

static void run_case_in_time(Mmpar *m) {
  if (setting_is_on(&m->setup.settings.dry_run)) {
    console_header(&m->comm, &m->invocation, &m->setup);
    advise_on_case(&m->warnings, &m->setup, &m->invocation.restart, m->comm.size);
    return;
  }
  const bool was_started = m->is_started;
  if (!start(m)) return;
  console_header(&m->comm, &m->invocation, &m->setup);
  if (!m->invocation.recording) m->bar = progress_bar_new(&m->setup.settings, &m->solution);
  march_to_end(&m->loop, &m->output, &m->bar, &m->status);
  output_leave(&m->output);
  /* The directory was refused, and bad input changes nothing. */
  if (m->status.code == MMPAR_BAD_INPUT && !was_started) stop(m);
}

static void run_single_case(Mmpar *m) {
  (m->setup.problem.steady ? run_steady_case : run_case_in_time)(m);
}

/* The trial takes the place of the handle's case, so that the last one can be read afterwards. */
static bool run_trial_with_files(void *handle, Trial *trial, Status *status) {
  Mmpar *m = handle;
  if (!stop(m)) return false;
  steady_solution_release(&m->steady);
  m->steady = (SteadySolution){0};
  const Trial before = {m->invocation, m->setup};
  m->invocation = trial->invocation;
  m->setup = trial->setup;
  m->setup.estimator = &m->estimator;
  *trial = before;
  recording_release(&m->recording);
  memset(m->warnings.text, 0, sizeof m->warnings.text);
  advise_on_setup(&m->warnings, &m->setup, &m->invocation.restart);
  run_single_case(m);
  return status_ok(status);
}

/* The user's own invocation is kept aside, as all runs of the sequence derive from it. */
static void run_sequence(Mmpar *m) {
  Invocation *own = &m->own_invocation;
  if (!own->options.strings) {
    invocation_copy(&m->invocation, own, &m->status);
    if (!comm_all_ok(&m->comm, &m->status)) return;
  }
  record_release(&m->estimator.record);
  m->estimator = (Estimator){0};
  const TrialCase shared = {&m->comm,       own,           m->setup.source,
                            &m->interrupts, &m->estimator, .prints = !own->recording};
  sequence_run(&shared, run_trial_with_files, m, &m->status);
}

static void run_case(Mmpar *m) {
  if (!complete_setup(m)) return;
  if (!can_run(m)) return;
  const Settings *settings = &m->setup.settings;
  if (settings->tolerance.given && !setting_is_on(&settings->dry_run))
    run_sequence(m);
  else
    run_single_case(m);
}

MmparCode mmpar_run(Mmpar *m) {
  if (!enter(m)) return leave(m);
  recording_release(&m->recording);
  if (setup_only_informs(&m->setup))
    console_inform(&m->comm, &m->setup.settings, &m->status);
  else
    run_case(m);
  return leave(m);
}

void mmpar_request_stop(Mmpar *m) {
  if (m) m->interrupts.stop_signalled = true;
}

static bool gather_field(const Domain *domain, int field, double values[], Status *status) {
  double *fields = fields_compute(domain, domain->slab);
  if (!fields) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status))
    domain_gather(domain, fields + (ptrdiff_t)field * domain_cells(domain), values, status);
  free(fields);
  return status_ok(status);
}

/* The widths of the cells, which count as one more field. */
enum { FIELD_OF_WIDTHS = OUTPUTS, NO_FIELD };

static int field_named(const Problem *problem, const char *name) {
  for (int field = 0; name && field < OUTPUTS; field++)
    if (strcmp(name, output_table[field].name) == 0)
      return output_is_known(problem, (OutputField)field) ? field : NO_FIELD;
  return name && strcmp(name, CELL_WIDTH_NAME) == 0 ? FIELD_OF_WIDTHS : NO_FIELD;
}

static void read_steady_field(Mmpar *m, int field, double values[]) {
  if (!complete_setup(m)) return;
  advise_on_steady_case(m);
  if (!steady_solve_once(&m->comm, &m->setup, &m->interrupts, &m->warnings, &m->steady, &m->status))
    return;
  const SteadyState *state = &m->steady.iteration.state;
  for (int cell = 0; cell < state->cells; cell++) {
    double all[OUTPUTS];
    results_of_cell(&m->steady.iteration, cell, all);
    values[cell] = field == FIELD_OF_WIDTHS ? cell_width(state, cell) : all[field];
  }
}

static void read_field_in_time(Mmpar *m, int field, double values[]) {
  const Mesh *mesh = &m->setup.problem.mesh;
  if (field == OUTPUT_X || field == FIELD_OF_WIDTHS)
    for (int cell = 0; cell < mesh->cells; cell++)
      values[cell] = field == OUTPUT_X ? mesh_centre(mesh, cell) : mesh_step(mesh);
  else if (start(m))
    gather_field(&m->solution.domain, field, values, &m->status);
}

MmparCode mmpar_read_field(Mmpar *m, const char *name, double values[]) {
  if (!enter(m)) return leave(m);
  if (!has_case(m)) return leave(m);
  const int field = field_named(&m->setup.problem, name);
  if (field == NO_FIELD || !values)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_read_field: '%s' needs to be the name of a snapshot's "
               "dataset, such as density, with an array to fill",
               name ? name : "");
  if (m->setup.settings.tolerance.given && !m->setup.estimator)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_read_field: -tolerance has not chosen the mesh yet; call mmpar_run first");
  if (!comm_all_ok(&m->comm, &m->status) || !values) return leave(m);
  (m->setup.problem.steady ? read_steady_field : read_field_in_time)(m, field, values);
  return leave(m);
}

int mmpar_cells(const Mmpar *m) { return m ? m->setup.problem.mesh.cells : 0; }

double mmpar_time(const Mmpar *m) {
  if (!m) return 0;
  return m->is_started ? m->solution.progress.time : m->invocation.restart.header.progress.time;
}

const char *mmpar_message(const Mmpar *m) {
  return m ? m->status.message : "there is no simulation";
}

/* After a broken call, the other ranks may not join in anything collective. */
static void release_collectively(Mmpar *m) {
  if (!stop(m)) return;
  if (!invocation_close(&m->invocation, &m->status)) return;
  comm_release(&m->comm, &m->status);
}

void mmpar_destroy(Mmpar *m) {
  if (!m) return;
  release_collectively(m);
  steady_solution_release(&m->steady);
  setup_release(&m->setup);
  invocation_release(&m->invocation);
  invocation_release(&m->own_invocation);
  record_release(&m->estimator.record);
  recording_release(&m->recording);
  free(m->options_text);
  free(m);
}
