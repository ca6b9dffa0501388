#include "run/step.h"

#include "run/petsc_session.h"

/* Time is also counted in whole ticks, this many to a full step, so that sums over it are exact. */
static const double TICKS_PER_STEP = 4096;

/* Where ranks share cores, only the time that a rank really ran says anything about its work. */
static double work_clock(const Mmpar *m) {
  return clock_seconds(m->team.oversubscribed ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC);
}

/* Books the time since *since, and moves *since to now. */
static void book(Mmpar *m, Phase phase, double *since) {
  const double now = work_clock(m);
  Effort *effort = &m->watch.effort;
  *(phase < PHASE_STREAM ? &effort->fluid_nanoseconds : &effort->kinetic_nanoseconds) +=
      (long long)(1e9 * (now - *since));
  *since = now;
}

static bool is_working(const Slab *slab) { return slab && slab->fault.kind == FAULT_NONE; }

static bool run_stages(Mmpar *m, Step step) {
  Status *status = &m->status;
  double since = work_clock(m);
  for (const Stage *stage = m->scheme.stages; stage->run && is_working(m->domain.slab); stage++) {
    if (!event_begin(stage->phase, status)) return false;
    stage->run(m->domain.slab, step);
    if (!event_end(stage->phase, status)) return false;
    if (!stage[1].run || (stage[1].phase < PHASE_STREAM) != (stage->phase < PHASE_STREAM))
      book(m, stage->phase, &since);
  }
  return true;
}

/* Relaxes the blocks that hold the cells to be sent, or else all the others. */
static bool relax(Mmpar *m, Step step, bool ends) {
  Slab *slab = m->domain.slab;
  if (!m->scheme.relax || !is_working(slab) || slab->open_blocks == 0) return true;
  const int left = (2 * HALO + slab->lanes - 1) / slab->lanes;
  const int right = slab->cells / slab->lanes > left ? slab->cells / slab->lanes : left;
  double since = work_clock(m);
  if (!event_begin(PHASE_RELAX, &m->status)) return false;
  m->scheme.relax(slab, step, ends ? 0 : left, ends ? left : right);
  if (ends) m->scheme.relax(slab, step, right, slab->blocks);
  book(m, PHASE_RELAX, &since);
  return event_end(PHASE_RELAX, &m->status);
}

static bool exchange(Mmpar *m, bool (*half)(Domain *, Status *)) {
  return event_begin(EVENT_GHOSTS, &m->status) && half(&m->domain, &m->status) &&
         event_end(EVENT_GHOSTS, &m->status);
}

static bool find_limits(Mmpar *m, Limits *limits) {
  Status *status = &m->status;
  *limits = (Limits){m->progress.in_effect.signal_speed, 1};
  if (!m->scheme.needs_current_limits) return true;
  if (is_working(m->domain.slab)) *limits = m->scheme.limits(m->domain.slab);
  double both[2] = {limits->signal_speed, limits->slowdown};
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, both, 2, MPI_DOUBLE, MPI_MAX, m->team.comm));
  *limits = (Limits){both[0], both[1]};
  return true;
}

static void count_step(Mmpar *m, double dt, double new_time) {
  const Slab *slab = m->domain.slab;
  const double ticks = ceil(TICKS_PER_STEP * dt / scheme_grid_time_step(&m->problem));
  m->progress.step++;
  m->progress.time = new_time;
  m->progress.ticks += ticks;
  m->watch.has_stepped = true;
  if (!slab) return;
  Effort *effort = &m->watch.effort;
  effort->kinetic_weight += ticks * slab->kinetic_cells;
  effort->fluid_cells += (long long)slab->blocks * slab->lanes;
  effort->block_cells += (long long)slab->open_blocks * slab->lanes;
  if (!is_working(slab) && m->watch.fault_step == 0) {
    m->watch.fault_step = m->progress.step;
    m->watch.fault_time = new_time;
  }
}

bool step_take(Mmpar *m, double until) {
  Limits limits;
  if (!find_limits(m, &limits)) return false;
  const double time = m->progress.time, longest = scheme_time_step(&m->problem, limits);
  const bool lands = until - time <= longest * (1 + 1e-9);
  const Step step = {lands ? until - time : longest, limits.signal_speed};
  if (!(time + step.dt > time))
    return run_failed(&m->status,
                      "the time step has shrunk to %g s at t = %g s, where the fastest signal "
                      "has %g m/s; lower -time_cfl",
                      step.dt, time, limits.signal_speed);

  if (!(run_stages(m, step) && relax(m, step, true) && exchange(m, domain_exchange_begin) &&
        relax(m, step, false) && exchange(m, domain_exchange_end)))
    return false;
  count_step(m, step.dt, lands ? until : time + step.dt);
  return true;
}
