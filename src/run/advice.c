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

void advise_on_case(Mmpar *m) {
  const int usable = cuts_usable_ranks(m->problem.mesh.cells, m->team.size);
  if (usable < m->team.size)
    console_warn(m, WARNING_IDLE_RANKS,
                 "%d of %d ranks are in use and the others idle, because each needs "
                 "at least %d cells",
                 usable, m->team.size, HALO);
  const Setting *times = &m->settings.output_times;
  if (times->given && times->list[times->length - 1] > schedule_end(&m->settings) * (1 + 1e-12))
    console_warn(m, WARNING_LATE_OUTPUT, "-output_times after -time_final %g are left out",
                 schedule_end(&m->settings));
  advise_on_walls(m);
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

bool advise_on_fault(Mmpar *m, const Report *report) {
  const Fault fault = report->fault;
  if (fault.kind == FAULT_MEMORY)
    return run_failed(&m->status,
                      "out of memory at t = %g s as the kinetic zones grew; use more nodes",
                      report->fault_time);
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
                    what, fault.cell, mesh_centre(&m->problem.mesh, fault.cell), report->fault_time,
                    report->fault_step, fault.state.density, fault.state.velocity, temperature,
                    remedy);
}
