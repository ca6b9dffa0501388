#include "run/steady/advice.h"

#include "run/output/advice.h"
#include "run/output/order_advice.h"
#include "scheme/order_demand.h"
#include "scheme/steady/accuracy.h"
#include "scheme/steady/results.h"
#include "scheme/steady/velocities.h"

#include <stdio.h>

/* What passes without a warning: the first three as shares of the flow's strength, and the last of
 * a Maxwellian's moments. */
static const double LARGEST_MESH_ERROR = 1e-3, LARGEST_MISMATCH = 1e-3, LARGEST_ROUND_OFF = 1e-3;
static const double LARGEST_QUADRATURE_ERROR = 1e-3;

static void check_mesh(Warnings *warnings, const SteadySolution *solution) {
  const int cells = solution->iteration.state.cells;
  const double error = solution->mesh_error;
  if (isnan(error))
    warnings_add(
        warnings, WARNING_WALL_LAYER,
        "the mesh may be too coarse for this flow: the gas jumps between cells, and a check "
        "on finer ones has not converged; raise -mesh_cells and -steady_max_iterations");
  /* The error falls at least as the square of the cells' width. The advice aims at a quarter of
   * what passes, with at most ten times the cells. */
  if (error > LARGEST_MESH_ERROR)
    warnings_add(warnings, WARNING_WALL_LAYER,
                 "the mesh is too coarse for this flow: halving its cells changes the result by "
                 "%.2g%%; use -mesh_cells %.0f",
                 100 * error, ceil(cells * sqrt(fmin(4 * error / LARGEST_MESH_ERROR, 100))));
}

static void check_velocities(Warnings *warnings, const Iteration *iteration) {
  const Problem *problem = &iteration->problem;
  const GridPlan own = velocities_for(problem, &iteration->ends, &iteration->state, (GridPlan){0});
  const double error = velocities_error(&problem->grid, &iteration->state);
  const int nodes = problem->grid.nodes;
  if (error <= LARGEST_QUADRATURE_ERROR) return;
  char remedy[128] = "no grid may have more nodes";
  if (iteration->asked.low < iteration->asked.high || (iteration->asked.nodes && nodes < own.nodes))
    snprintf(
        remedy, sizeof remedy,
        "it needs %d nodes from %.4g to %.4g m/s, so leave out -velocity_nodes and -velocity_range",
        own.nodes, own.low, own.high);
  else if (nodes < VELOCITY_NODES_MAX)
    snprintf(remedy, sizeof remedy, "use -velocity_nodes %.0f",
             fmin(2 * nodes, VELOCITY_NODES_MAX));
  warnings_add(warnings, WARNING_GRID_COARSE,
               "the velocity grid sums the gas's Maxwellians with an error of %.2g, which costs "
               "accuracy; %s",
               error, remedy);
}

/* A shock's ends and an outflow stand for gas that goes on in equilibrium. */
static void check_domain(Warnings *warnings, const Iteration *iteration) {
  const Ends *ends = &iteration->ends;
  for (Side side = LEFT; side < SIDES; side++) {
    if (ends->kind != STEADY_SHOCK && !ends->end[side].is_outflow) continue;
    const double mismatch = accuracy_mismatch_at_end(iteration, side);
    if (mismatch > LARGEST_MISMATCH)
      warnings_add(warnings, WARNING_NOT_STEADY,
                   "the gas at the %s end is still %.2g of the flow's strength from the "
                   "equilibrium beyond it, so the result depends on where that end is; widen "
                   "-mesh_range",
                   side == LEFT ? "left" : "right", mismatch);
  }
}

static void check_tolerance(Warnings *warnings, const Setting *tolerance, double residual) {
  if (tolerance->given && residual > tolerance->number)
    warnings_add(warnings, WARNING_NOT_STEADY,
                 "round-off keeps the residual at %.2g, above -steady_tolerance %g", residual,
                 tolerance->number);
}

static void check_precision(Warnings *warnings, const Iteration *iteration) {
  const double round_off = accuracy_round_off(iteration);
  if (round_off > LARGEST_ROUND_OFF)
    warnings_add(warnings, WARNING_STEADY_RESOLUTION,
                 "round-off may be %.2g of this flow, whose relative differences are only %.2g; "
                 "solve for a stronger flow or a thinner gas, and scale the result",
                 round_off, iteration_strength(iteration));
}

/* Open ends set the gas, so a gradient that is weak for the initial state may be strong for it. */
static void check_gradients(Warnings *warnings, const Setup *setup, const Iteration *iteration) {
  Conserved mean = results_integrals(iteration).totals;
  for (int k = 0; k < QUANTITIES; k++) mean.of[k] /= mesh_length(&setup->problem.mesh);
  Primitive gas = primitive_of(&setup->problem.gas, mean);
  Setup solved = *setup;
  solved.profile =
      (Profile){.count = 1, .x = (double[]){HUGE_VAL}, .state = &gas, .stepwise = true};
  advise_on_case(warnings, &solved, &(Restart){0}, 1);
}

void advise_on_steady_solution(Warnings *warnings, const Setup *setup,
                               const SteadySolution *solution) {
  const Iteration *iteration = &solution->iteration;
  check_velocities(warnings, iteration);
  advise_on_order(warnings, &iteration->problem, order_demand_of_sweep(&iteration->sweep));
  if (iteration->ends.kind == STEADY_UNIFORM) return;
  check_mesh(warnings, solution);
  check_tolerance(warnings, &setup->settings.steady_tolerance, solution->residual);
  check_domain(warnings, iteration);
  check_precision(warnings, iteration);
  if (iteration->ends.kind == STEADY_OPEN) check_gradients(warnings, setup, iteration);
}
