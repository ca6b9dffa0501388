/* The functions of mmpar/mmpar.h that steer a simulation and look into it. */
#include "run/handle.h"
#include "run/output/advice.h"
#include "run/output/inspection.h"
#include "run/output/whole_distributions.h"

#include <limits.h>
#include <stdlib.h>

MmparCode mmpar_set_initial_distribution(Mmpar *m, const MmparDistribution *distribution) {
  if (!enter(m)) return leave(m);
  if (!has_case(m)) return leave(m);
  const InitialSource source = {.distribution =
                                    distribution ? *distribution : (MmparDistribution){0}};
  if (m->is_started || m->steady.is_solved || !source.distribution.function ||
      m->setup.settings.shock_mach.given)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_set_initial_distribution needs a function, and a simulation that "
               "has no -shock_mach and has not run, advanced or been read");
  if (m->setup.settings.tolerance.given)
    status_set(&m->status, MMPAR_BAD_INPUT, "-tolerance needs an initial state in equilibrium");
  if (comm_all_ok(&m->comm, &m->status)) resolve_flow(m, source);
  return leave(m);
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
  if (!enter(m)) return leave(m);
  check_step(m, steps, time);
  if (!comm_all_ok(&m->comm, &m->status) || !start(m)) return leave(m);
  const long long step = m->solution.progress.step;
  const long long last_step = steps < LLONG_MAX - step ? step + steps : LLONG_MAX;
  march_until_stopped(&m->loop, &m->setup, last_step, time, &m->status);
  return leave(m);
}

static bool inspect(Mmpar *m, bool distribution) {
  if (!complete_setup(m)) return false;
  if (m->setup.settings.tolerance.given && !m->setup.estimator)
    return bad_input(&m->status, "-tolerance has not chosen the mesh yet; run the case first");
  if (distribution && m->setup.problem.model == MODEL_FLUID)
    return bad_input(&m->status, "-model fluid has no distribution; use hybrid or kinetic");
  if (m->setup.problem.steady) {
    advise_on_case(&m->warnings, &m->setup, &m->invocation.restart, 1);
    return steady_inspect(&m->comm, &m->setup, &m->interrupts, &m->warnings, &m->steady,
                          distribution, &m->recording, &m->status);
  }
  if (!start(m)) return false;
  return inspection_record(&m->setup, &m->solution, &m->warnings, m->loop.rebalancer.costs,
                           distribution, &m->recording, &m->status);
}

MmparCode mmpar_inspect(Mmpar *m, int distribution) {
  if (!enter(m)) return leave(m);
  recording_release(&m->recording);
  if (!inspect(m, distribution != 0) || !distribution) return leave(m);
  const Problem *problem = m->steady.is_solved ? &m->steady.iteration.problem : &m->setup.problem;
  whole_distributions_add(problem, &m->setup.scheme, &m->recording, &m->status);
  comm_all_ok(&m->comm, &m->status);
  return leave(m);
}

MmparResults mmpar_results(const Mmpar *m) {
  return m ? recording_results(&m->recording) : (MmparResults){0};
}

const char *mmpar_warning(const Mmpar *m, int kind) {
  return m && kind >= 0 && kind < WARNINGS ? m->warnings.text[kind] : NULL;
}

const char *mmpar_options(Mmpar *m) {
  if (!m) return NULL;
  free(m->options_text);
  return m->options_text = settings_text(&m->setup.settings);
}
