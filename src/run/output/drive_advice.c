#include "run/output/drive_advice.h"

#include "input/case.h"
#include "input/schedule.h"
#include "scheme/channel.h"
#include "scheme/oscillation.h"

/* The linear form leaves out terms of about the square of the gradients' strength, and misplaces
 * the heat of friction, which is a tenth of the squared speed. Both are a percent at these limits.
 */
static const double STRONGEST_GRADIENT = 0.1, FASTEST_LINEAR_FLOW = 0.3; /* in thermal speeds */

static void advise_on_gradients(Warnings *warnings, const Setup *setup, const Primitive gas[],
                                int count) {
  Problem by_gradients = setup->problem;
  by_gradients.forcing.acceleration = 0;
  const double duration = by_gradients.steady ? HUGE_VAL : schedule_end(&setup->settings);
  double strength = 0, speed = 0;
  for (int k = 0; k < count; k++) {
    strength = fmax(strength, channel_gradient_strength(&by_gradients, gas[k]));
    speed = fmax(speed, channel_flow(&by_gradients, gas[k], duration).speed / sqrt(gas[k].theta));
  }
  const char *const remedy = "solve for a weaker gradient and scale the flow rates";
  if (strength > STRONGEST_GRADIENT)
    warnings_add(warnings, WARNING_STRONG_GRADIENT,
                 "a gradient along the walls is too strong for the linear form: pressure or "
                 "temperature changes by %.2g of itself over the gap or a mean free path, and "
                 "should by under %g; %s",
                 strength, STRONGEST_GRADIENT, remedy);
  else if (speed > FASTEST_LINEAR_FLOW)
    warnings_add(warnings, WARNING_STRONG_GRADIENT,
                 "the pressure gradient is too strong for the linear form: it drives the gas to "
                 "about %.2g thermal speeds, and should to under %g; %s, or use "
                 "-tangential_acceleration",
                 speed, FASTEST_LINEAR_FLOW, remedy);
}

/* Of a scheme of second order, whose error is a percent on `needed` cells. */
static bool is_too_coarse(const Mesh *mesh, double needed) {
  const double coarseness = needed / mesh->cells;
  return 0.01 * coarseness * coarseness > WALL_ERROR_WARNED;
}

static void advise_on_creep(Warnings *warnings, const Setup *setup) {
  const Problem *problem = &setup->problem;
  const double needed = channel_cells_for_creep(problem, case_mean_gas(problem, &setup->profile));
  if (is_too_coarse(&problem->mesh, needed))
    warnings_add(warnings, WARNING_CREEP_MESH,
                 "the mesh does not resolve the Knudsen layer, so thermal creep may be too slow by "
                 "several percent or more; use -mesh_cells %.0f, or -steady",
                 rounded_up_to_two_digits(needed));
}

static void advise_on_oscillation(Warnings *warnings, const Setup *setup) {
  const Problem *problem = &setup->problem;
  const double needed = oscillation_cells(problem, case_mean_gas(problem, &setup->profile));
  if (is_too_coarse(&problem->mesh, needed))
    warnings_add(warnings, WARNING_OSCILLATION_MESH,
                 "the mesh does not resolve the oscillation, whose layers or waves may be off by "
                 "several percent or more; use -mesh_cells %.0f",
                 rounded_up_to_two_digits(needed));
}

/* This many times the spacing that input/case.h asks for leaves an error of about a percent. */
static const double SPACING_WARNED = 4;

static void advise_on_slow_molecules(Warnings *warnings, const Setup *setup) {
  const Problem *problem = &setup->problem;
  const GridPlan plan = problem->grid.plan;
  const double wanted = case_spacing_for_drives(&setup->settings, problem, &setup->profile,
                                                case_free_flight(problem, &setup->profile));
  if (problem->grid.spacing <= SPACING_WARNED * wanted) return;
  const int nodes = grid_plan_with_spacing(plan.kind, plan.low, plan.high, wanted).nodes;
  char remedy[64] = "no allowed -velocity_nodes mends that";
  if (problem->grid.spacing * plan.nodes / nodes <= SPACING_WARNED * wanted)
    snprintf(remedy, sizeof remedy, "start anew with -velocity_nodes %d", nodes);
  warnings_add(warnings, WARNING_SLOW_MOLECULES,
               "the velocity grid is too coarse for the slow molecules in this thin gas, so the "
               "flow that %s drives may be off by a percent or more; %s",
               oscillation_omega(problem) > 0 ? "the oscillation" : "the force", remedy);
}

void advise_on_drives(Warnings *warnings, const Setup *setup) {
  advise_on_gradients(warnings, setup, setup->profile.state, setup->profile.count);
  if (!setup->problem.steady && !setup_is_provisional(setup)) {
    advise_on_creep(warnings, setup);
    advise_on_oscillation(warnings, setup);
    advise_on_slow_molecules(warnings, setup);
  }
}

void advise_on_final_gradients(Warnings *warnings, const Setup *setup, const Survey *survey) {
  const Primitive extremes[] = {{.density = survey->least.density, .theta = survey->most.theta},
                                {.density = survey->most.density, .theta = survey->least.theta}};
  advise_on_gradients(warnings, setup, extremes, 2);
}
