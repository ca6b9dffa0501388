#include "run/output/state_advice.h"

#include "run/output/drive_advice.h"
#include "run/output/figures.h"
#include "run/output/grid_advice.h"
#include "scheme/oscillation.h"

/* The problem with its ends held as they are at `time`. */
static Problem held_at(const Problem *problem, double time) {
  Problem held = *problem;
  for (Boundary *end = held.boundary; end < held.boundary + SIDES; end++)
    end->state = timetable_state(&end->timetable, end->state, time, time);
  return held;
}

/* An oscillation's loads pass through zero, and advise_on_oscillation has judged its layers. */
static void advise_on_wall_layers(Warnings *warnings, const Setup *setup,
                                  const Solution *solution) {
  const Progress *progress = &solution->progress;
  const Problem held = held_at(&setup->problem, progress->time), *problem = &held;
  if (oscillation_omega(problem) * (progress->time - progress->ends_changed_at) > 2) return;
  LayerVerdict worst = {0};
  Side worst_side = LEFT;
  for (Side side = LEFT; side < SIDES && progress->step > 0; side++) {
    if (!boundary_accommodates(&problem->boundary[side])) continue;
    const double onset =
        fmax(progress->ends_changed_at,
             timetable_last_onset(&problem->boundary[side].timetable, progress->time));
    const double time =
        flow_is_steady(&setup->settings, progress) ? HUGE_VAL : progress->time - onset;
    const LayerVerdict verdict =
        wall_layer_judge(problem, side, solution->survey.layer[side], progress->wall[side], time);
    if (verdict.error > worst.error) worst_side = side;
    worst = (LayerVerdict){fmax(worst.error, verdict.error),
                           fmax(worst.cells_needed, verdict.cells_needed)};
  }
  if (worst.error <= WALL_ERROR_WARNED) return;
  warnings_add(warnings, WARNING_WALL_LAYER,
               "the mesh does not resolve the layer at the %s wall, whose loads may be off by %s; "
               "use -mesh_cells %.0f",
               worst_side == LEFT ? "left" : "right",
               worst.error < 0.1 ? "several percent" : "a tenth or more",
               rounded_up_to_two_digits(worst.cells_needed));
}

/* What is left where gas has torn apart is the far tail of f, and mostly numerical error. Random
 * flows show that below this share of the thinnest initial gas. */
static const double VACUUM_SHARE = 1e-3;

static void advise_on_vacuum(Warnings *warnings, const Solution *solution) {
  const double thin = VACUUM_SHARE * solution->progress.initial_least_density;
  if (solution->survey.least.density < thin)
    warnings_add(warnings, WARNING_VACUUM,
                 "a near vacuum has opened; where the density is below %.2g kg/m^3, velocity and "
                 "temperature may be far off, and finer meshes mend that only slowly",
                 thin);
  if (solution->progress.frozen_cells > 0)
    warnings_add(
        warnings, WARNING_FROZEN_CELLS,
        "%lld times a cell kept its old state in order to stay positive, as happens beside "
        "a near vacuum; mass and energy are not quite conserved",
        solution->progress.frozen_cells);
}

/* First-order slip and jump leave out terms of about the square of this relative difference. */
static const double LARGEST_SLIP = 0.3;

static void advise_on_slip(Warnings *warnings, const Setup *setup, const Solution *solution) {
  if (setup->problem.model != MODEL_FLUID || solution->progress.step == 0) return;
  const Problem now = held_at(&setup->problem, solution->progress.time);
  for (Side side = LEFT; side < SIDES; side++) {
    if (!boundary_accommodates(&now.boundary[side])) continue;
    const Primitive gas = solution->survey.layer[side].gas[0];
    Primitive wall = now.boundary[side].state;
    wall.density = gas.density;
    if (primitive_difference(gas, wall) > LARGEST_SLIP)
      warnings_add(warnings, WARNING_LARGE_SLIP,
                   "the gas at the %s wall differs from it too much for the fluid model's slip and "
                   "jump; use -model hybrid",
                   side == LEFT ? "left" : "right");
  }
}

static void advise_on_steadiness(Warnings *warnings, const Setup *setup, const Progress *progress) {
  static const char *const causes[] = {
      [STALL_CYCLES] = "it swings and no longer falls. A sound wave may be undamped, a layer "
                       "unresolved (raise -mesh_cells), or the tolerance below round-off",
      [STALL_CREEPS] = "it hardly falls. The flow may have no steady state, as when a layer grows "
                       "through an open end, a shock drifts or sound is undamped"};
  const Diagnostics found = progress->in_effect;
  if (!setup->settings.steady_tolerance.given || flow_is_steady(&setup->settings, progress)) return;
  if (found.stall == STALL_NONE)
    warnings_add(warnings, WARNING_NOT_STEADY,
                 "the flow is not steady yet: its residual is %.3g, above -steady_tolerance; "
                 "go on with -restart auto and a later end",
                 found.residual);
  else
    warnings_add(warnings, WARNING_NOT_STEADY,
                 "the flow is not steady, and the run has stalled at a residual of %.3g: %s",
                 found.residual, causes[found.stall == STALL_CYCLES ? STALL_CYCLES : STALL_CREEPS]);
}

void advise_on_state(Warnings *warnings, const Setup *setup, const Solution *solution) {
  advise_on_staircases(warnings, setup, &solution->progress);
  advise_on_vacuum(warnings, solution);
  advise_on_wall_layers(warnings, setup, solution);
  advise_on_slip(warnings, setup, solution);
  advise_on_final_gradients(warnings, setup, &solution->survey);
}

void advise_on_result(Warnings *warnings, const Setup *setup, const Solution *solution) {
  advise_on_state(warnings, setup, solution);
  advise_on_steadiness(warnings, setup, &solution->progress);
}
