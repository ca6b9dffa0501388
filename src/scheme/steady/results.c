#include "scheme/steady/results.h"

/* A closed gap has its mass to within the tolerance. This factor makes that exact. */
static double mass_correction(const Iteration *iteration) {
  return iteration->ends.kind == STEADY_CLOSED ? exp(iteration->constraint.gap) : 1;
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
  Primitive s = steady_state_mean_gas(found, i, 1);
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
  iteration->kernels.equilibrium(sweep, steady_state_mean_gas(&sweep->found, cell, 1), g);
  for (ptrdiff_t r = 0; r < sweep->rows; r++) {
    g[r] = -g[r];
    for (int k = 0; k < POINTS; k++)
      g[r] += POINT_WEIGHT[k] * sweep_f(sweep, POINTS * cell + k)[r * sweep->lanes];
  }
}

/* In dense gas the loads are 1/delta of the one-way fluxes, so the last error of f still shows. */
Conserved results_end_flux(const Iteration *iteration, Side side) {
  Conserved flux = sweep_end_flux(&iteration->sweep, side);
  for (int k = 0; k < QUANTITIES; k++) flux.of[k] += iteration->synthetic.flux_error[side].of[k];
  return flux;
}

WallLoad results_wall_load(const Iteration *iteration, Side side) {
  const Boundary *wall = &iteration->problem.boundary[side];
  const Conserved flux = results_end_flux(iteration, side);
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
