#include "scheme/channel.h"

#include "scheme/boundary.h"

/* How firmly an end holds the gas beside it: 1 if the molecules that arrive never come back as they
 * were, and alpha / (2 - alpha) at Maxwell's wall. */
static double grip(const Boundary *end) {
  if (!boundary_is_wall(end)) return end->kind != BOUNDARY_PERIODIC;
  return boundary_diffuse_share(end) / (2 - boundary_diffuse_share(end));
}

/* The peak of steady Poiseuille flow: Navier and Stokes' parabola, on top of a slip that grows as
 * -ln(delta) / sqrt(pi) in thin gas. With one end that does not grip, the gap is half a channel. */
static double steady_speed(const Problem *problem, double acceleration, Primitive gas) {
  const double left = grip(&problem->boundary[LEFT]), right = grip(&problem->boundary[RIGHT]);
  if (left + right == 0) return HUGE_VAL;
  const double gap = mesh_length(&problem->mesh), v0 = sqrt(2 * gas.theta);
  const double delta =
      gas.density * gas.theta * gap / (gas_viscosity(&problem->gas, gas.theta) * v0);
  const double width = 2 * fmax(left, right) / (left + right);
  const double slip = 2 / (left + right) * (1 + log1p(1 / delta) / sqrt(M_PI));
  return acceleration * gap / v0 * (0.25 * width * width * delta + slip);
}

/* Friction heats the gas, which thickens it and so slows it. Bisection finds the balance. */
ChannelFlow channel_flow(const Problem *problem, Primitive gas, double duration) {
  const double acceleration = fabs(forcing_force(&problem->forcing, gas.density)) / gas.density;
  if (acceleration == 0) return (ChannelFlow){0, 0};
  const double cold = steady_speed(problem, acceleration, gas);
  if (isinf(cold)) return (ChannelFlow){acceleration * duration, 0};
  const double heat_per_speed_squared = 0.5 / gas_dof(&problem->gas);
  double low = 0, high = fmin(2 * cold, acceleration * duration);
  for (int halving = 0; halving < 60; halving++) {
    const double speed = 0.5 * (low + high);
    Primitive heated = gas;
    heated.theta += heat_per_speed_squared * speed * speed;
    if (steady_speed(problem, acceleration, heated) > speed)
      low = speed;
    else
      high = speed;
  }
  return (ChannelFlow){high, heat_per_speed_squared * high * high};
}

double channel_gradient_strength(const Problem *problem, Primitive gas) {
  const Forcing *forcing = &problem->forcing;
  const double length =
      fmax(mesh_length(&problem->mesh), gas_mean_free_path(&problem->gas, gas.density, gas.theta));
  return length / gas.theta *
         fmax(fabs(forcing->pressure_gradient) / gas.density, fabs(forcing->theta_gradient));
}

/* Thermal creep is about as fast, in thermal speeds, as the temperature changes over a mean free
 * path, or in thin gas over the gap. */
double channel_amplitude(const Problem *problem, Primitive gas, double duration) {
  const double pushed = channel_flow(problem, gas, duration).speed / sqrt(gas.theta);
  const double length =
      fmin(mesh_length(&problem->mesh), gas_mean_free_path(&problem->gas, gas.density, gas.theta));
  const double creep = length * fabs(problem->forcing.theta_gradient) / gas.theta;
  return pushed > 0 && creep > 0 ? fmin(pushed, creep) : pushed + creep;
}

/* The shear stress at a distance d from the middle is the force times d, and a temperature gradient
 * keeps up a heat flux of about the mean free path times its relative size. The weaker counts. */
double channel_breakdown(const Problem *problem, Primitive gas) {
  const Forcing *forcing = &problem->forcing;
  const double distance = fmin(gas_mean_free_path(&problem->gas, gas.density, gas.theta),
                               10 * mesh_step(&problem->mesh));
  const double push = fabs(forcing->acceleration) + fabs(forcing->pressure_gradient) / gas.density;
  const double creep = fabs(forcing->theta_gradient);
  return distance / gas.theta * (push > 0 && creep > 0 ? fmin(push, creep) : push + creep);
}

/* Creep arises in the Knudsen layer, which is about mu sqrt(2 theta) / p thick. Against tabled flow
 * rates, cells of 0.6 of that leave a percent, for any collision model and accommodation. */
double channel_cells_for_creep(const Problem *problem, Primitive gas) {
  if (problem->forcing.theta_gradient == 0 || boundary_resistance(problem) == 0) return 0;
  const double layer = gas_viscosity(&problem->gas, gas.theta) * sqrt(2 / gas.theta) / gas.density;
  return mesh_length(&problem->mesh) / (0.6 * layer);
}

/* In thin gas much of the flow is carried by molecules that collide before they cross the gap. They
 * are slower than the share `slow` of the thermal speed, and the slowest node of a Gauss-Legendre
 * rule falls with the square of the spacing. */
double channel_spacing(const Problem *problem, Primitive gas, double duration) {
  if (!forcing_acts(&problem->forcing) || !problem_needs_half_range(problem)) return HUGE_VAL;
  if (problem->model == MODEL_FLUID) return HUGE_VAL;
  const double collision_time = gas_collision_time(&problem->gas, gas.density, gas.theta);
  const double speed = sqrt(gas.theta), gap = mesh_length(&problem->mesh);
  const double slow = gap / (speed * fmin(collision_time, duration));
  return 0.8 * sqrt(slow) * speed;
}
