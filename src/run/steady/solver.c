#include "run/steady/solver.h"

#include "input/case_steady.h"
#include "parallel/timing.h"
#include "run/steady/anderson.h"
#include "run/steady/boltzmann_cycle.h"
#include "scheme/steady/first_guess.h"
#include "scheme/steady/grading.h"
#include "scheme/steady/outflow.h"
#include "scheme/steady/results.h"

/* A state this near the solution, as a share of the flow's strength, shows where cells are needed.
 * The mesh is then moved if a cell has more than UNEVEN times its share, at most MESHES times. */
static const double ROUGH = 0.01, UNEVEN = 1.3;
enum { MESHES = 4 };

/* A distance at which nothing is linear. */
static const double FAR = 3;

/* An attempt is given up when its distance has not halved in this many sweeps. */
enum { PATIENCE = 30, BOLTZMANN_PATIENCE = 200 };

/* Where the first guess is too far off, the solver starts from gas with this rarefaction parameter,
 * and makes it denser by at most this factor at a time, and at least the last. */
static const double THIN_GAS = 1, LONGEST_STRIDE = 10, SHORTEST_STRIDE = 1.05;

enum { PRANDTL_STEPS = 3 };

/* The true solution is continuous. Where the gas jumps between cells by at most this share of the
 * flow's strength, the loads and totals of random cases are right to about 1e-3 or better. With
 * larger jumps they may be right or far off, and a solution on a finer mesh must tell. */
static const double SMOOTH = 3e-4, CHECK_TOLERANCE = 1e-5, ROUGHER = 3;

typedef struct {
  const Communicator *comm;
  const Settings *settings;
  const Interrupts *interrupts;
  Status *status;
  Iteration *iteration;
  Anderson *anderson;
  double viscosity; /* the true one */
  double goal;      /* of find_solution, as a share of the flow's strength */
} Solver;

/* The distance that counts as `share` of the flow's strength, or as near as round-off may let. */
static double distance_at(const Iteration *iteration, double share) {
  return fmax(share * iteration_strength(iteration), iteration_round_off(iteration));
}

static double residual_of(const Iteration *iteration) {
  return iteration->distance / iteration_strength(iteration);
}

static bool has_sweeps_left(const Solver *solver) {
  return solver->iteration->sweeps < solver->settings->steady_max_iterations.number &&
         !anderson_is_exhausted(solver->anderson);
}

/* Collective, once for each sweep. */
static bool may_go_on(void *context) {
  const Solver *solver = context;
  const bool keeps_earlier_runs = solver->settings->tolerance.given;
  if (interrupts_poll(solver->interrupts, solver->settings, 0).stop)
    status_set(solver->status, keeps_earlier_runs ? MMPAR_STOPPED : MMPAR_FAILED,
               "a signal or -walltime has ended the run after %d sweeps, and -steady keeps no "
               "checkpoint; start it again with more time",
               solver->iteration->sweeps);
  return comm_all_ok(solver->comm, solver->status) && has_sweeps_left(solver);
}

/* Makes the iteration current, on velocities that suit the state. */
static bool refresh(Solver *solver) {
  Iteration *iteration = solver->iteration;
  if (!iteration_fit_velocities(iteration)) (void)out_of_memory(solver->status);
  if (!comm_all_ok(solver->comm, solver->status)) return false;
  if (!iteration->is_current && iteration->sweeps > 0 && !has_sweeps_left(solver)) return false;
  iteration_find_change(iteration, true);
  (void)may_go_on(solver);
  return status_ok(solver->status);
}

/* In thin gas a sweep alone is nearly the solution, however far that is. The synthetic equations
 * are linear, and hold only within a few of the gas's own units. */
static bool needs_plain_sweep(const Iteration *iteration) {
  return iteration->distance > FAR && iteration->ends.kind != STEADY_SHOCK &&
         steady_state_rarefaction(&iteration->problem.gas, &iteration->state) < THIN_GAS;
}

/* As converge, with Boltzmann's operator. */
static bool converge_boltzmann(Solver *solver, double share) {
  Iteration *iteration = solver->iteration;
  double mark = HUGE_VAL;
  for (int mark_sweep = iteration->sweeps; refresh(solver);) {
    if (boltzmann_cycle(solver->comm, iteration, distance_at(iteration, share), may_go_on, solver,
                        solver->status))
      return true;
    if (!status_ok(solver->status) || isnan(iteration->distance)) return false;
    if (iteration->distance < 0.5 * mark) {
      mark = iteration->distance;
      mark_sweep = iteration->sweeps;
    }
    if (iteration->sweeps - mark_sweep > BOLTZMANN_PATIENCE) return false;
  }
  return false;
}

/* Iterates on the present mesh. Returns whether the distance has fallen to `share` of the flow's
 * strength. If not and the status is sound, the attempt was given up. */
static bool converge(Solver *solver, double share) {
  Iteration *iteration = solver->iteration;
  if (iteration->problem.collision == COLLISION_BOLTZMANN) return converge_boltzmann(solver, share);
  double mark = HUGE_VAL;
  for (int mark_sweep = iteration->sweeps;;) {
    if (!refresh(solver) || isnan(iteration->distance)) return false;
    const double goal = distance_at(iteration, share);
    if (iteration->distance <= goal) return true;
    if (iteration->distance < 0.5 * mark) {
      mark = iteration->distance;
      mark_sweep = iteration->sweeps;
    }
    if (iteration->sweeps - mark_sweep > PATIENCE || !has_sweeps_left(solver)) return false;
    if (needs_plain_sweep(iteration)) {
      iteration_adopt_sweep(iteration);
      continue;
    }
    const int before = iteration->sweeps;
    anderson_cycle(solver->anderson, goal, may_go_on, solver, solver->status);
    if (iteration->is_current && iteration->sweeps == before) return false; /* overflow */
    if (!status_ok(solver->status) || isnan(iteration->distance)) return false;
  }
}

static bool guess(Solver *solver) {
  Iteration *iteration = solver->iteration;
  if (!first_guess(&iteration->problem.gas, &iteration->ends, &iteration->state))
    (void)out_of_memory(solver->status);
  return comm_all_ok(solver->comm, solver->status);
}

static bool adapt_mesh(Solver *solver, bool *moved) {
  Iteration *iteration = solver->iteration;
  if (!grade_mesh(&iteration->problem.gas, &iteration->ends, UNEVEN, &iteration->state, moved))
    (void)out_of_memory(solver->status);
  if (*moved) iteration_start_anew(iteration);
  return comm_all_ok(solver->comm, solver->status);
}

static bool has_shock_on_outflow(const Iteration *iteration) {
  return ends_have_outflow(&iteration->ends) &&
         outflow_holds_shock(&iteration->problem.gas, &iteration->ends, &iteration->sweep.found);
}

/* As converge, but on a mesh that suits the solution. */
static bool converge_adapting(Solver *solver, double share) {
  bool moved = true;
  for (int mesh = 0; mesh < MESHES && moved; mesh++) {
    if (!converge(solver, ROUGH)) return false;
    if (!adapt_mesh(solver, &moved)) return false;
  }
  return converge(solver, share);
}

/* Solves for gas `thinning` times as viscous as the true one; roughly, unless that is 1. It starts
 * from `start`, or without one from the first guess. */
static bool attempt(Solver *solver, double thinning, const SteadyState *start) {
  Iteration *iteration = solver->iteration;
  iteration->problem.gas.viscosity = thinning * solver->viscosity;
  iteration_start_anew(iteration);
  bool moved;
  if (start) steady_state_copy(start, &iteration->state);
  if (!start && !guess(solver)) return false;
  if (!adapt_mesh(solver, &moved)) return false;
  return converge_adapting(solver, thinning > 1 ? ROUGH : solver->goal);
}

/* Keeps an error that the status has already. */
static bool give_up(const Solver *solver) {
  if (!status_ok(solver->status)) return false;
  const Settings *settings = solver->settings;
  if (!has_sweeps_left(solver))
    return run_failed(solver->status,
                      "no steady state was found in %d sweeps: the residual is %.2g, and "
                      "-steady_tolerance %g; raise %s or -mesh_cells, or march in time without "
                      "-steady",
                      solver->iteration->sweeps, residual_of(solver->iteration),
                      settings->steady_tolerance.number,
                      anderson_is_exhausted(solver->anderson) ? "-snes_max_it"
                                                              : "-steady_max_iterations");
  const bool has_grid = settings->velocity_nodes.given || settings->velocity_range.given;
  return run_failed(
      solver->status,
      "the iteration does not converge, after %d sweeps: the flow may have no steady "
      "state, or a layer that the cells cannot hold; %sraise -mesh_cells, or march in "
      "time without -steady",
      solver->iteration->sweeps, has_grid ? "leave out -velocity_nodes and -velocity_range, " : "");
}

/* Continuation in the viscosity. As thin gas grows denser, layers and shocks form in their right
 * places. */
static bool approach_from_thin_gas(Solver *solver, double delta, SteadyState *reached) {
  double thinning = fmax(delta / THIN_GAS, LONGEST_STRIDE), stride = LONGEST_STRIDE;
  if (!attempt(solver, thinning, NULL)) return give_up(solver);
  steady_state_copy(&solver->iteration->state, reached);
  while (thinning > 1) {
    const double next = thinning < SHORTEST_STRIDE * stride ? 1 : thinning / stride;
    if (attempt(solver, next, reached)) {
      steady_state_copy(&solver->iteration->state, reached);
      thinning = next;
      stride = fmin(stride * stride, LONGEST_STRIDE);
    } else {
      stride = sqrt(thinning / next);
      if (!may_go_on(solver) || stride < SHORTEST_STRIDE) return give_up(solver);
    }
  }
  return true;
}

/* Continuation in the Prandtl number. At 1 every model is BGK, whose target stays positive however
 * much heat runs ahead of a shock. Returns whether it has found the solution. */
static bool approach_from_bgk(Solver *solver) {
  Iteration *iteration = solver->iteration;
  const double prandtl = iteration->problem.gas.prandtl;
  bool is_on_track = guess(solver);
  for (int k = 0; k < PRANDTL_STEPS && is_on_track; k++) {
    iteration->problem.gas.prandtl = 1 + (prandtl - 1) * k / PRANDTL_STEPS;
    iteration_start_anew(iteration);
    is_on_track = converge(solver, ROUGH);
  }
  iteration->problem.gas.prandtl = prandtl;
  iteration_start_anew(iteration);
  return is_on_track && converge_adapting(solver, solver->goal);
}

/* The bound on round-off is cautious, so plain iterations may still come nearer to the tolerance.
 */
static bool polish(Solver *solver) {
  Iteration *iteration = solver->iteration;
  const double tolerance = solver->settings->steady_tolerance.number;
  for (double last = HUGE_VAL; residual_of(iteration) > tolerance && iteration->distance < last;) {
    if (!may_go_on(solver)) break;
    last = iteration->distance;
    iteration_advance(iteration);
    iteration_find_change(iteration, false);
  }
  return status_ok(solver->status);
}

/* Dense gas on its way into a vacuum is so near the speed of sound that the equations are almost
 * singular, and the iteration stalls unless it starts close by. */
static bool guess_may_serve(const Ends *ends, double delta) {
  const bool has_vacuum = end_is_vacuum(&ends->end[LEFT]) || end_is_vacuum(&ends->end[RIGHT]);
  return !has_vacuum || delta < 100;
}

static bool find_solution(Solver *solver) {
  Iteration *iteration = solver->iteration;
  if (!guess(solver)) return false;
  const double delta = steady_state_rarefaction(&iteration->problem.gas, &iteration->state);
  if (guess_may_serve(&iteration->ends, delta) && converge_adapting(solver, solver->goal))
    return true;
  const bool may_use_bgk =
      iteration->ends.kind == STEADY_SHOCK && iteration->problem.gas.prandtl != 1;
  if (may_use_bgk && may_go_on(solver) && approach_from_bgk(solver)) return true;
  if (!may_go_on(solver)) return give_up(solver);
  SteadyState reached;
  if (!steady_state_new(&iteration->problem.mesh, &reached)) (void)out_of_memory(solver->status);
  if (comm_all_ok(solver->comm, solver->status)) approach_from_thin_gas(solver, delta, &reached);
  steady_state_release(&reached);
  return status_ok(solver->status);
}

/* Makes the state that of the last sweep, with the gas nearest to equilibrium drawn out to the
 * outflow. */
static void clear_outflow(Iteration *iteration) {
  steady_state_copy(&iteration->sweep.found, &iteration->state);
  outflow_clear(&iteration->problem.gas, &iteration->ends, &iteration->state);
  iteration_start_anew(iteration);
}

/* A choked flow is that into a vacuum, but for the layer on the vacuum. At the speed of sound the
 * iteration may stall if the outflow's equilibrium follows the gas, so that is held at first. */
static bool approach_from_vacuum(Solver *solver) {
  Iteration *iteration = solver->iteration;
  const double tolerance = solver->goal;
  End *end = &iteration->ends.end[ends_outflow_side(&iteration->ends)];
  const End outflow = *end;
  *end = (End){.state = outflow.state, .has_layer = true};
  const bool is_found = find_solution(solver);
  *end = outflow;
  if (!is_found) return false;
  clear_outflow(iteration);
  end->is_held = true;
  if (converge_adapting(solver, tolerance) &&
      outflow_is_choked(&iteration->problem.gas, &iteration->ends, &iteration->sweep.found))
    return true;
  end->is_held = false;
  iteration_start_anew(iteration);
  if (may_go_on(solver) && converge_adapting(solver, tolerance)) return true;
  return may_go_on(solver) ? find_solution(solver) : give_up(solver);
}

/* Solves again if the solution has a shock on its outflow. */
static bool release_shock(Solver *solver) {
  Iteration *iteration = solver->iteration;
  if (!has_shock_on_outflow(iteration)) return true;
  clear_outflow(iteration);
  if (converge_adapting(solver, solver->goal) && !has_shock_on_outflow(iteration)) return true;
  if (!status_ok(solver->status)) return false;
  return run_failed(solver->status,
                    "no steady state was found: a shock stays on the outflow, where it cannot be "
                    "at rest; widen -mesh_range, or march in time without -steady");
}

/* Collective. The solver's iteration must be new. Needs anderson_release either way. */
static bool prepare(Solver *solver, bool has_memory) {
  if (!has_memory) (void)out_of_memory(solver->status);
  if (has_memory) anderson_new(solver->comm, solver->iteration, &solver->anderson, solver->status);
  return comm_all_ok(solver->comm, solver->status);
}

/* Solves again with every cell halved, and sets *error to the difference, or NaN if that fails. */
static bool measure_mesh_error(const Solver *coarse, double *error) {
  Iteration halved;
  Solver fine = *coarse;
  fine.iteration = &halved;
  fine.anderson = NULL;
  if (prepare(&fine, iteration_new_halved(coarse->iteration, &halved))) {
    *error =
        converge(&fine, CHECK_TOLERANCE) ? results_difference(coarse->iteration, &halved) : NAN;
    coarse->iteration->sweeps = halved.sweeps;
  }
  anderson_release(fine.anderson, fine.status);
  iteration_release(&halved);
  return status_ok(fine.status);
}

/* Finds the solution, with no shock held on an outflow. */
static bool find_free_solution(Solver *solver) {
  const Iteration *iteration = solver->iteration;
  const bool may_choke = ends_have_outflow(&iteration->ends) &&
                         outflow_may_choke(&iteration->problem.gas, &iteration->ends);
  if (!(may_choke ? approach_from_vacuum(solver) : find_solution(solver))) return false;
  return release_shock(solver);
}

static bool check_mesh(const Solver *solver, SteadySolution *solution) {
  const Iteration *iteration = solver->iteration;
  return (results_largest_jump(iteration) <= SMOOTH && !results_has_opaque_cell(iteration)) ||
         measure_mesh_error(solver, &solution->mesh_error);
}

/* Shakhov's model finds the way, makes the mesh and checks it, at a fraction of the cost. That
 * check stands unless the gas then jumps much more. */
static bool solve_boltzmann(Solver *solver, SteadySolution *solution) {
  const double tolerance = solver->goal;
  solver->goal = CHECK_TOLERANCE;
  if (!find_free_solution(solver) || !check_mesh(solver, solution)) return false;
  const double checked_jump = fmax(SMOOTH, ROUGHER * results_largest_jump(solver->iteration));
  iteration_take_boltzmann(solver->iteration);
  if (!converge(solver, tolerance))
    return has_sweeps_left(solver) && status_ok(solver->status)
               ? run_failed(solver->status,
                            "the iteration does not converge with -collision boltzmann, after %d "
                            "sweeps, though it does with shakhov: the gas is too far from "
                            "equilibrium, or slides too fast as a whole; try another "
                            "-collision_order, or march in time without "
                            "-steady",
                            solver->iteration->sweeps)
               : give_up(solver);
  return results_largest_jump(solver->iteration) <= checked_jump ||
         measure_mesh_error(solver, &solution->mesh_error);
}

static bool solve(Solver *solver, Collision collision, SteadySolution *solution) {
  if (collision == COLLISION_BOLTZMANN) return solve_boltzmann(solver, solution);
  return find_free_solution(solver) && polish(solver) && check_mesh(solver, solution);
}

bool steady_solve(const Communicator *comm, const Setup *setup, Interrupts *interrupts,
                  SteadySolution *solution, Status *status) {
  const Problem *problem = &setup->problem;
  Iteration *iteration = &solution->iteration;
  Ends ends;
  solution->residual = NAN;
  const char *obstacle = case_steady_ends(problem, &setup->profile, &ends);
  if (obstacle) return run_failed(status, "%s", obstacle);
  Solver solver = {comm,
                   &setup->settings,
                   interrupts,
                   status,
                   iteration,
                   NULL,
                   problem->gas.viscosity,
                   setup->settings.steady_tolerance.number};
  if (prepare(&solver, iteration_new(problem, &ends, setup->kernels, iteration))) {
    const double start = wall_clock();
    solution->is_solved = solve(&solver, problem->collision, solution);
    solution->seconds = wall_clock() - start;
  }
  if (iteration->sweeps > 0) solution->residual = residual_of(iteration);
  anderson_release(solver.anderson, status);
  return status_ok(status);
}

void steady_solution_release(SteadySolution *solution) {
  iteration_release(&solution->iteration);
  *solution = (SteadySolution){0};
}
