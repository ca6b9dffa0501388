/* The functions of mmpar/mmpar.h by which a program steps a simulation itself. */
#include "run/handle.h"

#include <limits.h>

MmparCode mmpar_advance(Mmpar *m, double time) {
  if (!handle_enter(m)) return handle_leave(m);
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
  if (!comm_all_ok(&m->comm, &m->status)) return handle_leave(m);
  if (handle_start(m)) march_to_time(&m->loop, &m->setup, time, &m->status);
  return handle_leave(m);
}

static bool check_step(Mmpar *m, long long steps, double time) {
  Status *status = &m->status;
  if (m->setup.problem.steady) return bad_input(status, "-steady has no time, and takes no steps");
  if (m->setup.settings.tolerance.given)
    return bad_input(status, "-tolerance makes several whole runs, and takes no single steps");
  if (steps < 0) return bad_input(status, "the number of steps, %lld, is negative", steps);
  if (time >= mmpar_time(m)) return true;
  return bad_input(status, "the time %g must be a number, and not before the present, %g s", time,
                   mmpar_time(m));
}

MmparCode mmpar_step(Mmpar *m, long long steps, double time) {
  if (!handle_enter(m)) return handle_leave(m);
  check_step(m, steps, time);
  if (!comm_all_ok(&m->comm, &m->status)) return handle_leave(m);
  if (!handle_start(m)) return handle_leave(m);
  const long long step = m->solution.progress.step;
  const long long last_step = steps < LLONG_MAX - step ? step + steps : LLONG_MAX;
  march_until_stopped(&m->loop, &m->setup, last_step, time, &m->status);
  return handle_leave(m);
}
