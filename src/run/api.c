/* The functions of mmpar/mmpar.h that create a simulation, run it to its end, and destroy it. */
#include "parallel/timing.h"
#include "run/handle.h"
#include "run/output/advice.h"
#include "run/output/console.h"

#include <stdlib.h>
#include <string.h>

/* ---- Creating */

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
  return handle_complete_setup(m);
}

static MmparCode new_handle(MPI_Comm comm, int count, const char *const words[], bool is_embedded,
                            Mmpar **simulation) {
  if (!simulation) return MMPAR_BAD_INPUT;
  Mmpar *m = calloc(1, sizeof *m);
  *simulation = m;
  if (!m) return MMPAR_BROKEN;

  if (is_embedded) m->invocation.recording = &m->recording;
  m->is_dead = !create(m, comm, count, words);
  return handle_leave(m);
}

MmparCode mmpar_create(MPI_Comm comm, int count, const char *const words[], Mmpar **simulation) {
  return new_handle(comm, count, words, false, simulation);
}

MmparCode mmpar_create_embedded(MPI_Comm comm, int count, const char *const words[],
                                Mmpar **simulation) {
  return new_handle(comm, count, words, true, simulation);
}

static void check_may_set_initial_state(Mmpar *m, const char *caller, bool has_function) {
  Status *status = &m->status;
  if (!has_function)
    status_set(status, MMPAR_BAD_INPUT, "%s needs a function", caller);
  else if (m->setup.settings.shock_mach.given)
    status_set(status, MMPAR_BAD_INPUT,
               "-shock_mach sets the initial state, so no other may be given");
  else if (m->is_started || m->steady.is_solved)
    status_set(status, MMPAR_BAD_INPUT,
               "%s needs a simulation that has not run, advanced or been read", caller);
}

MmparCode mmpar_set_initial_state(Mmpar *m, MmparInitialState state, void *context) {
  if (!handle_enter(m)) return handle_leave(m);
  if (!handle_has_case(m)) return handle_leave(m);
  check_may_set_initial_state(m, "mmpar_set_initial_state", state != NULL);
  if (comm_all_ok(&m->comm, &m->status)) handle_resolve_flow(m, (InitialSource){state, context});
  return handle_leave(m);
}

MmparCode mmpar_set_initial_distribution(Mmpar *m, const MmparDistribution *distribution) {
  if (!handle_enter(m)) return handle_leave(m);
  if (!handle_has_case(m)) return handle_leave(m);
  InitialSource source = {NULL};
  if (distribution) source.distribution = *distribution;
  check_may_set_initial_state(m, "mmpar_set_initial_distribution",
                              source.distribution.function != NULL);
  if (m->setup.settings.tolerance.given)
    status_set(&m->status, MMPAR_BAD_INPUT, "-tolerance needs an initial state in equilibrium");
  if (comm_all_ok(&m->comm, &m->status)) handle_resolve_flow(m, source);
  return handle_leave(m);
}

/* ---- Running */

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

static void run_steady_case(Mmpar *m) {
  handle_advise_on_steady_case(m);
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
  if (!handle_start(m)) return;
  console_header(&m->comm, &m->invocation, &m->setup);
  if (!m->invocation.recording) m->bar = progress_bar_new(&m->setup.settings, &m->solution);
  march_to_end(&m->loop, &m->output, &m->bar, &m->status);
  output_leave(&m->output);
  /* The directory was refused, and bad input changes nothing. */
  if (m->status.code == MMPAR_BAD_INPUT && !was_started) handle_stop(m);
}

static void run_single_case(Mmpar *m) {
  if (m->setup.problem.steady)
    run_steady_case(m);
  else
    run_case_in_time(m);
}

/* The trial takes the place of the handle's case, so that the last one can be read afterwards. */
static bool run_trial_with_files(void *handle, Trial *trial, Status *status) {
  Mmpar *m = handle;
  if (!handle_stop(m)) return false;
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
  if (!handle_complete_setup(m)) return;
  if (!can_run(m)) return;
  const Settings *settings = &m->setup.settings;
  if (settings->tolerance.given && !setting_is_on(&settings->dry_run))
    run_sequence(m);
  else
    run_single_case(m);
}

MmparCode mmpar_run(Mmpar *m) {
  if (!handle_enter(m)) return handle_leave(m);
  recording_release(&m->recording);
  if (setup_only_informs(&m->setup))
    console_inform(&m->comm, &m->setup.settings, &m->status);
  else
    run_case(m);
  return handle_leave(m);
}

void mmpar_request_stop(Mmpar *m) {
  if (m) m->interrupts.stop_signalled = true;
}

/* ---- Destroying */

/* After a broken call, the other ranks may not join in anything collective. */
static void release_collectively(Mmpar *m) {
  if (!handle_stop(m)) return;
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
