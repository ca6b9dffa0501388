#include "physics/gas.h"

#include <math.h>

Gas gas_named(GasName name) {
  /* docs/options.md gives the sources. */
  static const Gas gases[] = {
      [GAS_ARGON] = {208.24, 2.117e-5, 273, 0.81, .internal_dof = 0},
      [GAS_HELIUM] = {2077.3, 1.865e-5, 273, 0.66, .internal_dof = 0},
      [GAS_NEON] = {412.02, 2.975e-5, 273, 0.66, .internal_dof = 0},
      [GAS_HYDROGEN] = {4124.5, 0.845e-5, 273, 0.67, .internal_dof = 2},
      [GAS_NITROGEN] = {296.80, 1.656e-5, 273, 0.74, .internal_dof = 2},
      [GAS_AIR] = {287.05, 1.719e-5, 273, 0.77, .internal_dof = 2},
      [GAS_DIMENSIONLESS] = {1, 1, 1, 0.5, .internal_dof = 0},
  };
  Gas gas = gases[name];
  gas.prandtl = gas_eucken_prandtl(&gas);
  return gas;
}

/* Pr = 4 gamma / (9 gamma - 5) */
double gas_eucken_prandtl(const Gas *gas) { return (gas_dof(gas) + 2) / (gas_dof(gas) + 4.5); }

double gas_viscosity(const Gas *gas, double theta) {
  const double reference = gas->constant * gas->reference_temperature;
  return gas->viscosity * pow(theta / reference, gas->viscosity_exponent);
}

double gas_collision_time(const Gas *gas, double density, double theta) {
  return gas_viscosity(gas, theta) / (density * theta);
}

/* Variable hard spheres: Bird, Molecular Gas Dynamics and the Direct Simulation of Gas Flows
 * (1994), chapter 4. */
double gas_free_path_factor(const Gas *gas) {
  const double omega = gas->viscosity_exponent;
  return 2 * (5 - 2 * omega) * (7 - 2 * omega) / (15 * sqrt(2 * M_PI));
}

double gas_mean_free_path(const Gas *gas, double density, double theta) {
  return gas_free_path_factor(gas) * gas_viscosity(gas, theta) / (density * sqrt(theta));
}
