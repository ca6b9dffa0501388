#include "scheme/oscillation.h"

#include "scheme/boundary.h"

double oscillation_radians(const Problem *problem) {
  double wave_number = 0;
  for (const Boundary *end = problem->boundary; end < problem->boundary + SIDES; end++)
    wave_number = fmax(wave_number, end->timetable.omega / sound_speed(&problem->gas, end->state));
  return wave_number * mesh_length(&problem->mesh);
}

/* Molecules that have flown for a time t with neighbouring velocities left the end at phases that
 * differ by omega t dv / v. Those that take over five crossing times are too few to matter. */
double oscillation_spacing(const Problem *problem, FreeFlight flight, double duration) {
  const double crossing = mesh_length(&problem->mesh) / flight.thermal_speed;
  const double radians =
      oscillation_omega(problem) * fmin(fmin(flight.collision_time, duration), 5 * crossing);
  return radians > 0 && problem->model != MODEL_FLUID ? 0.5 * flight.thermal_speed / radians
                                                      : HUGE_VAL;
}

/* A wave of the number k ends up with an error of c (k L) (k dx)^2. */
static double cells_for_wave(const Problem *problem, double wave_number) {
  const double radians = wave_number * mesh_length(&problem->mesh);
  const double c = problem->model == MODEL_FLUID ? 0.03 : 0.005;
  return radians * sqrt(c * fmax(radians, 10) / 0.01);
}

/* Sound carries a change of pressure, and a stream one of entropy or of tangential velocity. */
static double cells_for_waves(const Problem *problem, Side side, Primitive gas, double layer) {
  const Boundary *end = &problem->boundary[side];
  const Primitive amplitude = end->timetable.amplitude;
  const double omega = end->timetable.omega;
  const bool changes_entropy = amplitude.density != 0 || amplitude.theta != 0;
  if (!changes_entropy && amplitude.velocity == 0) return 0;
  const double stream = side == LEFT ? end->state.velocity : -end->state.velocity;
  const double sound = sound_speed(&problem->gas, gas);
  const bool is_carried = changes_entropy && stream > omega * layer;
  return cells_for_wave(problem, omega / (is_carried ? fmin(stream, sound) : sound));
}

/* Shear and heat reach sqrt(2 mu / (rho omega)) from a wall in dense gas, which is Stokes' layer,
 * and in thin gas as far as a molecule flies in a radian. */
double oscillation_cells(const Problem *problem, Primitive gas) {
  const double omega = oscillation_omega(problem);
  if (omega == 0) return 0;
  const double layer = sqrt(2 * gas_viscosity(&problem->gas, gas.theta) / (gas.density * omega));
  const double widest = fmin(0.25 * layer, 0.5 * sqrt(gas.theta) / omega);
  double cells = 0;
  for (Side side = LEFT; side < SIDES; side++) {
    cells = fmax(cells, cells_for_waves(problem, side, gas, layer));
    if (boundary_accommodates(&problem->boundary[side]))
      cells = fmax(cells, mesh_length(&problem->mesh) / widest);
  }
  return cells;
}
