#include "scheme/steady/iteration.h"

#include "scheme/steady/mixing.h"
#include "scheme/steady/outflow.h"
#include "scheme/steady/velocities.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The synthetic equations leave about a tenth of the error in each iteration anyway, so they may be
 * out of date by as much. */
static const double STALE = 0.1;

/* Needs the problem, and gives it a state of zeros and no velocities. */
static bool allocate(Iteration *iteration) {
  const Problem *problem = &iteration->problem;
  iteration->problem.grid = (VelocityGrid){0};
  if (!steady_state_new(&problem->mesh, &iteration->state)) return false;
  const size_t points = (size_t)all_points(&iteration->state);
  Synthetic *synthetic = &iteration->synthetic;
  const size_t bytes = (size_t)problem->mesh.cells * sizeof *synthetic->cell;
  synthetic->cell = aligned_alloc(64, bytes);
  if (synthetic->cell) memset(synthetic->cell, 0, bytes);
  synthetic->anchor_response = calloc(points, sizeof(Point));
  iteration->constraint.weight = calloc(points, sizeof(double));
  iteration->linearised_at = calloc(points, sizeof(Point));
  iteration->change = calloc(points, sizeof(Point));
  return synthetic->cell && synthetic->anchor_response && iteration->constraint.weight &&
         iteration->linearised_at && iteration->change;
}

bool iteration_new(const Problem *problem, const Ends *ends, Kernels kernels,
                   Iteration *iteration) {
  *iteration = (Iteration){.problem = *problem,
                           .ends = *ends,
                           .asked = problem->grid.plan,
                           .kernels = steady_kernels(problem, kernels)};
  if (problem->collision == COLLISION_BOLTZMANN) iteration->problem.collision = COLLISION_SHAKHOV;
  return allocate(iteration);
}

bool iteration_new_halved(const Iteration *coarse, Iteration *halved) {
  *halved = (Iteration){.problem = coarse->problem,
                        .ends = coarse->ends,
                        .asked = coarse->asked,
                        .kernels = coarse->kernels,
                        .sweeps = coarse->sweeps};
  halved->problem.mesh.cells *= 2;
  if (!allocate(halved)) return false;
  const double *face = coarse->state.face;
  for (int i = 0; i <= halved->state.cells; i++)
    halved->state.face[i] = 0.5 * (face[i / 2] + face[(i + 1) / 2]);
  steady_state_interpolate(&coarse->state, &halved->state);
  return true;
}

void iteration_release(Iteration *iteration) {
  free(iteration->synthetic.cell);
  free(iteration->synthetic.anchor_response);
  free(iteration->constraint.weight);
  free(iteration->linearised_at);
  free(iteration->change);
  sweep_release(&iteration->sweep);
  steady_state_release(&iteration->state);
  velocity_grid_release(&iteration->problem.grid);
  *iteration = (Iteration){0};
}

/* Shocks need a long memory. Tangential flow does not, and has several times the distributions. */
int iteration_mixing_depth(const Problem *problem) {
  return problem->tangential ? MIXING_DEPTH_MAX / 3 : MIXING_DEPTH_MAX;
}

double iteration_bytes(const Problem *problem) {
  enum { SETS = 3, ROWS_OF_RESPONSE = POINTS + 2, STATES = 64 /* mostly Anderson's history */ };
  const double corrections =
      problem->collision == COLLISION_BOLTZMANN ? 1 + iteration_mixing_depth(problem) : 0;
  const double values = (SETS + corrections) * POINTS * problem_rows(problem) +
                        ROWS_OF_RESPONSE * problem->grid.nodes;
  const size_t moments = sizeof(SyntheticCell) + sizeof(Point) * STATES * POINTS;
  return problem->mesh.cells * (values * sizeof(double) + (double)moments);
}

bool iteration_fit_velocities(Iteration *iteration) {
  Problem *problem = &iteration->problem;
  const GridPlan plan =
      velocities_for(problem, &iteration->ends, &iteration->state, iteration->asked);
  if (problem->grid.v && velocities_still_serve(problem->grid.plan, plan)) return true;
  iteration->is_current = false;
  sweep_release(&iteration->sweep);
  velocity_grid_release(&problem->grid);
  if (!velocity_grid_new(plan, &problem->grid)) return false;
  return sweep_new(problem, &iteration->ends, iteration->kernels.lanes, &iteration->sweep);
}

void iteration_take_boltzmann(Iteration *iteration) {
  iteration->problem.collision = COLLISION_BOLTZMANN;
  velocity_grid_release(&iteration->problem.grid);
  iteration_start_anew(iteration);
}

static void constrain_mass(const Ends *ends, const SteadyState *found, Constraint *constraint) {
  double mass = 0;
  for (int p = 0; p < inner_points(found); p++) {
    constraint->weight[p] = point_length(found, p) * exp(found->point[p].of[LOG_DENSITY]);
    mass += constraint->weight[p];
  }
  for (int p = 0; p < inner_points(found); p++) constraint->weight[p] /= mass;
  constraint->first = 0;
  constraint->end = inner_points(found);
  constraint->gap = log(ends->mean_density * (found->face[found->cells] - found->face[0]) / mass);
}

static void constrain_shock(const Ends *ends, const SteadyState *found, Constraint *constraint) {
  const int cell = steady_state_find_cell(found, ends->shock_place);
  const double xi = (ends->shock_place - found->face[cell]) / cell_width(found, cell);
  const double midway = 0.5 * (ends->end[LEFT].state.density + ends->end[RIGHT].state.density);
  constraint->first = POINTS * cell;
  constraint->end = constraint->first + POINTS;
  for (int k = 0; k < POINTS; k++) constraint->weight[constraint->first + k] = element_basis(k, xi);
  constraint->gap = log(midway) - steady_state_in_cell(found, cell, xi).of[LOG_DENSITY];
}

static bool is_stale(const Iteration *iteration) {
  const SteadyState *found = &iteration->sweep.found;
  for (int p = 0; p < inner_points(found); p++) {
    const Point *then = &iteration->linearised_at[p], units = point_units(then);
    for (int n = LOG_DENSITY; n <= HEAT_FLUX; n++)
      if (fabs(found->point[p].of[n] - then->of[n]) > STALE * units.of[n]) return true;
  }
  return false;
}

static void factorise(Iteration *iteration) {
  const SteadyState *found = &iteration->sweep.found;
  iteration->kernels.factorise(&iteration->sweep, &iteration->constraint, &iteration->synthetic);
  memcpy(iteration->linearised_at, found->point, (size_t)all_points(found) * sizeof(Point));
  iteration->is_factorised = true;
}

/* Needs the change of the cells. */
static Point next_at_end(const Iteration *iteration, Side side, double anchor_error) {
  const SteadyState *state = &iteration->state;
  const Ends *ends = &iteration->ends;
  const Point *present = &state->point[end_point(state, side)];
  if (ends_have_anchor(ends) && side == ends->anchor) {
    Primitive gas = ends->end[side].state;
    gas.density = exp(present->of[LOG_DENSITY] + anchor_error);
    return point_of_gas(gas);
  }
  if (!ends->end[side].is_outflow || ends->end[side].is_held) return *present;
  const int p = point_beside_end(state, side);
  Point inside = state->point[p];
  for (int n = 0; n < UNKNOWNS; n++) inside.of[n] += iteration->change[p].of[n];
  return point_of_gas(outflow_equilibrium(&iteration->problem.gas, ends, point_gas(&inside)));
}

/* The target does not read the other unknowns, so their change says nothing of the distance. */
static double largest_change(const Iteration *iteration) {
  bool counts[UNKNOWNS];
  for (Unknown n = 0; n < UNKNOWNS; n++)
    counts[n] = iteration->kernels.target_reads(&iteration->problem, n);
  double largest = 0;
  for (int p = 0; p < all_points(&iteration->state); p++) {
    const Point units = point_units(&iteration->state.point[p]);
    for (int n = 0; n < UNKNOWNS; n++) {
      const double size = fabs(iteration->change[p].of[n]) / units.of[n];
      if (!isfinite(size)) return NAN;
      if (counts[n] && size > largest) largest = size;
    }
  }
  return largest;
}

void iteration_find_change(Iteration *iteration, bool may_factorise) {
  const SteadyState *state = &iteration->state, *found = &iteration->sweep.found;
  const Ends *ends = &iteration->ends;
  const unsigned saved = scheme_enter();
  if (!iteration->is_current) {
    iteration->kernels.sweep(&iteration->sweep, state);
    iteration->sweeps++;
  }
  if (ends->kind == STEADY_CLOSED) constrain_mass(ends, found, &iteration->constraint);
  if (ends->kind == STEADY_SHOCK) constrain_shock(ends, found, &iteration->constraint);
  if (!iteration->is_factorised || (may_factorise && is_stale(iteration))) factorise(iteration);
  const double anchor_error = iteration->kernels.find_error(
      &iteration->sweep, &iteration->constraint, &iteration->synthetic, iteration->change);
  for (int p = 0; p < inner_points(state); p++)
    for (int n = 0; n < UNKNOWNS; n++)
      iteration->change[p].of[n] += found->point[p].of[n] - state->point[p].of[n];
  for (Side side = LEFT; side < SIDES; side++) {
    const int p = end_point(state, side);
    const Point next = next_at_end(iteration, side, anchor_error);
    for (int n = 0; n < UNKNOWNS; n++)
      iteration->change[p].of[n] = next.of[n] - state->point[p].of[n];
  }
  iteration->distance = largest_change(iteration);
  iteration->is_current = true;
  scheme_leave(saved);
}

void iteration_advance(Iteration *iteration) {
  for (int p = 0; p < all_points(&iteration->state); p++)
    for (int n = 0; n < UNKNOWNS; n++)
      iteration->state.point[p].of[n] += iteration->change[p].of[n];
  iteration->is_current = false;
}

void iteration_adopt_sweep(Iteration *iteration) {
  SteadyState *state = &iteration->state;
  steady_state_copy(&iteration->sweep.found, state);
  if (iteration->ends.kind == STEADY_CLOSED)
    for (int p = 0; p < all_points(state); p++)
      state->point[p].of[LOG_DENSITY] += iteration->constraint.gap;
  iteration_start_anew(iteration);
}

double iteration_strength(const Iteration *iteration) {
  const Ends *ends = &iteration->ends;
  if (ends->kind == STEADY_UNIFORM || ends_have_vacuum(ends)) return 1;
  const Primitive left = ends->end[LEFT].state, right = ends->end[RIGHT].state;
  const double beyond = ends_have_outflow(ends) ? fmin(primitive_difference(left, right), 1) : 0;
  return fmax(fmax(steady_state_variation(&iteration->state), beyond), DBL_EPSILON);
}

/* The fluxes are differences of one-way fluxes, and have their round-off. Diffusion carries a flux
 * that is 1/delta of those, and so magnifies it by delta; a wall that accommodates few molecules
 * does so too. If all the gas slides, its heat is a small difference of energies as well. */
double iteration_round_off(const Iteration *iteration) {
  const End *end = iteration->ends.end;
  const double accommodation = 2 - end[LEFT].mirrored - end[RIGHT].mirrored;
  const double delta = steady_state_rarefaction(&iteration->problem.gas, &iteration->state);
  double slowest = HUGE_VAL;
  for (int p = 0; p < all_points(&iteration->state); p++) {
    const double w = iteration->state.point[p].of[TANGENTIAL_VELOCITY];
    if (slowest > 0) slowest = fmin(slowest, w * w * exp(-iteration->state.point[p].of[LOG_THETA]));
  }
  return DBL_EPSILON * sqrt(iteration->state.cells) * (100 / accommodation + 0.5 * delta) *
         (1 + slowest);
}
