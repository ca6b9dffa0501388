#include "run/loop.h"

#include "input/schedule.h"
#include "run/advice.h"
#include "run/console.h"
#include "run/output.h"
#include "run/rebalance.h"
#include "run/step.h"
#include "run/summary.h"
#include "run/watch.h"

#include <limits.h>

/* A stretch of steps without output. */
typedef struct {
  double until;
  long long last_step;
  double end_time, end_step; /* of the whole run, for the balancer */
  bool is_run;               /* signals, clocks and a steady state end it too */
} Leg;

static bool leg_is_over(const Mmpar *m, Leg leg) {
  return m->progress.time >= leg.until || m->progress.step >= leg.last_step ||
         (leg.is_run && (m->watch.stop_due || m->watch.checkpoint_due || summary_has_settled(m)));
}

static double steps_left_in(const Mmpar *m, Leg leg) {
  return fmin((leg.end_time - m->progress.time) / scheme_grid_time_step(&m->problem),
              leg.end_step - (double)m->progress.step);
}

static bool march(Mmpar *m, Leg leg) {
  Progress *progress = &m->progress;
  const unsigned floating_point_mode = scheme_enter();
  double since = wall_clock();
  for (bool over = false; !over;) {
    Burst burst;
    over = !(rebalance_if_due(m, steps_left_in(m, leg)) &&
             burst_plan(m, leg.until, leg.last_step, &burst) && step_take(m, &burst) &&
             watch_after_step(m)) ||
           leg_is_over(m, leg);
    if (!over && progress->step % m->watch.interval != 0) continue;
    const double now = wall_clock();
    progress->loop_seconds += now - since;
    since = now;
    if (leg.is_run) console_progress(m);
  }
  const bool good = status_ok(&m->status) && watch_catch_up(m);
  scheme_leave(floating_point_mode);
  return good;
}

bool loop_advance(Mmpar *m, double time) {
  if (time == m->progress.time) return true;
  if (!march(m, (Leg){time, LLONG_MAX, time, HUGE_VAL, false})) return false;
  advise_on_staircases(m);
  return true;
}

static long long last_step_of(const Settings *s) {
  return s->time_max_steps.given ? (long long)s->time_max_steps.number : LLONG_MAX;
}

static bool is_finished(const Mmpar *m) {
  return m->progress.time >= schedule_end(&m->settings) ||
         m->progress.step >= last_step_of(&m->settings) || summary_has_settled(m);
}

/* Shortens the last step so that it ends on the time of the next snapshot, and writes that. */
static bool march_onto_snapshot(Mmpar *m, Leg leg) {
  if (!march(m, leg)) return false;
  if (m->progress.time < leg.until) return true;
  advise_on_staircases(m);
  return output_snapshot(m);
}

/* A steady state depends a little on the time step, so a shortened step would set the march back.
 * This takes whole steps towards the next snapshot, or the one that passes it, and interpolates. */
static bool march_past_snapshot(Mmpar *m, Leg leg) {
  const double start = m->progress.time;
  const double steps_short = ceil((leg.until - start) / scheme_grid_time_step(&m->problem) - 1.001);
  const double last_step = (double)m->progress.step + fmax(steps_short, 1);
  if (last_step < (double)leg.last_step) leg.last_step = (long long)last_step;
  leg.until = leg.end_time;
  if (steps_short > 0) return march(m, leg);

  if (!rebalance_if_due(m, steps_left_in(m, leg))) return false; /* not between the two states */
  Slab *before = m->domain.slab ? slab_copy(m->domain.slab) : NULL;
  if (m->domain.slab && !before) (void)out_of_memory(&m->status);
  if (comm_all_ok(&m->comm, &m->status) && march(m, leg)) output_snapshots_since(m, before, start);
  slab_release(before);
  return status_ok(&m->status);
}

/* Steps to the next snapshot or checkpoint, and writes it. The last ones are left to finish(). */
static bool run_leg(Mmpar *m) {
  const Settings *s = &m->settings;
  const long long period = (long long)s->checkpoint_steps.number, last_step = last_step_of(s);
  const long long checkpoint_step = period ? (m->progress.step / period + 1) * period : LLONG_MAX;
  const Leg leg = {schedule_next(s, m->progress.time),
                   checkpoint_step < last_step ? checkpoint_step : last_step, schedule_end(s),
                   (double)last_step, true};
  const bool passes = s->steady_tolerance.given && leg.until < leg.end_time;
  if (!(passes ? march_past_snapshot : march_onto_snapshot)(m, leg)) return false;
  const bool checkpoint_due = m->progress.step == checkpoint_step || m->watch.checkpoint_due;
  return !checkpoint_due || is_finished(m) || m->watch.stop_due || output_checkpoint(m);
}

static bool finish(Mmpar *m, bool finished) {
  if (finished) advise_on_result(m);
  ShockShape shock;
  if ((finished && !output_snapshot(m)) || !output_checkpoint(m) ||
      !output_close(m, finished, &shock))
    return false;
  console_closing(m, finished, m->settings.shock_mach.given ? &shock : NULL);
  return true;
}

bool loop_run(Mmpar *m) {
  bool good = output_open(m);
  while (good && !is_finished(m)) {
    good = run_leg(m);
    if (m->watch.stop_due) break;
  }
  if (!good || !finish(m, is_finished(m))) {
    console_end_bar(m);
    output_failure(m);
    return false;
  }
  m->stop_requested = m->watch.stop_due = false;
  if (!is_finished(m))
    status_set(&m->status, MMPAR_STOPPED, "stopped with a checkpoint at step %lld",
               m->progress.step);
  return true;
}
