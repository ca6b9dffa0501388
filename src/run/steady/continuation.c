#include "run/steady/continuation.h"

#include "scheme/steady/first_guess.h"
#include "scheme/steady/outflow.h"

/* Where the first guess is too far off, the solver starts from gas with this rarefaction parameter,
 * and makes it denser by at most this factor at a time, and at least the last. */
static const double THIN_GAS = 1, LONGEST_STRIDE = 10, SHORTEST_STRIDE = 1.05;

/* Dense gas on its way into a vacuum is so near the speed of sound that the equations are almost
 * singular, and the iteration stalls unless it starts close by. So from this rarefaction parameter
 * on, the first guess is not tried. */
static const double DENSE_BEFORE_VACUUM = 100;

enum { PRANDTL_STEPS = 3 };

static bool guess(OuterIteration *outer) {
  Iteration *iteration = outer->iteration;
  if (!first_guess(&iteration->problem.gas, &iteration->ends, &iteration->state))
    (void)out_of_memory(outer->status);
  return comm_all_ok(outer->comm, outer->status);
}

/* Starts from `start`, or without one from the first guess. */
static bool solve_with_viscosity(OuterIteration *outer, double viscosity, const SteadyState *start,
                                 double tolerance) {
  Iteration *iteration = outer->iteration;
  iteration->problem.gas.viscosity = viscosity;
  iteration_start_anew(iteration);
  if (start)
    steady_state_copy(start, &iteration->state);
  else if (!guess(outer))
    return false;
  bool moved;
  if (!outer_adapt_mesh(outer, &moved)) return false;
  return outer_converge_adapting(outer, tolerance);
}

/* Continuation in the viscosity, which is `thinning` times the true one. As thin gas grows denser,
 * layers and shocks form in their right places. `reached` has room for the last solution. */
static bool approach_from_thin_gas(OuterIteration *outer, double delta, double tolerance,
                                   SteadyState *reached) {
  const double viscosity = outer->iteration->problem.gas.viscosity;
  double thinning = fmax(delta / THIN_GAS, LONGEST_STRIDE), stride = LONGEST_STRIDE;
  if (!solve_with_viscosity(outer, thinning * viscosity, NULL, ROUGH_TOLERANCE))
    return outer_give_up(outer);
  steady_state_copy(&outer->iteration->state, reached);
  while (thinning > 1) {
    const double next = thinning < SHORTEST_STRIDE * stride ? 1 : thinning / stride;
    const double next_tolerance = next > 1 ? ROUGH_TOLERANCE : tolerance;
    if (solve_with_viscosity(outer, next * viscosity, reached, next_tolerance)) {
      steady_state_copy(&outer->iteration->state, reached);
      thinning = next;
      stride = fmin(stride * stride, LONGEST_STRIDE);
    } else {
      stride = sqrt(thinning / next);
      if (!outer_may_go_on(outer) || stride < SHORTEST_STRIDE) return outer_give_up(outer);
    }
  }
  return true;
}

/* Continuation in the Prandtl number. At 1 every model is BGK, whose target stays positive however
 * much heat runs ahead of a shock. Returns whether it has found the solution. */
static bool approach_from_bgk(OuterIteration *outer, double tolerance) {
  Iteration *iteration = outer->iteration;
  const double prandtl = iteration->problem.gas.prandtl;
  bool is_on_track = guess(outer);
  for (int k = 0; k < PRANDTL_STEPS && is_on_track; k++) {
    iteration->problem.gas.prandtl = 1 + (prandtl - 1) * k / PRANDTL_STEPS;
    iteration_start_anew(iteration);
    is_on_track = outer_converge(outer, ROUGH_TOLERANCE);
  }
  iteration->problem.gas.prandtl = prandtl;
  iteration_start_anew(iteration);
  if (!is_on_track) return false;
  return outer_converge_adapting(outer, tolerance);
}

/* Tries the first guess, then BGK, then thin gas. */
static bool find_solution(OuterIteration *outer, double tolerance) {
  Iteration *iteration = outer->iteration;
  if (!guess(outer)) return false;
  const double delta = steady_state_rarefaction(&iteration->problem.gas, &iteration->state);
  if (!ends_have_vacuum(&iteration->ends) || delta < DENSE_BEFORE_VACUUM) {
    if (outer_converge_adapting(outer, tolerance)) return true;
  }
  if (iteration->ends.kind == STEADY_SHOCK && iteration->problem.gas.prandtl != 1) {
    if (!outer_may_go_on(outer)) return outer_give_up(outer);
    if (approach_from_bgk(outer, tolerance)) return true;
  }
  if (!outer_may_go_on(outer)) return outer_give_up(outer);
  SteadyState reached;
  if (!steady_state_new(&iteration->problem.mesh, &reached)) (void)out_of_memory(outer->status);
  if (comm_all_ok(outer->comm, outer->status))
    approach_from_thin_gas(outer, delta, tolerance, &reached);
  steady_state_release(&reached);
  return status_ok(outer->status);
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
static bool approach_from_vacuum(OuterIteration *outer, double tolerance) {
  Iteration *iteration = outer->iteration;
  End *end = &iteration->ends.end[ends_outflow_side(&iteration->ends)];
  const End outflow = *end, vacuum = {.state = outflow.state, .has_layer = true};
  *end = vacuum;
  const bool is_found = find_solution(outer, tolerance);
  *end = outflow;
  if (!is_found) return false;

  clear_outflow(iteration);
  end->is_held = true;
  const bool has_converged = outer_converge_adapting(outer, tolerance);
  if (has_converged &&
      outflow_is_choked(&iteration->problem.gas, &iteration->ends, &iteration->sweep.found))
    return true;

  end->is_held = false;
  iteration_start_anew(iteration);
  if (!outer_may_go_on(outer)) return outer_give_up(outer);
  if (outer_converge_adapting(outer, tolerance)) return true;
  if (!outer_may_go_on(outer)) return outer_give_up(outer);
  return find_solution(outer, tolerance);
}

/* Solves again if the solution has a shock on its outflow. */
static bool remove_shock_from_outflow(OuterIteration *outer, double tolerance) {
  Iteration *iteration = outer->iteration;
  const Gas *gas = &iteration->problem.gas;
  if (!outflow_holds_shock(gas, &iteration->ends, &iteration->sweep.found)) return true;
  clear_outflow(iteration);
  const bool has_converged = outer_converge_adapting(outer, tolerance);
  if (has_converged && !outflow_holds_shock(gas, &iteration->ends, &iteration->sweep.found))
    return true;
  if (!status_ok(outer->status)) return false;
  return run_failed(outer->status,
                    "no steady state was found: a shock stays on the outflow, where it cannot be "
                    "at rest; widen -mesh_range, or march in time without -steady");
}

bool continuation_solve(OuterIteration *outer, double tolerance) {
  const Iteration *iteration = outer->iteration;
  if (!ends_have_outflow(&iteration->ends)) return find_solution(outer, tolerance);
  if (outflow_may_choke(&iteration->problem.gas, &iteration->ends)) {
    if (!approach_from_vacuum(outer, tolerance)) return false;
  } else {
    if (!find_solution(outer, tolerance)) return false;
  }
  return remove_shock_from_outflow(outer, tolerance);
}
