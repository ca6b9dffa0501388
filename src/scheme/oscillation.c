#include "scheme/oscillation.h"

double oscillation_radians(const Problem *problem) {
  double wave_number = 0;
  for (const Boundary *end = problem->boundary; end < problem->boundary + SIDES; end++)
    wave_number = fmax(wave_number, end->timetable.omega / sound_speed(&problem->gas, end->state));
  return wave_number * (problem->mesh.right - problem->mesh.left);
}

double oscillation_spacing(const Problem *problem, FreeFlight flight) {
  (void)problem, (void)flight;
  return HUGE_VAL;
}

double oscillation_cells(const Problem *problem, Side side, Primitive gas) {
  (void)problem, (void)side, (void)gas;
  return 0;
}
