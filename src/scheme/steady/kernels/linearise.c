#include "scheme/steady/kernels/linearise.h"

enum { FIRST_EPSILON_MODE = 4, FIRST_ETA_MODE = 6 };

/* The sums of xi^n times a node's content, up to the powers that the modes' fluxes need. */
enum { MASS_POWERS = 8, OTHER_POWERS = 6 };
typedef struct {
  vec mass[MASS_POWERS], epsilon[OTHER_POWERS], eta[OTHER_POWERS];
} PowerSums;

/* The modes multiply the local Maxwellian, mixed with this share of f. With f alone, a few hot
 * molecules in cold gas would outweigh it in every high moment, and the iteration would diverge
 * beside a cold wall and ahead of a strong shock. With none, beams have no mode of their own. */
static const double SHARE_OF_F = 0.1;

/* Over the molecules that fly towards `side`. Where f is negative, as in the tails of Shakhov's
 * model, its size is taken, which keeps the equations well posed. */
static PowerSums sum_powers(const Sweep *sweep, const vec *f, Flow s, Side side) {
  const VelocityGrid *grid = &sweep->problem->grid;
  const vec scale = 1 / vsqrt(s.theta);
  const vec peak = (1 - SHARE_OF_F) / sqrt(2 * M_PI) * s.density * scale;
  const vec mean_epsilon = 0.5 * (gas_dof(&sweep->problem->gas) - 1) * s.theta;
  PowerSums sum = {0};
  for (int j = 0; j < grid->nodes; j++) {
    if ((grid->v[j] < 0) != (side == LEFT)) continue;
    const NodeContent node = node_content(sweep, f + j, s.tangential_velocity);
    const vec xi = (grid->v[j] - s.velocity) * scale;
    const vec maxwellian = grid->weight[j] * peak * vexp(vmax(-0.5 * xi * xi, -200));
    const vec mass = mul_add(SHARE_OF_F, vabs(node.mass), maxwellian);
    const vec epsilon = mul_add(SHARE_OF_F, vabs(node.epsilon), maxwellian * mean_epsilon);
    const vec eta = SHARE_OF_F * node.eta;
    vec power = splat(1);
    for (int n = 0; n < MASS_POWERS; n++) {
      sum.mass[n] = mul_add(power, mass, sum.mass[n]);
      if (n < OTHER_POWERS) {
        sum.epsilon[n] = mul_add(power, epsilon, sum.epsilon[n]);
        sum.eta[n] = mul_add(power, eta, sum.eta[n]);
      }
      power *= xi;
    }
  }
  return sum;
}

/* The moments of a mode times (a + b xi). */
static CentralMoments mode_moments(const PowerSums *sum, int mode, vec speed, vec a, vec b) {
  CentralMoments result = {0};
  for (int n = 0; n < 4; n++, a *= speed, b *= speed) {
    if (mode < FIRST_EPSILON_MODE) {
      const int m = mode + n;
      result.mass[n] = a * sum->mass[m] + b * sum->mass[m + 1];
      if (n >= 2) continue;
      result.epsilon[n] = a * sum->epsilon[m] + b * sum->epsilon[m + 1];
      result.eta[n] = a * sum->eta[m] + b * sum->eta[m + 1];
    } else if (n < 2 && mode < FIRST_ETA_MODE) {
      const int m = mode - FIRST_EPSILON_MODE + n;
      result.epsilon[n] = a * sum->epsilon[m] + b * sum->epsilon[m + 1];
    } else if (n < 2) {
      const int m = mode - FIRST_ETA_MODE + n;
      result.eta[n] = speed * (a * sum->mass[m] + b * sum->mass[m + 1]);
    }
  }
  return result;
}

/* In every model, collisions take stress away at k = p / mu, and heat flux at Pr k. The third
 * moment <c^3> is given the latter rate too. So the four fluxes lose
 *   MOMENTUM_FLUX    k stress
 *   TANGENTIAL_FLUX  k P_xy
 *   ENERGY_FLUX      k (Pr q + u stress + w P_xy)
 *   THIRD_MOMENT     k (Pr <c^3> + 3 u stress).
 * This is the change of those, and of the unknowns, when f changes by `df`. */
static void differentiate(const Problem *problem, const Points *points, vec k, vec third,
                          const CentralMoments *df, RawMoments *loss, RawMoments *change) {
  const Gas *gas = &problem->gas;
  const Flow s = points->flow;
  const Deviation d = points->deviation;
  const vec u = s.velocity, w = s.tangential_velocity, p = s.density * s.theta;
  const vec volume = 1 / s.density, du = df->mass[1] * volume, dw = df->eta[0] * volume;
  const vec dp = (df->mass[2] + 2 * df->epsilon[0]) * (1 / gas_dof(gas));
  const vec dlog_density = df->mass[0] * volume, dlog_theta = dp / p - dlog_density;
  const vec dstress = df->mass[2] - dp, dthird = df->mass[3] - 3 * (p + d.stress) * du;
  const vec dq = 0.5 * df->mass[3] + df->epsilon[1] -
                 du * ((0.5 * gas_dof(gas) + 1) * p + d.stress) - dw * d.shear_stress;
  *change = (RawMoments){{[LOG_DENSITY] = dlog_density,
                          [MASS_FLUX] = df->mass[1] + u * df->mass[0],
                          [LOG_THETA] = dlog_theta,
                          [TANGENTIAL_VELOCITY] = dw,
                          [STRESS] = dstress,
                          [SHEAR_STRESS] = df->eta[1],
                          [HEAT_FLUX] = dq}};

  const vec dlog_k = dlog_density + (1 - gas->viscosity_exponent) * dlog_theta;
  const vec normal = k * (dstress + dlog_k * d.stress);
  const vec shear = k * (df->eta[1] + dlog_k * d.shear_stress);
  const Forcing *forcing = &problem->forcing;
  *loss = (RawMoments){
      {[ENERGY] =
           forcing->pressure_gradient * dw - forcing->acceleration * (df->eta[0] + w * df->mass[0]),
       [TANGENTIAL] = -forcing->acceleration * df->mass[0],
       [MOMENTUM_FLUX] = normal,
       [TANGENTIAL_FLUX] = shear,
       [ENERGY_FLUX] =
           u * normal + w * shear +
           k * (gas->prandtl * (dq + dlog_k * d.heat_flux) + du * d.stress + dw * d.shear_stress),
       [THIRD_MOMENT] =
           3 * u * normal + k * (gas->prandtl * (dthird + dlog_k * third) + 3 * du * d.stress)}};
}

void linearise(const Sweep *sweep, int block, int k, Linearisation *result) {
  const Points points = points_load(sweep, &sweep->found, block, k);
  const Flow s = points.flow;
  const vec speed = vsqrt(s.theta), *f = set_at(sweep, sweep->f, block, k);
  PowerSums whole = {0};
  for (Side side = LEFT; side < SIDES; side++) {
    const PowerSums half = sum_powers(sweep, f, s, side);
    const double sign = side == LEFT ? -1 : 1;
    for (int mode = 0; mode < MOMENTS; mode++) {
      const CentralMoments flux = mode_moments(&half, mode, speed, sign * s.velocity, sign * speed);
      result->flux[side][mode] = raw_moments(&flux, s.velocity, s.tangential_velocity);
    }
    for (int n = 0; n < MASS_POWERS; n++) whole.mass[n] += half.mass[n];
    for (int n = 0; n < OTHER_POWERS; n++) {
      whole.epsilon[n] += half.epsilon[n];
      whole.eta[n] += half.eta[n];
    }
  }
  const vec frequency = collision_frequency(&sweep->problem->gas, s);
  const vec third = whole.mass[3] * s.theta * speed;
  for (int mode = 0; mode < MOMENTS; mode++) {
    const CentralMoments df = mode_moments(&whole, mode, speed, splat(1), splat(0));
    differentiate(sweep->problem, &points, frequency, third, &df, &result->loss[mode],
                  &result->change[mode]);
  }
}
