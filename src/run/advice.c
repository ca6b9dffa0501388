#include "run/advice.h"

#include "input/case.h"
#include "input/schedule.h"
#include "run/console.h"

static void advise_on_walls(Mmpar *m) {
  const Problem *problem = &m->problem;
  for (Side side = LEFT; side < SIDES; side++)
    if (problem->model == MODEL_FLUID && m->settings.end[side].boundary.number == BOUNDARY_DIFFUSE)
      console_warn(m, WARNING_FLUID_WALL,
                   "-model fluid has no friction and conducts no heat, so diffuse "
                   "walls act as specular ones; use -model hybrid or kinetic for their effect");
  const double driven = case_wall_breakdown(problem, &m->profile);
  const CriterionName name = problem->criterion.name;
  if (problem->model == MODEL_HYBRID && name != CRITERION_PRESCRIBED && driven > 0 &&
      (name == CRITERION_KNUDSEN || problem->criterion.high > 0.3 * driven))
    console_warn(m, WARNING_HIDDEN_WALL_FLOW,
                 "the walls drive a breakdown parameter of about %.1e, which "
                 "this criterion and its thresholds may hide; fluid cells carry no heat flux or "
                 "shear stress. "
                 "Leave out -criterion and -criterion_thresholds, or use -model kinetic",
                 driven);
}

/* The gas beyond an open end is taken to be like that at the end, which a slope there belies. */
static void advise_on_open_ends(Mmpar *m) {
  for (Side side = LEFT; side < SIDES; side++)
    if (problem_has_exterior(&m->problem, side) && !m->restart.path &&
        case_slopes_at_end(&m->problem, &m->profile, side))
      console_warn(m, WARNING_OPEN_END,
                   "the initial gas still varies at the open %s end, and is taken to be uniform "
                   "beyond it; if it is not, widen -mesh_range to where it is",
                   side == LEFT ? "left" : "right");
}

void advise_on_case(Mmpar *m) {
  const int usable = cuts_usable_ranks(m->problem.mesh.cells, m->comm.size);
  if (usable < m->comm.size)
    console_warn(m, WARNING_IDLE_RANKS,
                 "%d of %d ranks are in use and the others idle, because each needs "
                 "at least %d cells",
                 usable, m->comm.size, HALO);
  const Setting *times = &m->settings.output_times;
  if (times->given && times->list[times->length - 1] > schedule_end(&m->settings) * (1 + 1e-12))
    console_warn(m, WARNING_LATE_OUTPUT, "-output_times after -time_final %g are left out",
                 schedule_end(&m->settings));
  advise_on_walls(m);
  advise_on_open_ends(m);
}

/* Options for a grid that holds all the kinetic gas so far, with some room. */
static GridPlan better_grid(const Mmpar *m) {
  const GridDemand demand = m->progress.demand;
  const GridPlan plan = m->problem.grid.plan;
  const double room = 0.2 * (demand.high - demand.low);
  double low = fmin(plan.low, demand.low - room), high = fmax(plan.high, demand.high + room);
  if (problem_has_wall(&m->problem)) low = -(high = fmax(high, -low));
  return grid_plan_with_spacing(plan.kind, low, high,
                                fmin(m->problem.grid.spacing, demand.coldest));
}

void advise_on_grid(Mmpar *m, double time) {
  const GridDemand demand = m->progress.demand;
  const VelocityGrid *grid = &m->problem.grid;
  const bool narrow = demand.low < grid->plan.low || demand.high > grid->plan.high;
  const bool coarse = grid->spacing > grid_spacing_warned(&m->problem) * demand.coldest;
  if (!narrow && !coarse) return;
  const GridPlan better = better_grid(m);
  const char *const format =
      "by t = %.4g s the gas is too %s for the velocity grid, which costs accuracy; "
      "use -velocity_range %.4g,%.4g -velocity_nodes %d";
  if (narrow)
    console_warn(m, WARNING_GRID_NARROW, format, time, "hot or fast", better.low, better.high,
                 better.nodes);
  if (coarse)
    console_warn(m, WARNING_GRID_COARSE, format, time, "cold", better.low, better.high,
                 better.nodes);
}

void advise_on_staircases(Mmpar *m) {
  const Problem *problem = &m->problem;
  const double time = m->progress.time;
  if (summary_is_steady(m) || !staircase_shows(problem, m->progress.flight, time)) return;
  const GridPlan plan = problem->grid.plan;
  const double spacing = staircase_free_spacing(problem, m->progress.flight, time);
  const int nodes = grid_plan_with_spacing(plan.kind, plan.low, plan.high, spacing).nodes;
  Problem finest = *problem;
  finest.grid.spacing *= (double)plan.nodes / nodes;
  char remedy[128] = "no allowed -velocity_nodes mends that, so trust earlier times only";
  if (!staircase_shows(&finest, m->progress.flight, time))
    snprintf(remedy, sizeof remedy, "start anew with -velocity_nodes %d", nodes);
  console_warn(m, WARNING_STAIRCASES,
               "by t = %.4g s molecules have flown too far for the velocity grid, so profiles have "
               "stairs and waves that have died may return; %s",
               time, remedy);
}

static void advise_on_wall_layers(Mmpar *m) {
  const Problem *problem = &m->problem;
  const Progress *progress = &m->progress;
  const double time = summary_is_steady(m) ? HUGE_VAL : progress->time;
  LayerVerdict worst = {0};
  Side worst_side = LEFT;
  for (Side side = LEFT; side < SIDES && progress->step > 0; side++) {
    if (!boundary_accommodates(&problem->boundary[side])) continue;
    const LayerVerdict verdict =
        wall_layer_judge(problem, side, m->watch.survey.layer[side], progress->wall[side], time);
    if (verdict.error > worst.error) worst_side = side;
    worst = (LayerVerdict){fmax(worst.error, verdict.error),
                           fmax(worst.cells_needed, verdict.cells_needed)};
  }
  if (worst.error <= WALL_ERROR_WARNED) return;
  const double unit = pow(10, floor(log10(worst.cells_needed)) - 1); /* two digits */
  console_warn(m, WARNING_WALL_LAYER,
               "the mesh does not resolve the layer at the %s wall, whose loads may be off by %s; "
               "use -mesh_cells %.0f",
               worst_side == LEFT ? "left" : "right",
               worst.error < 0.1 ? "several percent" : "a tenth or more",
               ceil(worst.cells_needed / unit) * unit);
}

static void advise_on_steadiness(Mmpar *m) {
  static const char *const causes[] = {
      [STALL_CYCLES] = "it swings and no longer falls. A sound wave may be undamped, a layer "
                       "unresolved (raise -mesh_cells), or the tolerance below round-off",
      [STALL_CREEPS] = "it hardly falls. The flow may have no steady state, as when a layer grows "
                       "through an open end, a shock drifts or sound is undamped"};
  const Diagnostics found = m->progress.in_effect;
  if (!m->settings.steady_tolerance.given || summary_is_steady(m)) return;
  if (found.stall == STALL_NONE)
    console_warn(m, WARNING_NOT_STEADY,
                 "the flow is not steady yet: its residual is %.3g, above -steady_tolerance; "
                 "go on with -restart auto and a later end",
                 found.residual);
  else
    console_warn(m, WARNING_NOT_STEADY,
                 "the flow is not steady, and the run has stalled at a residual of %.3g: %s",
                 found.residual, causes[found.stall == STALL_CYCLES ? STALL_CYCLES : STALL_CREEPS]);
}

void advise_on_result(Mmpar *m) {
  advise_on_staircases(m);
  advise_on_wall_layers(m);
  advise_on_steadiness(m);
}

bool advise_on_fault(Mmpar *m, const Report *report) {
  const Fault fault = report->first_fault.fault;
  if (fault.kind == FAULT_MEMORY)
    return run_failed(&m->status,
                      "out of memory at t = %g s as the kinetic zones grew; use more nodes",
                      report->first_fault.time);
  const double temperature = fault.state.theta / m->problem.gas.constant;
  const char *what = "the discrete Maxwellian does not converge";
  const char *remedy = "widen -velocity_range or raise -velocity_nodes";
  if (fault.kind == FAULT_STATE) {
    what = "the state is NaN or infinite";
    if (temperature <= 0) what = "the temperature is negative or zero";
    if (fault.state.density <= 0) what = "the density is negative or zero";
    remedy = m->problem.scheme == SCHEME_HIGH_ORDER ? "lower -time_cfl or widen -velocity_range"
                                                    : "lower -time_cfl or use -scheme high_order";
  }
  return run_failed(&m->status,
                    "%s in cell %d at x = %g m, t = %g s (step %lld): density %g kg/m^3, velocity "
                    "%g m/s, temperature %g K; %s",
                    what, fault.cell, mesh_centre(&m->problem.mesh, fault.cell),
                    report->first_fault.time, report->first_fault.step, fault.state.density,
                    fault.state.velocity, temperature, remedy);
}
