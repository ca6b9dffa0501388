#include "run/handle.h"

#include "run/output/advice.h"

bool handle_enter(Mmpar *m) {
  if (!m || m->is_dead) return false;
  m->status.code = MMPAR_OK;
  m->status.message[0] = 0;
  return true;
}

MmparCode handle_leave(Mmpar *m) {
  if (!m) return MMPAR_BAD_INPUT;
  m->is_dead |= m->status.code == MMPAR_FAILED || m->status.code == MMPAR_BROKEN;
  return m->status.code;
}

bool handle_has_case(Mmpar *m) {
  if (setup_only_informs(&m->setup))
    return bad_input(&m->status, "-help and -version describe no case");
  return true;
}

bool handle_resolve_flow(Mmpar *m, InitialSource source) {
  if (!setup_resolve_flow(&m->comm, &m->invocation, source, &m->setup, &m->status)) return false;
  advise_on_setup(&m->warnings, &m->setup, &m->invocation.restart);
  return true;
}

bool handle_complete_setup(Mmpar *m) {
  if (!handle_has_case(m)) return false;
  if (m->setup.resolved_options) return true;
  return handle_resolve_flow(m, (InitialSource){NULL});
}

bool handle_stop(Mmpar *m) {
  m->is_started = false;
  loop_release(&m->loop, &m->status);
  return solution_release(&m->solution, &m->status);
}

bool handle_start(Mmpar *m) {
  if (m->is_started) return true;
  if (!handle_complete_setup(m)) return false;
  const Restart *restart = &m->invocation.restart;
  advise_on_case(&m->warnings, &m->setup, restart, m->comm.size);
  advise_on_distribution(&m->warnings, &m->setup);
  m->output = output_new(&m->invocation, &m->setup, &m->interrupts);
  if (solution_new(&m->comm, &m->setup, restart, &m->solution, &m->status))
    m->is_started = loop_new(&m->setup.settings, &m->solution, &m->interrupts, &m->warnings,
                             restart->path != NULL, &m->loop, &m->status);
  if (!m->is_started) handle_stop(m);
  return m->is_started;
}

/* Every rank solves the whole of a steady case, so none is idle. */
void handle_advise_on_steady_case(Mmpar *m) {
  advise_on_case(&m->warnings, &m->setup, &m->invocation.restart, 1);
}
