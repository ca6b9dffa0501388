#include "run/steady/solver.h"

#include "input/case_steady.h"
#include "parallel/timing.h"
#include "run/steady/continuation.h"
#include "scheme/steady/accuracy.h"

/* The true solution is continuous. Where the gas jumps between cells by at most this share of the
 * flow's strength, the loads and totals of random cases are right to about 1e-3 or better. With
 * larger jumps they may be right or far off, and a solution on a finer mesh must tell. */
static const double SMOOTH = 3e-4;

/* Of solutions that only check a mesh: a hundredth of the mesh error that draws a warning. */
static const double CHECK_TOLERANCE = 1e-5;

/* A check with Shakhov's model stands for Boltzmann's operator, unless the gas then jumps this many
 * times as much. */
static const double ROUGHER = 3;

/* Solves again with every cell halved, and sets *error to the difference, or NaN if that fails. */
static bool measure_mesh_error(const OuterIteration *coarse, double *error) {
  Iteration halved;
  const bool has_memory = iteration_new_halved(coarse->iteration, &halved);
  OuterIteration fine = *coarse;
  fine.iteration = &halved;
  if (outer_start(&fine, has_memory)) {
    const bool has_converged = outer_converge(&fine, CHECK_TOLERANCE);
    *error = has_converged ? accuracy_mesh_error(coarse->iteration, &halved) : NAN;
    coarse->iteration->sweeps = halved.sweeps;
  }
  outer_release(&fine);
  iteration_release(&halved);
  return status_ok(fine.status);
}

/* Measures the error only if the solution shows signs of one. */
static bool check_mesh(const OuterIteration *outer, double *error) {
  const Iteration *iteration = outer->iteration;
  if (accuracy_largest_jump(iteration) <= SMOOTH && !accuracy_has_thick_cell(iteration))
    return true;
  return measure_mesh_error(outer, error);
}

/* With BGK, Shakhov's model or ES-BGK. */
static bool solve_relaxation(OuterIteration *outer, double tolerance, double *mesh_error) {
  if (!continuation_solve(outer, tolerance)) return false;
  if (!outer_polish(outer, tolerance)) return false;
  return check_mesh(outer, mesh_error);
}

static bool give_up_on_boltzmann(const OuterIteration *outer) {
  if (!status_ok(outer->status) || !outer_has_sweeps_left(outer)) return outer_give_up(outer);
  return run_failed(outer->status,
                    "the iteration does not converge with -collision boltzmann, after %d sweeps, "
                    "though it does with shakhov: the gas is too far from equilibrium, or slides "
                    "too fast as a whole; try another -collision_order, or march in time without "
                    "-steady",
                    outer->iteration->sweeps);
}

/* Shakhov's model finds the way, makes the mesh and checks it, at a fraction of the cost. */
static bool solve_boltzmann(OuterIteration *outer, double tolerance, double *mesh_error) {
  if (!continuation_solve(outer, CHECK_TOLERANCE)) return false;
  if (!check_mesh(outer, mesh_error)) return false;
  const double checked_jump = fmax(SMOOTH, ROUGHER * accuracy_largest_jump(outer->iteration));
  iteration_take_boltzmann(outer->iteration);
  if (!outer_converge(outer, tolerance)) return give_up_on_boltzmann(outer);
  if (accuracy_largest_jump(outer->iteration) <= checked_jump) return true;
  return measure_mesh_error(outer, mesh_error);
}

bool steady_solve(const Communicator *comm, const Setup *setup, Interrupts *interrupts,
                  SteadySolution *solution, Status *status) {
  const Problem *problem = &setup->problem;
  Iteration *iteration = &solution->iteration;
  solution->residual = NAN;
  Ends ends;
  const char *obstacle = case_steady_ends(problem, &setup->profile, &ends);
  if (obstacle) return run_failed(status, "%s", obstacle);

  const bool has_memory = iteration_new(problem, &ends, setup->kernels, iteration);
  OuterIteration outer = {.comm = comm,
                          .settings = &setup->settings,
                          .interrupts = interrupts,
                          .status = status,
                          .iteration = iteration};
  if (outer_start(&outer, has_memory)) {
    const double start = wall_clock(), tolerance = setup->settings.steady_tolerance.number;
    if (problem->collision == COLLISION_BOLTZMANN)
      solution->is_solved = solve_boltzmann(&outer, tolerance, &solution->mesh_error);
    else
      solution->is_solved = solve_relaxation(&outer, tolerance, &solution->mesh_error);
    solution->seconds = wall_clock() - start;
  }
  if (iteration->sweeps > 0) solution->residual = iteration_residual(iteration);
  outer_release(&outer);
  return status_ok(status);
}

void steady_solution_release(SteadySolution *solution) {
  iteration_release(&solution->iteration);
  *solution = (SteadySolution){0};
}
