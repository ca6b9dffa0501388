#include "scheme/steady/state.h"

#include <stdlib.h>
#include <string.h>

Point point_of_gas(Primitive gas) {
  return (Point){{[LOG_DENSITY] = log(gas.density),
                  [MASS_FLUX] = gas.density * gas.velocity,
                  [LOG_THETA] = log(gas.theta),
                  [TANGENTIAL_VELOCITY] = gas.tangential_velocity}};
}

Primitive point_gas(const Point *point) {
  const double density = exp(point->of[LOG_DENSITY]);
  return (Primitive){density, point->of[MASS_FLUX] / density, exp(point->of[LOG_THETA]),
                     point->of[TANGENTIAL_VELOCITY]};
}

Point point_units(const Point *point) {
  const Primitive gas = point_gas(point);
  const double speed = sqrt(gas.theta), pressure = gas.density * gas.theta;
  return (Point){{[LOG_DENSITY] = 1,
                  [MASS_FLUX] = gas.density * speed,
                  [LOG_THETA] = 1,
                  [TANGENTIAL_VELOCITY] = speed,
                  [STRESS] = pressure,
                  [SHEAR_STRESS] = pressure,
                  [HEAT_FLUX] = pressure * speed,
                  [TANGENTIAL_HEAT_FLUX] = pressure * speed,
                  [TANGENTIAL_STRESS] = pressure}};
}

bool steady_state_new(const Mesh *mesh, SteadyState *state) {
  *state = (SteadyState){mesh->cells};
  state->face = malloc(((size_t)mesh->cells + 1) * sizeof *state->face);
  state->point = calloc((size_t)all_points(state), sizeof *state->point);
  if (!state->face || !state->point) return false;
  for (int i = 0; i < mesh->cells; i++) state->face[i] = mesh->left + i * mesh_step(mesh);
  state->face[mesh->cells] = mesh->right;
  return true;
}

void steady_state_release(SteadyState *state) {
  free(state->face);
  free(state->point);
  *state = (SteadyState){0};
}

void steady_state_copy(const SteadyState *from, SteadyState *to) {
  memcpy(to->face, from->face, ((size_t)from->cells + 1) * sizeof *to->face);
  memcpy(to->point, from->point, (size_t)all_points(from) * sizeof *to->point);
}

Point steady_state_in_cell(const SteadyState *state, int cell, double xi) {
  Point value = {0};
  for (int k = 0; k < POINTS; k++) {
    const double share = element_basis(k, xi);
    for (int n = 0; n < UNKNOWNS; n++) value.of[n] += share * state->point[POINTS * cell + k].of[n];
  }
  return value;
}

Primitive steady_state_mean_gas(const SteadyState *state, int first, int cells) {
  Primitive sum = {0};
  for (int p = POINTS * first; p < POINTS * (first + cells); p++) {
    const Primitive gas = point_gas(&state->point[p]);
    const double mass = POINT_WEIGHT[p % POINTS] * gas.density / cells;
    sum.density += mass;
    sum.velocity += mass * gas.velocity;
    sum.theta += mass * gas.theta;
    sum.tangential_velocity += mass * gas.tangential_velocity;
  }
  return (Primitive){sum.density, sum.velocity / sum.density, sum.theta / sum.density,
                     sum.tangential_velocity / sum.density};
}

int steady_state_find_cell(const SteadyState *state, double x) {
  int low = 0, high = state->cells - 1;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (x < state->face[middle + 1])
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

void steady_state_interpolate(const SteadyState *from, SteadyState *to) {
  for (int p = 0; p < inner_points(to); p++) {
    const double x = point_place(to, p);
    const int cell = steady_state_find_cell(from, x);
    const double xi = (x - from->face[cell]) / cell_width(from, cell);
    to->point[p] = steady_state_in_cell(from, cell, xi);
  }
  for (Side side = LEFT; side < SIDES; side++)
    to->point[end_point(to, side)] = from->point[end_point(from, side)];
}

double steady_state_variation(const SteadyState *state) {
  const Point *first = state->point, units = point_units(first);
  double variation = 0;
  for (int p = 1; p < all_points(state); p++)
    for (int n = LOG_DENSITY; n <= TANGENTIAL_VELOCITY; n++)
      variation = fmax(variation, fabs(state->point[p].of[n] - first->of[n]) / units.of[n]);
  return fmin(variation, 1);
}

double point_rarefaction(const Gas *gas, const Point *point) {
  const double log_reference = log(gas->constant * gas->reference_temperature);
  const double log_theta = point->of[LOG_THETA];
  return M_SQRT1_2 / gas->viscosity *
         exp(point->of[LOG_DENSITY] + 0.5 * log_theta -
             gas->viscosity_exponent * (log_theta - log_reference));
}

double steady_state_rarefaction(const Gas *gas, const SteadyState *state) {
  double sum = 0;
  for (int p = 0; p < inner_points(state); p++)
    sum += point_length(state, p) * point_rarefaction(gas, &state->point[p]);
  return sum;
}
