#include "run/steady/outer_iteration.h"

#include "run/steady/boltzmann_cycle.h"
#include "scheme/steady/grading.h"

/* The mesh is moved if a cell has more than UNEVEN times its share, at most MESHES times. */
static const double UNEVEN = 1.3;
enum { MESHES = 4 };

/* A distance at which nothing is linear. */
static const double FAR = 3;

/* An attempt is given up when its distance has not halved in this many sweeps. */
enum { PATIENCE = 30, BOLTZMANN_PATIENCE = 200 };

bool outer_start(OuterIteration *outer, bool has_memory) {
  outer->anderson = NULL;
  if (has_memory)
    anderson_new(outer->comm, outer->iteration, &outer->anderson, outer->status);
  else
    (void)out_of_memory(outer->status);
  return comm_all_ok(outer->comm, outer->status);
}

void outer_release(OuterIteration *outer) { anderson_release(outer->anderson, outer->status); }

bool outer_has_sweeps_left(const OuterIteration *outer) {
  return outer->iteration->sweeps < outer->settings->steady_max_iterations.number &&
         !anderson_is_exhausted(outer->anderson);
}

/* Collective, once for each sweep. Makes a request to stop an error, and shares any error. */
static bool check_interrupts(const OuterIteration *outer) {
  const bool keeps_earlier_runs = outer->settings->tolerance.given;
  if (interrupts_poll(outer->interrupts, outer->settings, 0).stop)
    status_set(outer->status, keeps_earlier_runs ? MMPAR_STOPPED : MMPAR_FAILED,
               "a signal or -walltime has ended the run after %d sweeps, and -steady keeps no "
               "checkpoint; start it again with more time",
               outer->iteration->sweeps);
  return comm_all_ok(outer->comm, outer->status);
}

bool outer_may_go_on(const OuterIteration *outer) {
  if (!check_interrupts(outer)) return false;
  return outer_has_sweeps_left(outer);
}

static bool cycle_may_go_on(void *outer) { return outer_may_go_on(outer); }

/* Makes the iteration current, on velocities that suit the state. */
static bool refresh(OuterIteration *outer) {
  Iteration *iteration = outer->iteration;
  if (!iteration_fit_velocities(iteration)) (void)out_of_memory(outer->status);
  if (!comm_all_ok(outer->comm, outer->status)) return false;
  if (!iteration->is_current && iteration->sweeps > 0 && !outer_has_sweeps_left(outer))
    return false;
  iteration_find_change(iteration, true);
  return check_interrupts(outer);
}

/* The distance that meets the tolerance, or is as near as round-off may let. */
static double goal_for(const Iteration *iteration, double tolerance) {
  return fmax(tolerance * iteration_strength(iteration), iteration_round_off(iteration));
}

/* The distance and the count of sweeps when the distance last halved. */
typedef struct {
  double distance;
  int sweeps;
} Halving;

static void note_halving(const Iteration *iteration, Halving *last) {
  if (iteration->distance < 0.5 * last->distance)
    *last = (Halving){iteration->distance, iteration->sweeps};
}

/* At delta < 1 a sweep alone is nearly the solution, however far that is. The synthetic equations
 * are linear, and hold only within a few of the gas's own units. */
static bool needs_plain_sweep(const Iteration *iteration) {
  return iteration->distance > FAR && iteration->ends.kind != STEADY_SHOCK &&
         steady_state_rarefaction(&iteration->problem.gas, &iteration->state) < 1;
}

/* With BGK, Shakhov's model or ES-BGK. */
static bool converge_relaxation(OuterIteration *outer, double tolerance) {
  Iteration *iteration = outer->iteration;
  Halving last = {HUGE_VAL, iteration->sweeps};
  while (true) {
    if (!refresh(outer)) return false;
    if (isnan(iteration->distance)) return false;
    const double goal = goal_for(iteration, tolerance);
    if (iteration->distance <= goal) return true;
    note_halving(iteration, &last);
    if (iteration->sweeps - last.sweeps > PATIENCE || !outer_has_sweeps_left(outer)) return false;
    if (needs_plain_sweep(iteration)) {
      iteration_adopt_sweep(iteration);
      continue;
    }
    const int before = iteration->sweeps;
    anderson_cycle(outer->anderson, goal, cycle_may_go_on, outer, outer->status);
    if (iteration->is_current && iteration->sweeps == before) return false; /* overflow */
    if (!status_ok(outer->status) || isnan(iteration->distance)) return false;
  }
}

static bool converge_boltzmann(OuterIteration *outer, double tolerance) {
  Iteration *iteration = outer->iteration;
  Halving last = {HUGE_VAL, iteration->sweeps};
  while (true) {
    if (!refresh(outer)) return false;
    const double goal = goal_for(iteration, tolerance);
    if (boltzmann_cycle(outer->comm, iteration, goal, cycle_may_go_on, outer, outer->status))
      return true;
    if (!status_ok(outer->status) || isnan(iteration->distance)) return false;
    note_halving(iteration, &last);
    if (iteration->sweeps - last.sweeps > BOLTZMANN_PATIENCE) return false;
  }
}

bool outer_converge(OuterIteration *outer, double tolerance) {
  if (outer->iteration->problem.collision == COLLISION_BOLTZMANN)
    return converge_boltzmann(outer, tolerance);
  return converge_relaxation(outer, tolerance);
}

bool outer_adapt_mesh(OuterIteration *outer, bool *moved) {
  Iteration *iteration = outer->iteration;
  if (!grade_mesh(&iteration->problem.gas, &iteration->ends, UNEVEN, &iteration->state, moved))
    (void)out_of_memory(outer->status);
  if (*moved) iteration_start_anew(iteration);
  return comm_all_ok(outer->comm, outer->status);
}

bool outer_converge_adapting(OuterIteration *outer, double tolerance) {
  bool moved = true;
  for (int mesh = 0; mesh < MESHES && moved; mesh++) {
    if (!outer_converge(outer, ROUGH_TOLERANCE)) return false;
    if (!outer_adapt_mesh(outer, &moved)) return false;
  }
  return outer_converge(outer, tolerance);
}

bool outer_polish(OuterIteration *outer, double tolerance) {
  Iteration *iteration = outer->iteration;
  double last = HUGE_VAL;
  while (iteration_residual(iteration) > tolerance && iteration->distance < last) {
    if (!outer_may_go_on(outer)) break;
    last = iteration->distance;
    iteration_advance(iteration);
    iteration_find_change(iteration, false);
  }
  return status_ok(outer->status);
}

bool outer_give_up(const OuterIteration *outer) {
  if (!status_ok(outer->status)) return false;
  const Settings *settings = outer->settings;
  const Iteration *iteration = outer->iteration;
  if (!outer_has_sweeps_left(outer)) {
    const char *limit =
        anderson_is_exhausted(outer->anderson) ? "-snes_max_it" : "-steady_max_iterations";
    return run_failed(outer->status,
                      "no steady state was found in %d sweeps: the residual is %.2g, and "
                      "-steady_tolerance %g; raise %s or -mesh_cells, or march in time without "
                      "-steady",
                      iteration->sweeps, iteration_residual(iteration),
                      settings->steady_tolerance.number, limit);
  }
  const bool has_grid = settings->velocity_nodes.given || settings->velocity_range.given;
  const char *remedy = has_grid ? "leave out -velocity_nodes and -velocity_range, " : "";
  return run_failed(outer->status,
                    "the iteration does not converge, after %d sweeps: the flow may have no steady "
                    "state, or a layer that the cells cannot hold; %sraise -mesh_cells, or march "
                    "in time without -steady",
                    iteration->sweeps, remedy);
}
