/* A calorically perfect gas whose viscosity follows a power law. Units are SI.
 * Throughout mmpar, theta = R T is the temperature in units of speed squared. */
#ifndef MMPAR_PHYSICS_GAS_H
#define MMPAR_PHYSICS_GAS_H

typedef enum {
  GAS_ARGON,
  GAS_HELIUM,
  GAS_NEON,
  GAS_HYDROGEN,
  GAS_NITROGEN,
  GAS_AIR,
  GAS_DIMENSIONLESS
} GasName;

typedef enum { COLLISION_BGK, COLLISION_SHAKHOV, COLLISION_ES_BGK, COLLISION_BOLTZMANN } Collision;

typedef struct {
  double constant;              /* R */
  double viscosity;             /* mu at the reference temperature */
  double reference_temperature; /* mu = viscosity (T / reference_temperature)^omega */
  double viscosity_exponent;    /* omega */
  double prandtl;               /* of the collision model in use: 1 for BGK */
  int internal_dof;             /* degrees of freedom beside the three of translation */
} Gas;

/* The constants of a named gas, with its physical Prandtl number. */
Gas gas_named(GasName name);

/* Eucken's estimate of the Prandtl number: 2/3 for a monatomic gas. */
double gas_eucken_prandtl(const Gas *gas);

static inline double gas_dof(const Gas *gas) { return 3.0 + gas->internal_dof; }

static inline double gas_gamma(const Gas *gas) { return 1 + 2 / gas_dof(gas); }

/* Fourier's law is q = -(this) mu dtheta/dx. */
static inline double gas_conductivity_factor(const Gas *gas) {
  return 0.5 * (gas_dof(gas) + 2) / gas->prandtl;
}

/* The normal stress, with the bulk viscosity, is -(this) mu du/dx. */
static inline double gas_normal_stress_factor(const Gas *gas) { return 2 - 2 / gas_dof(gas); }

/* The faster of the diffusion of momentum and of heat at constant volume, over mu / rho. */
static inline double gas_diffusivity_factor(const Gas *gas) {
  const double heat = gas_gamma(gas) / gas->prandtl, momentum = gas_normal_stress_factor(gas);
  return heat > momentum ? heat : momentum;
}

double gas_viscosity(const Gas *gas, double theta);

/* tau = mu / p, the time in which stress decays. */
double gas_collision_time(const Gas *gas, double density, double theta);

/* The mean free path of variable hard spheres that have the gas's viscosity. */
double gas_mean_free_path(const Gas *gas, double density, double theta);

/* That mean free path divided by tau sqrt(theta). */
double gas_free_path_factor(const Gas *gas);

#endif
