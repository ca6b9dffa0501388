#include "scheme/steady/results.h"

/* A closed gap has its mass to within the tolerance. This factor makes that exact. */
static double mass_correction(const Iteration *iteration) {
  return iteration->ends.kind == STEADY_CLOSED ? exp(iteration->constraint.gap) : 1;
}

/* Over `cells` cells of one width, from `first` on. */
static Primitive mean_gas(const SteadyState *found, int first, int cells) {
  Primitive sum = {0};
  for (int p = POINTS * first; p < POINTS * (first + cells); p++) {
    const Primitive gas = point_gas(&found->point[p]);
    const double mass = POINT_WEIGHT[p % POINTS] * gas.density / cells;
    sum.density += mass;
    sum.velocity += mass * gas.velocity;
    sum.theta += mass * gas.theta;
    sum.tangential_velocity += mass * gas.tangential_velocity;
  }
  return (Primitive){sum.density, sum.velocity / sum.density, sum.theta / sum.density,
                     sum.tangential_velocity / sum.density};
}

static double mean_of(const SteadyState *found, int cell, Unknown unknown) {
  double mean = 0;
  for (int k = 0; k < POINTS; k++)
    mean += POINT_WEIGHT[k] * found->point[POINTS * cell + k].of[unknown];
  return mean;
}

/* As in the time loop: the mean free path times the steepest relative gradient of mass, momentum
 * and energy, where momentum counts as at least rho sqrt(theta). */
static double local_knudsen(const Gas *gas, const SteadyState *found, int cell, Primitive s) {
  const Point *first = &found->point[(ptrdiff_t)POINTS * cell];
  const Conserved a = conserved_of(gas, point_gas(first));
  const Conserved b = conserved_of(gas, point_gas(first + LAST_POINT)), size = conserved_of(gas, s);
  double steepest = 0;
  for (int k = MASS; k <= ENERGY; k++) {
    const double least = k == MOMENTUM ? s.density * sqrt(s.theta) : 0;
    steepest = fmax(steepest, fabs(b.of[k] - a.of[k]) / fmax(fabs(size.of[k]), least));
  }
  return gas_mean_free_path(gas, s.density, s.theta) * steepest /
         (2 * GAUSS_OFFSET * cell_width(found, cell));
}

void results_of_cell(const Iteration *iteration, int i, double values[OUTPUTS]) {
  const SteadyState *found = &iteration->sweep.found;
  const Gas *gas = &iteration->problem.gas;
  Primitive s = mean_gas(found, i, 1);
  s.density *= mass_correction(iteration);
  const double pressure = s.density * s.theta, heat_flux = mean_of(found, i, HEAT_FLUX);
  const double stress = mean_of(found, i, STRESS), shear = mean_of(found, i, SHEAR_STRESS);
  const double deviation = fmax(fmax(fabs(stress), fabs(shear)), fabs(heat_flux) / sqrt(s.theta));
  const double value[OUTPUTS] = {[OUTPUT_X] = point_place(found, POINTS * i + MIDDLE_POINT),
                                 [OUTPUT_DENSITY] = s.density,
                                 [OUTPUT_VELOCITY] = s.velocity,
                                 [OUTPUT_TEMPERATURE] = s.theta / gas->constant,
                                 [OUTPUT_PRESSURE] = pressure,
                                 [OUTPUT_STRESS] = stress,
                                 [OUTPUT_HEAT_FLUX] = heat_flux,
                                 [OUTPUT_H] = 1,
                                 [OUTPUT_KNUDSEN] = local_knudsen(gas, found, i, s),
                                 [OUTPUT_BREAKDOWN] = deviation / pressure,
                                 [OUTPUT_TANGENTIAL_VELOCITY] = s.tangential_velocity,
                                 [OUTPUT_SHEAR_STRESS] = shear,
                                 [OUTPUT_TANGENTIAL_HEAT_FLUX] =
                                     mean_of(found, i, TANGENTIAL_HEAT_FLUX)};
  for (ptrdiff_t k = 0; k < OUTPUTS; k++) values[k] = value[k];
}

void results_perturbation(Iteration *iteration, int cell, double *g) {
  Sweep *sweep = &iteration->sweep;
  iteration->kernels.equilibrium(sweep, mean_gas(&sweep->found, cell, 1), g);
  for (ptrdiff_t r = 0; r < sweep->rows; r++) {
    g[r] = -g[r];
    for (int k = 0; k < POINTS; k++)
      g[r] += POINT_WEIGHT[k] * sweep_f(sweep, POINTS * cell + k)[r * sweep->lanes];
  }
}

/* In dense gas the loads are 1/delta of the one-way fluxes, so the last error of f still shows. */
static Conserved end_flux(const Iteration *iteration, Side side) {
  Conserved flux = sweep_end_flux(&iteration->sweep, side);
  for (int k = 0; k < QUANTITIES; k++) flux.of[k] += iteration->synthetic.flux_error[side].of[k];
  return flux;
}

WallLoad results_wall_load(const Iteration *iteration, Side side) {
  const Boundary *wall = &iteration->problem.boundary[side];
  const Conserved flux = end_flux(iteration, side);
  if (boundary_diffuse_share(wall) == 0) return (WallLoad){flux.of[MOMENTUM]};
  const double w = wall->state.tangential_velocity, mass = flux.of[MASS];
  return (WallLoad){flux.of[MOMENTUM], flux.of[TANGENTIAL] - w * mass,
                    flux.of[ENERGY] - w * (flux.of[TANGENTIAL] - 0.5 * w * mass),
                    boundary_keeps_mass(wall) ? 0 : mass};
}

static double density_slope(const SteadyState *found, int cell, double xi) {
  double slope = 0;
  for (int k = 0; k < POINTS; k++)
    slope += element_basis_slope(k, xi) * exp(found->point[POINTS * cell + k].of[LOG_DENSITY]);
  return fabs(slope) / cell_width(found, cell);
}

Integrals results_integrals(const Iteration *iteration) {
  const SteadyState *found = &iteration->sweep.found;
  const double correction = mass_correction(iteration);
  Integrals sum = {0};
  for (int p = 0; p < inner_points(found); p++) {
    const double length = correction * point_length(found, p);
    const Conserved here = conserved_of(&iteration->problem.gas, point_gas(&found->point[p]));
    for (int k = 0; k < QUANTITIES; k++) sum.totals.of[k] += length * here.of[k];
    sum.tangential_heat_flow += length * found->point[p].of[TANGENTIAL_HEAT_FLUX];
    sum.steepest_density_slope =
        fmax(sum.steepest_density_slope, density_slope(found, p / POINTS, POINT_PLACE[p % POINTS]));
  }
  return sum;
}

double results_largest_jump(const Iteration *iteration) {
  const SteadyState *found = &iteration->sweep.found;
  double largest = 0;
  for (int i = 1; i < found->cells; i++) {
    const Point before = steady_state_in_cell(found, i - 1, 1),
                after = steady_state_in_cell(found, i, 0);
    largest = fmax(largest, primitive_difference(point_gas(&before), point_gas(&after)));
  }
  return largest / iteration_strength(iteration);
}

/* Between the same states, parabolas through different Maxwellians still differ in shape. Where a
 * cell's rarefaction parameter times the fourth power of the change across it is below this, that
 * has cost under 1e-4 in flows up to delta = 1e7. */
static const double OPAQUE = 1e-3;

bool results_has_opaque_cell(const Iteration *iteration) {
  const SteadyState *found = &iteration->sweep.found;
  for (int i = 0; i < found->cells; i++) {
    const Point *first = &found->point[(ptrdiff_t)POINTS * i];
    const double change = primitive_difference(point_gas(first), point_gas(first + LAST_POINT));
    const double delta =
        cell_width(found, i) * point_rarefaction(&iteration->problem.gas, first + MIDDLE_POINT);
    if (delta * pow(change, 4) > OPAQUE) return true;
  }
  return false;
}

/* The fluxes are made pressures by the thermal speed at the end. The pressure itself is left out,
 * and so is the round-off of the one-way fluxes of mass and energy. */
static double flux_difference(const Iteration *one, const Iteration *other, Side side) {
  const SteadyState *found = &one->sweep.found;
  const Primitive gas = point_gas(&found->point[side == LEFT ? 0 : inner_points(found) - 1]);
  const double speed = sqrt(gas.theta);
  const Conserved a = end_flux(one, side), b = end_flux(other, side);
  const Conserved scale = {{[MASS] = speed, [ENERGY] = 1 / speed, [TANGENTIAL] = 1}};
  const double delta = steady_state_rarefaction(&one->problem.gas, found);
  const double least = 0.01 * gas.density * gas.theta * iteration_strength(one) / (1 + delta);
  const double noise = 2 * gas.density * gas.theta * iteration_round_off(other) / (1 + delta);
  double largest = least, difference = 0;
  for (int k = 0; k < QUANTITIES; k++) {
    largest = fmax(largest, scale.of[k] * fabs(b.of[k]));
    difference =
        fmax(difference, scale.of[k] * fabs(a.of[k] - b.of[k]) - (k == TANGENTIAL ? 0 : noise));
  }
  return difference / largest;
}

/* The tangential velocity has a distribution of its own, and none of the others' round-off. */
static double difference_beyond_round_off(Primitive a, Primitive b, double round_off) {
  const double along = fabs(a.tangential_velocity - b.tangential_velocity) / sqrt(a.theta);
  return fmax(along, primitive_difference(a, b) - round_off);
}

double results_difference(const Iteration *coarse, const Iteration *halved) {
  const SteadyState *found = &coarse->sweep.found;
  const double round_off = iteration_round_off(halved);
  double largest = 0;
  for (int i = 0; i < found->cells; i++)
    largest = fmax(largest, difference_beyond_round_off(mean_gas(found, i, 1),
                                                        mean_gas(&halved->sweep.found, 2 * i, 2),
                                                        round_off));
  largest /= iteration_strength(coarse);
  for (Side side = LEFT; side < SIDES; side++)
    if (coarse->ends.end[side].has_layer)
      largest = fmax(largest, flux_difference(coarse, halved, side));
  return largest;
}

/* Whether all that drives the flow is a force along the walls. */
static bool is_channel_flow(const Iteration *iteration) {
  const End *left = &iteration->ends.end[LEFT], *right = &iteration->ends.end[RIGHT];
  return iteration->ends.kind == STEADY_CLOSED && forcing_acts(&iteration->problem.forcing) &&
         (left->mirrored == 1 || right->mirrored == 1 ||
          primitive_difference(left->state, right->state) == 0);
}

/* The round-off of the tangential velocity is in proportion to that velocity, however small. But
 * the round-off of the other unknowns ends the iteration, and its last change is then left. */
static double round_off_along_channel(const Iteration *iteration) {
  const SteadyState *state = &iteration->state;
  const double round_off = iteration_round_off(iteration);
  const double first = state->point[0].of[TANGENTIAL_VELOCITY];
  double error = 0, variation = 0;
  for (int p = 0; p < inner_points(state); p++) {
    const double w = state->point[p].of[TANGENTIAL_VELOCITY];
    error = fmax(error, round_off * fabs(w) + fabs(iteration->change[p].of[TANGENTIAL_VELOCITY]));
    variation = fmax(variation, fabs(w - first));
  }
  return error / variation;
}

double results_round_off(const Iteration *iteration) {
  const double share = iteration_round_off(iteration) / iteration_strength(iteration);
  return is_channel_flow(iteration) ? fmin(share, round_off_along_channel(iteration)) : share;
}

double results_mismatch_at_end(const Iteration *iteration, Side side) {
  const SteadyState *found = &iteration->sweep.found;
  const End *end = &iteration->ends.end[side];
  const Point *inside = &found->point[side == LEFT ? 0 : inner_points(found) - 1];
  const Primitive beyond =
      end->is_outflow ? point_gas(&found->point[end_point(found, side)]) : end->state;
  const Point units = point_units(inside);
  double mismatch = primitive_difference(point_gas(inside), beyond);
  for (int n = STRESS; n <= HEAT_FLUX; n++)
    mismatch = fmax(mismatch, fabs(inside->of[n]) / units.of[n]);
  return mismatch / iteration_strength(iteration);
}
