#include "run/output/advice.h"

#include "input/case.h"
#include "input/schedule.h"
#include "run/output/drive_advice.h"
#include "run/output/figures.h"
#include "scheme/oscillation.h"

void advise_on_setup(Warnings *warnings, const Setup *setup, const Restart *restart) {
  const MemoryBudget memory = setup->memory;
  const double gib = 0x1p30;
  if (memory.needed > memory.available)
    warnings_add(warnings, WARNING_MEMORY,
                 "the case needs %.3g GiB of memory, and this machine has %.3g GiB",
                 memory.needed / gib, memory.available / gib);
  const int past = setup->past_output_times;
  if (past > 0)
    warnings_add(warnings, WARNING_PAST_OUTPUT,
                 "%d of the -output_times %s new but already past at the checkpoint, t = %g s, and "
                 "left out",
                 past, past == 1 ? "is" : "are", restart->header.progress.time);
  if (setup->initial_notes.file_is_edited)
    warnings_add(warnings, WARNING_EDITED_FILE,
                 "-initial_file %.300s has changed since the run began; the run goes on from its "
                 "checkpoint, and the change has no effect",
                 setup->settings.initial_file.path);
}

/* The walls' breakdown parameter is only an estimate, so thresholds must lie well below it. */
static const double HIDING_SHARE = 0.3;

static void advise_on_walls(Warnings *warnings, const Setup *setup) {
  const Problem *problem = &setup->problem;
  for (Side side = LEFT; side < SIDES; side++)
    if (!problem_has_viscosity(problem) &&
        setup->settings.end[side].boundary.number == BOUNDARY_DIFFUSE)
      warnings_add(warnings, WARNING_FLUID_WALL,
                   "-model fluid has no friction and conducts no heat, so diffuse "
                   "walls act as specular ones; use -fluid navier_stokes, or -model hybrid or "
                   "kinetic, for their effect");
  const double driven = case_wall_breakdown(problem, &setup->profile);
  const CriterionName name = problem->criterion.name;
  if (problem->model == MODEL_HYBRID && problem->fluid == FLUID_EULER &&
      name != CRITERION_PRESCRIBED && driven > 0 &&
      (name == CRITERION_KNUDSEN || problem->criterion.high > HIDING_SHARE * driven))
    warnings_add(warnings, WARNING_HIDDEN_WALL_FLOW,
                 "the walls drive a breakdown parameter of about %.1e, which "
                 "this criterion and its thresholds may hide; fluid cells carry no heat flux or "
                 "shear stress. "
                 "Use -criterion nonequilibrium -criterion_thresholds %.1e,%.1e",
                 driven, 0.001 * driven, 0.01 * driven);
}

/* A restart that sets a weak force going may have inherited the scale of a stronger flow. */
static void advise_on_scale(Warnings *warnings, const Setup *setup) {
  const Problem *problem = &setup->problem;
  const double amplitude = case_channel_amplitude(&setup->settings, problem, &setup->profile);
  if (problem_follows_departure(problem) && !problem->steady && amplitude > 0 &&
      problem->criterion.scale > 10 * amplitude)
    warnings_add(
        warnings, WARNING_HIDDEN_WALL_FLOW,
        "the flow along the channel is far weaker than -criterion_scale %g, which may hide "
        "its kinetic layers; use -criterion_scale %.1e",
        problem->criterion.scale, 0.5 * amplitude);
}

/* The gas beyond an open end is taken to be like that at the end, which a slope there belies. */
static void advise_on_open_ends(Warnings *warnings, const Setup *setup) {
  for (Side side = LEFT; side < SIDES; side++)
    if (problem_has_exterior(&setup->problem, side) &&
        case_slopes_at_end(&setup->problem, &setup->profile, side))
      warnings_add(warnings, WARNING_OPEN_END,
                   "the initial gas still varies at the open %s end, and is taken to be uniform "
                   "beyond it; if it is not, widen -mesh_range to where it is",
                   side == LEFT ? "left" : "right");
}

void advise_on_case(Warnings *warnings, const Setup *setup, const Restart *restart, int ranks) {
  const int usable = cuts_usable_ranks(setup->problem.mesh.cells, ranks);
  if (usable < ranks)
    warnings_add(warnings, WARNING_IDLE_RANKS,
                 "%d of %d ranks are in use and the others idle, because each needs "
                 "at least %d cells",
                 usable, ranks, HALO);
  const Setting *times = &setup->settings.output_times;
  if (times->given && times->list[times->length - 1] > schedule_end(&setup->settings) * (1 + 1e-12))
    warnings_add(warnings, WARNING_LATE_OUTPUT, "-output_times after -time_final %g are left out",
                 schedule_end(&setup->settings));
  advise_on_walls(warnings, setup);
  advise_on_scale(warnings, setup);
  advise_on_drives(warnings, setup);
  if (!restart->path) advise_on_open_ends(warnings, setup);
}

/* Options for a grid that holds all the kinetic gas so far, with a fifth to spare at each end for
 * the gas that is still to come. */
static GridPlan better_grid(const Problem *problem, GridDemand demand) {
  const GridPlan plan = problem->grid.plan;
  const double room = 0.2 * (demand.high - demand.low);
  double low = fmin(plan.low, demand.low - room), high = fmax(plan.high, demand.high + room);
  if (problem_has_wall(problem) || plan.kind == GRID_HALF_RANGE) low = -(high = fmax(high, -low));
  return grid_plan_with_spacing(plan.kind, low, high, fmin(problem->grid.spacing, demand.coldest));
}

void advise_on_grid(Warnings *warnings, const Problem *problem, GridDemand demand, double time) {
  const VelocityGrid *grid = &problem->grid;
  const bool narrow = demand.low < grid->plan.low || demand.high > grid->plan.high;
  const bool coarse = grid->spacing > grid_spacing_warned(problem) * demand.coldest;
  if (!narrow && !coarse) return;
  const GridPlan better = better_grid(problem, demand);
  const char *const format =
      "by t = %.4g s the gas is too %s for the velocity grid, which costs accuracy; "
      "use -velocity_range %.4g,%.4g -velocity_nodes %d";
  if (narrow)
    warnings_add(warnings, WARNING_GRID_NARROW, format, time, "hot or fast", better.low,
                 better.high, better.nodes);
  if (coarse)
    warnings_add(warnings, WARNING_GRID_COARSE, format, time, "cold", better.low, better.high,
                 better.nodes);
}

/* `flown` is how long before `time` the molecules of `flight` set out. */
static void advise_on_flight(Warnings *warnings, const Problem *problem, FreeFlight flight,
                             double flown, double time) {
  if (!staircase_shows(problem, flight, flown)) return;
  const GridPlan plan = problem->grid.plan;
  const double spacing = staircase_free_spacing(problem, flight, flown);
  const int nodes = grid_plan_with_spacing(plan.kind, plan.low, plan.high, spacing).nodes;
  Problem finest = *problem;
  finest.grid.spacing *= (double)plan.nodes / nodes;
  char remedy[128] = "no allowed -velocity_nodes mends that, so trust earlier times only";
  if (!staircase_shows(&finest, flight, flown))
    snprintf(remedy, sizeof remedy, "start anew with -velocity_nodes %d", nodes);
  warnings_add(warnings, WARNING_STAIRCASES,
               "by t = %.4g s molecules have flown too far for the velocity grid, so profiles have "
               "stairs and waves that have died may return; %s",
               time, remedy);
}

void advise_on_staircases(Warnings *warnings, const Setup *setup, const Progress *progress) {
  if (flow_is_steady(&setup->settings, progress)) return;
  const double time = progress->time;
  advise_on_flight(warnings, &setup->problem, progress->later_flight,
                   time - progress->ends_changed_at, time);
  advise_on_flight(warnings, &setup->problem, progress->flight, time, time);
}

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

bool advise_on_fault(const Problem *problem, const TimedFault *first, Status *status) {
  const Fault fault = first->fault;
  if (fault.kind == FAULT_MEMORY)
    return run_failed(status, "out of memory at t = %g s as the kinetic zones grew; use more nodes",
                      first->time);
  const double temperature = fault.state.theta / problem->gas.constant;
  const char *what = "the discrete Maxwellian does not converge";
  const char *remedy = "widen -velocity_range or raise -velocity_nodes";
  if (fault.kind == FAULT_STATE) {
    what = "the state is NaN or infinite";
    if (temperature <= 0) what = "the temperature is negative or zero";
    if (fault.state.density <= 0) what = "the density is negative or zero";
    remedy = problem->scheme == SCHEME_HIGH_ORDER ? "lower -time_cfl or widen -velocity_range"
                                                  : "lower -time_cfl or use -scheme high_order";
  }
  return run_failed(status,
                    "%s in cell %d at x = %g m, t = %g s (step %lld): density %g kg/m^3, velocity "
                    "%g m/s, temperature %g K; %s",
                    what, fault.cell, mesh_centre(&problem->mesh, fault.cell), first->time,
                    first->step, fault.state.density, fault.state.velocity, temperature, remedy);
}
