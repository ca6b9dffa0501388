#include "scheme/description.h"

#include "physics/distributions.h"

const FieldEntry field_table[FIELDS] = {
    [FIELD_STATE + MASS] = {"mass", "kg/m^3", EVEN},
    [FIELD_STATE + MOMENTUM] = {"momentum", "kg/(m^2 s)", ODD},
    [FIELD_STATE + ENERGY] = {"energy", "J/m^3", EVEN},
    [FIELD_STATE + TANGENTIAL] = {"tangential_momentum", "kg/(m^2 s)", EVEN, WITH_TANGENTIAL_FLOW},
    [FIELD_G_FLUX + MASS] = {"g_mass_flux", "kg/(m^2 s)", ODD},
    [FIELD_G_FLUX + MOMENTUM] = {"g_momentum_flux", "Pa", EVEN},
    [FIELD_G_FLUX + ENERGY] = {"g_energy_flux", "W/m^2", ODD},
    [FIELD_G_FLUX + TANGENTIAL] = {"g_tangential_flux", "Pa", ODD, WITH_TANGENTIAL_FLOW},
    [FIELD_H] = {"h", "1", EVEN},
    [FIELD_BREAKDOWN] = {"breakdown", "1", EVEN},
    [FIELD_FLUX + MASS] = {"mass_flux", "kg/(m^2 s)", ODD},
    [FIELD_FLUX + MOMENTUM] = {"momentum_flux", "Pa", EVEN},
    [FIELD_FLUX + ENERGY] = {"energy_flux", "W/m^2", ODD},
    [FIELD_FLUX + TANGENTIAL] = {"tangential_flux", "Pa", ODD, WITH_TANGENTIAL_FLOW},
};

/* Boltzmann's operator adds the moments of v_y^y v_z^z, in the order of physics/boltzmann. They
 * hold none of the conserved quantities. */
#define MOMENT(y, z)                                                                               \
  { "g_y" #y "_z" #z, "kg s/m^4 (m/s)^(" #y "+" #z ")" }

/* clang-format off */
/* A run carries these up to the first that is absent, or as many as Boltzmann's operator has. */
static const Distribution reduced_distributions[BOLTZMANN_DISTRIBUTIONS_MAX] = {
    [DISTRIBUTION_F] = {"g_F", "kg s/m^4", .mass = 1},
    [DISTRIBUTION_G] = {"g_G", "J s/m^4", .other_energy = 1},
    [DISTRIBUTION_H] = {"g_H", "kg/m^3", .tangential_momentum = 1, WITH_TANGENTIAL_FLOW},
    [DISTRIBUTION_P] = {"g_P", "J s/m^4", .presence = WITH_TANGENTIAL_HEAT_FLUX},
    [DISTRIBUTION_Q] = {"g_Q", "J/m^3", .presence = WITH_TANGENTIAL_HEAT_FLUX},
    MOMENT(3, 0),
    MOMENT(4, 0), MOMENT(2, 2), MOMENT(0, 4),
    MOMENT(5, 0), MOMENT(3, 2), MOMENT(1, 4),
    MOMENT(6, 0), MOMENT(4, 2), MOMENT(2, 4), MOMENT(0, 6),
    MOMENT(7, 0), MOMENT(5, 2), MOMENT(3, 4), MOMENT(1, 6),
    MOMENT(8, 0), MOMENT(6, 2), MOMENT(4, 4), MOMENT(2, 6), MOMENT(0, 8),
    MOMENT(9, 0), MOMENT(7, 2), MOMENT(5, 4), MOMENT(3, 6), MOMENT(1, 8),
    MOMENT(10, 0), MOMENT(8, 2), MOMENT(6, 4), MOMENT(4, 6), MOMENT(2, 8), MOMENT(0, 10),
    MOMENT(11, 0), MOMENT(9, 2), MOMENT(7, 4), MOMENT(5, 6), MOMENT(3, 8), MOMENT(1, 10),
    MOMENT(12, 0), MOMENT(10, 2), MOMENT(8, 4), MOMENT(6, 6), MOMENT(4, 8), MOMENT(2, 10),
    MOMENT(0, 12),
    MOMENT(13, 0), MOMENT(11, 2), MOMENT(9, 4), MOMENT(7, 6), MOMENT(5, 8), MOMENT(3, 10),
    MOMENT(1, 12),
    MOMENT(14, 0), MOMENT(12, 2), MOMENT(10, 4), MOMENT(8, 6), MOMENT(6, 8), MOMENT(4, 10),
    MOMENT(2, 12), MOMENT(0, 14),
    MOMENT(15, 0), MOMENT(13, 2), MOMENT(11, 4), MOMENT(9, 6), MOMENT(7, 8), MOMENT(5, 10),
    MOMENT(3, 12), MOMENT(1, 14),
    MOMENT(16, 0), MOMENT(14, 2), MOMENT(12, 4), MOMENT(10, 6), MOMENT(8, 8), MOMENT(6, 10),
    MOMENT(4, 12), MOMENT(2, 14), MOMENT(0, 16),
};

/* Those of Boltzmann's operator without tangential flow. */
static const Distribution axisymmetric_distributions[BOLTZMANN_ORDER_MAX / 2 + 1] = {
    [DISTRIBUTION_F] = {"g_F", "kg s/m^4", .mass = 1},
    [DISTRIBUTION_G] = {"g_G", "J s/m^4", .other_energy = 1},
    MOMENT(0, 4), MOMENT(0, 6), MOMENT(0, 8), MOMENT(0, 10), MOMENT(0, 12), MOMENT(0, 14),
    MOMENT(0, 16), MOMENT(0, 18), MOMENT(0, 20), MOMENT(0, 22), MOMENT(0, 24),
};
/* clang-format on */

const OutputEntry output_table[OUTPUTS] = {
    [OUTPUT_X] = {"x", "m"},
    [OUTPUT_DENSITY] = {"density", "kg/m^3"},
    [OUTPUT_VELOCITY] = {"velocity", "m/s"},
    [OUTPUT_TEMPERATURE] = {"temperature", "K"},
    [OUTPUT_PRESSURE] = {"pressure", "Pa"},
    [OUTPUT_STRESS] = {"stress", "Pa"},
    [OUTPUT_HEAT_FLUX] = {"heat_flux", "W/m^2"},
    [OUTPUT_H] = {"h", "1"},
    [OUTPUT_KNUDSEN] = {"knudsen", "1"},
    [OUTPUT_BREAKDOWN] = {"breakdown", "1"},
    [OUTPUT_RANK] = {"rank", "1"},
    [OUTPUT_TANGENTIAL_VELOCITY] = {"tangential_velocity", "m/s", WITH_TANGENTIAL_FLOW},
    [OUTPUT_SHEAR_STRESS] = {"shear_stress", "Pa", WITH_TANGENTIAL_FLOW},
    [OUTPUT_TANGENTIAL_HEAT_FLUX] = {"tangential_heat_flux", "W/m^2", WITH_TANGENTIAL_HEAT_FLUX},
};

bool is_present(const Problem *problem, Presence presence) {
  switch (presence) {
  case WITH_TANGENTIAL_FLOW:
    return problem->tangential;
  case WITH_TANGENTIAL_HEAT_FLUX: /* Shakhov's target depends on it, and a channel reports it */
    return problem->tangential && problem->model != MODEL_FLUID &&
           (problem->collision == COLLISION_SHAKHOV || problem->collision == COLLISION_BOLTZMANN ||
            forcing_acts(&problem->forcing));
  default:
    return true;
  }
}

bool output_is_known(const Problem *problem, OutputField field) {
  return !problem->tangential || is_present(problem, output_table[field].presence);
}

Distributions problem_distributions(const Problem *problem) {
  if (problem->collision == COLLISION_BOLTZMANN && problem->boltzmann.order > 0 &&
      problem->model != MODEL_FLUID)
    return (Distributions){problem->boltzmann.distributions, problem->tangential
                                                                 ? reduced_distributions
                                                                 : axisymmetric_distributions};
  int count = 0;
  while (count < DISTRIBUTIONS && is_present(problem, reduced_distributions[count].presence))
    count++;
  return (Distributions){count, reduced_distributions};
}

int problem_rows(const Problem *problem) {
  return problem->model == MODEL_FLUID ? 0
                                       : problem_distributions(problem).count * problem->grid.nodes;
}
