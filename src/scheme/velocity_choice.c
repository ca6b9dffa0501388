#include "scheme/velocity_choice.h"

#include "physics/riemann.h"
#include "scheme/extremes.h"

/* The paper's grid, and the fewest nodes that give a diffuse wall's fluxes to four digits. */
enum { PUBLISHED_NODES = 40, WALL_NODES = 40 };

void grid_demand_merge(GridDemand *demand, GridDemand other) {
  if (other.low < demand->low) demand->low = other.low;
  if (other.high > demand->high) demand->high = other.high;
  if (other.coldest < demand->coldest) demand->coldest = other.coldest;
}

void grid_demand_add(GridDemand *demand, Primitive state, double reach) {
  const double speed = sqrt(state.theta);
  grid_demand_merge(
      demand, (GridDemand){state.velocity - reach * speed, state.velocity + reach * speed, speed});
}

/* A published Maxwellian exists while the thermal energy, 3 theta / 2, exceeds that of two equally
 * filled neighbouring nodes, spacing^2 / 8. Beyond 2.5 thermal speeds the default scheme's
 * Gaussian covers too few nodes to resemble the gas. */
double grid_spacing_needed(const Problem *problem) {
  return problem->scheme == SCHEME_HIGH_ORDER ? 2.5 : sqrt(12);
}

/* The margin lets the gas cool to half its temperature before the grid fails. */
double grid_spacing_warned(const Problem *problem) { return 0.7 * grid_spacing_needed(problem); }

GridDemand initial_demand(const Problem *problem, const Primitive *states, int count,
                          double reach) {
  GridDemand demand = grid_demand_none();
  for (int k = 0; k < count; k++) grid_demand_add(&demand, states[k], reach);
  for (int k = 0; k < extremes_count(problem); k++) {
    const Problem held = extremes_problem(problem, k);
    for (const Boundary *end = held.boundary; end < held.boundary + SIDES; end++)
      if (end->kind == BOUNDARY_INFLOW || boundary_is_thermal_wall(end))
        grid_demand_add(&demand, end->state, reach);
  }
  return demand;
}

/* The theta of gas whose kinetic energy has all turned into heat. */
static double theta_at_rest(const Gas *gas, Primitive s) {
  return s.theta + s.velocity * s.velocity / gas_dof(gas);
}

/* The paper's grid reaches four thermal speeds of the hottest such gas. */
static GridPlan published_plan(const Problem *problem, const Primitive *states, int count,
                               GridWishes wishes) {
  const int nodes = wishes.nodes ? wishes.nodes : PUBLISHED_NODES;
  if (wishes.range) return (GridPlan){GRID_UNIFORM, nodes, wishes.range[0], wishes.range[1]};
  double hottest = 0;
  for (Side side = LEFT; side < SIDES; side++)
    hottest = fmax(hottest, theta_at_rest(&problem->gas, problem->boundary[side].state));
  for (int k = 0; k < count; k++) hottest = fmax(hottest, theta_at_rest(&problem->gas, states[k]));
  const double bound = 4 * sqrt(hottest);
  return (GridPlan){GRID_UNIFORM, nodes, -bound, bound};
}

/* The states to come, as Euler's equations predict them. */
typedef struct {
  const Gas *gas;
  GridDemand demand;
  Primitive leftmost, rightmost; /* the states with the least and the greatest velocity */
  Primitive thinnest, thickest;  /* likewise for pressure */
  int waves;                     /* how many places start waves */
} Forecast;

static double pressure(Primitive s) { return s.density * s.theta; }

static void expect(Forecast *forecast, Primitive s) {
  grid_demand_add(&forecast->demand, s, GRID_REACH);
  if (s.velocity < forecast->leftmost.velocity) forecast->leftmost = s;
  if (s.velocity > forecast->rightmost.velocity) forecast->rightmost = s;
  if (pressure(s) < pressure(forecast->thinnest)) forecast->thinnest = s;
  if (pressure(s) > pressure(forecast->thickest)) forecast->thickest = s;
}

static void expect_meeting(Forecast *forecast, Primitive left, Primitive right) {
  Primitive star[2];
  riemann_star_states(forecast->gas, left, right, star);
  expect(forecast, star[0]);
  expect(forecast, star[1]);
}

/* Returns whether the two differ by a jump, and not merely as neighbours in a smooth profile.
 * Waves under 5% move the gas too little to matter to the grid. */
static bool expect_waves(Forecast *forecast, Primitive left, Primitive right) {
  const double difference = fabs(log(pressure(left) / pressure(right))) +
                            fabs(left.velocity - right.velocity) / sqrt(left.theta);
  const bool is_jump = difference > 0.05;
  if (difference > 0) forecast->waves++;
  if (is_jump) expect_meeting(forecast, left, right);
  return is_jump;
}

static GridDemand forecast_demand(const Problem *problem, const Primitive *states, int count) {
  const Primitive first = states[0], last = states[count - 1];
  Forecast forecast = {.gas = &problem->gas,
                       .demand = initial_demand(problem, states, count, GRID_REACH),
                       .leftmost = first,
                       .rightmost = first,
                       .thinnest = first,
                       .thickest = first};
  for (int k = 0; k < count; k++) expect(&forecast, states[k]);
  const Forecast start = forecast;
  int jumps = 0;
  for (int k = 1; k < count; k++)
    if (expect_waves(&forecast, states[k - 1], states[k])) jumps++;
  if (forecast.waves > jumps) { /* smooth slopes in pressure drive the gas either way */
    expect_meeting(&forecast, start.thickest, start.thinnest);
    expect_meeting(&forecast, start.thinnest, start.thickest);
  }
  expect_waves(&forecast, boundary_state_beyond(&problem->boundary[LEFT], first, last), first);
  expect_waves(&forecast, last, boundary_state_beyond(&problem->boundary[RIGHT], last, first));

  /* Later, the fastest streams run into a wall or into each other. */
  const Primitive leftward = forecast.leftmost, rightward = forecast.rightmost;
  if (forecast.waves > 1) expect_meeting(&forecast, rightward, leftward);
  const Boundary *left = &problem->boundary[LEFT], *right = &problem->boundary[RIGHT];
  if (boundary_is_wall(left))
    expect_waves(&forecast, boundary_state_beyond(left, leftward, last), leftward);
  if (boundary_is_wall(right))
    expect_waves(&forecast, rightward, boundary_state_beyond(right, rightward, first));
  return forecast.demand;
}

/* The theta that friction adds where the gas slides: at most that of two mixed streams. */
static double frictional_heat(const Problem *problem, const Primitive *states, int count) {
  double least = HUGE_VAL, most = -HUGE_VAL;
  for (int k = 0; k < count; k++) {
    least = fmin(least, states[k].tangential_velocity);
    most = fmax(most, states[k].tangential_velocity);
  }
  for (const Boundary *end = problem->boundary; end < problem->boundary + SIDES; end++) {
    const StateRange range = timetable_range(&end->timetable, end->state);
    least = fmin(least, range.least.tangential_velocity);
    most = fmax(most, range.most.tangential_velocity);
  }
  return 0.25 * (most - least) * (most - least) / gas_dof(&problem->gas);
}

/* An inflow that molecules also leave by makes f jump at v = 0. Returns the spacing at which the
 * half-range fluxes are good to a percent, or infinity if there is no such inflow. */
static double spacing_for_inflows(const Problem *problem) {
  double spacing = HUGE_VAL;
  for (const Boundary *end = problem->boundary; end < problem->boundary + SIDES; end++) {
    const StateRange range = timetable_range(&end->timetable, end->state);
    const double slowest = fmax(range.least.velocity, -range.most.velocity);
    if (end->kind == BOUNDARY_INFLOW && slowest < 3 * sqrt(range.most.theta))
      spacing = fmin(spacing, 0.5 * sqrt(range.least.theta));
  }
  return spacing;
}

/* A node at v = 0 never moves, and one beside a jump of f there is of first order. So this puts
 * zero midway between two nodes, with one more of them. */
static GridPlan straddling_zero(GridPlan plan) {
  if (plan.nodes == VELOCITY_NODES_MAX) return plan;
  if (plan.low == -plan.high)
    return (GridPlan){plan.kind, plan.nodes + plan.nodes % 2, plan.low, plan.high};
  const double spacing = (plan.high - plan.low) / (plan.nodes - 1);
  const double low = (floor(plan.low / spacing - 0.5) + 0.5) * spacing;
  return (GridPlan){plan.kind, plan.nodes + 1, low, low + plan.nodes * spacing};
}

/* What all the gas of a run asks of the grid: the states to come, the heat of friction, and an
 * initial distribution out of equilibrium. */
static GridDemand whole_demand(const Problem *problem, const Primitive *states, int count,
                               GridWishes wishes) {
  GridDemand demand = grid_demand_none();
  for (int k = 0; k < extremes_count(problem); k++) {
    const Problem held = extremes_problem(problem, k);
    grid_demand_merge(&demand, forecast_demand(&held, states, count));
  }
  const GridDemand initial = initial_demand(problem, states, count, 1);
  /* Gas that expands towards vacuum cools without bound, but little of it is left. */
  demand.coldest = fmax(demand.coldest, 0.25 * initial.coldest);

  const double spread = 0.5 * (initial.high - initial.low);
  const double heat = frictional_heat(problem, states, count) + wishes.forced_heat;
  const bool half_range = problem_needs_half_range(problem);
  double extra = GRID_REACH * (sqrt(spread * spread + heat) - spread);
  /* Walls are asked for fluxes to four digits, which takes one thermal speed more. */
  if (half_range) extra += spread;
  demand.low -= extra;
  demand.high += extra;

  if (wishes.initial.spacing > 0) {
    /* Boltzmann's polynomials reach as far behind the bulk of the gas as a beam is ahead of it. */
    const VelocityNeeds needs = wishes.initial;
    const double room =
        problem->collision == COLLISION_BOLTZMANN ? 0.6 * (needs.high - needs.low) : 0;
    grid_demand_merge(&demand, (GridDemand){needs.low - room, needs.high + room, HUGE_VAL});
  }
  /* Mirroring and half-range rules need a grid that is symmetric about v = 0. */
  if (problem_has_wall(problem) || half_range) {
    demand.high = fmax(demand.high, -demand.low);
    demand.low = -demand.high;
  }
  return demand;
}

/* Here and below, the spacing is at most `widest`. */
static GridPlan half_range_plan(GridDemand demand, double widest) {
  GridPlan plan = grid_plan_with_spacing(GRID_HALF_RANGE, demand.low, demand.high,
                                         fmin(demand.coldest, widest));
  if (plan.nodes < WALL_NODES) plan.nodes = WALL_NODES;
  return plan;
}

/* `may_shift` lets the nodes move off the ends of the range. */
static GridPlan uniform_plan(const Problem *problem, GridDemand demand, double widest,
                             bool may_shift) {
  /* At 1.2 thermal speeds, the sum over a Gaussian is still right to about 1e-6. */
  const double usual = 1.2 * demand.coldest, for_inflows = spacing_for_inflows(problem);
  const double spacing = fmin(usual, fmin(widest, for_inflows));
  const GridPlan plan = grid_plan_with_spacing(GRID_UNIFORM, demand.low, demand.high, spacing);
  if (may_shift && (spacing < usual || isfinite(for_inflows))) return straddling_zero(plan);
  return plan;
}

GridPlan velocity_choose(const Problem *problem, const Primitive *states, int count,
                         GridWishes wishes) {
  if (problem->scheme != SCHEME_HIGH_ORDER) return published_plan(problem, states, count, wishes);
  GridDemand demand = whole_demand(problem, states, count, wishes);
  if (wishes.range) {
    demand.low = wishes.range[0];
    demand.high = wishes.range[1];
  }
  double widest = wishes.widest_spacing;
  if (wishes.initial.spacing > 0) widest = fmin(widest, wishes.initial.spacing);
  GridPlan plan = problem_needs_half_range(problem)
                      ? half_range_plan(demand, widest)
                      : uniform_plan(problem, demand, widest, !wishes.range && !wishes.nodes);
  if (wishes.nodes) plan.nodes = wishes.nodes;
  return plan;
}
