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

/* A run carries these up to the first that is absent. */
static const Distribution reduced_distributions[DISTRIBUTIONS] = {
    [DISTRIBUTION_F] = {"g_F", "kg s/m^4", .mass = 1},
    [DISTRIBUTION_G] = {"g_G", "J s/m^4", .other_energy = 1},
    [DISTRIBUTION_H] = {"g_H", "kg/m^3", .tangential_momentum = 1, WITH_TANGENTIAL_FLOW},
    [DISTRIBUTION_P] = {"g_P", "J s/m^4", .presence = WITH_TANGENTIAL_HEAT_FLUX},
    [DISTRIBUTION_Q] = {"g_Q", "J/m^3", .presence = WITH_TANGENTIAL_HEAT_FLUX},
};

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
           (problem->collision == COLLISION_SHAKHOV || forcing_acts(&problem->forcing));
  default:
    return true;
  }
}

bool output_is_known(const Problem *problem, OutputField field) {
  return !problem->tangential || is_present(problem, output_table[field].presence);
}

Distributions problem_distributions(const Problem *problem) {
  int count = 0;
  while (count < DISTRIBUTIONS && is_present(problem, reduced_distributions[count].presence))
    count++;
  return (Distributions){count, reduced_distributions};
}

int problem_rows(const Problem *problem) {
  return problem->model == MODEL_FLUID ? 0
                                       : problem_distributions(problem).count * problem->grid.nodes;
}
