/* The state of the gas at one point. physics/flow.h holds the same for a vector of cells. */
#ifndef MMPAR_PHYSICS_STATE_H
#define MMPAR_PHYSICS_STATE_H

#include "physics/gas.h"

#include <math.h>

/* The conserved quantities. TANGENTIAL, the momentum along the walls, comes last because most
 * runs leave it out. */
enum { MASS, MOMENTUM, ENERGY, TANGENTIAL, QUANTITIES };

typedef struct {
  double density, velocity, theta, tangential_velocity;
} Primitive;

typedef struct {
  double of[QUANTITIES];
} Conserved;

static inline Conserved conserved_of(const Gas *gas, Primitive s) {
  const double speed_squared =
      s.velocity * s.velocity + s.tangential_velocity * s.tangential_velocity;
  return (Conserved){{s.density, s.density * s.velocity,
                      0.5 * s.density * (speed_squared + gas_dof(gas) * s.theta),
                      s.density * s.tangential_velocity}};
}

static inline Primitive primitive_of(const Gas *gas, Conserved q) {
  const double volume = 1 / q.of[MASS];
  const double u = q.of[MOMENTUM] * volume, w = q.of[TANGENTIAL] * volume;
  return (Primitive){q.of[MASS], u, (2 * q.of[ENERGY] * volume - u * u - w * w) / gas_dof(gas), w};
}

static inline double sound_speed(const Gas *gas, Primitive s) {
  return sqrt(gas_gamma(gas) * s.theta);
}

static inline double relative_speed(Primitive a, Primitive b) {
  return hypot(a.velocity - b.velocity, a.tangential_velocity - b.tangential_velocity);
}

/* The largest relative difference in density, temperature or velocity; the same for any observer.
 */
static inline double primitive_difference(Primitive a, Primitive b) {
  return fmax(fmax(fabs(log(a.density / b.density)), fabs(log(a.theta / b.theta))),
              relative_speed(a, b) / sqrt(fmin(a.theta, b.theta)));
}

#endif
