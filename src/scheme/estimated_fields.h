/* The fields whose numerical error -tolerance estimates in each cell. */
#ifndef MMPAR_SCHEME_ESTIMATED_FIELDS_H
#define MMPAR_SCHEME_ESTIMATED_FIELDS_H

#include "scheme/description.h"

enum { ESTIMATED_DENSITY, ESTIMATED_TEMPERATURE, ESTIMATED_FIELDS = 8 };

static const struct {
  OutputField field;
  const char *error_name;
} estimated_fields[ESTIMATED_FIELDS] = {
    [ESTIMATED_DENSITY] = {OUTPUT_DENSITY, "density_error"},
    [ESTIMATED_TEMPERATURE] = {OUTPUT_TEMPERATURE, "temperature_error"},
    {OUTPUT_VELOCITY, "velocity_error"},
    {OUTPUT_PRESSURE, "pressure_error"},
    {OUTPUT_STRESS, "stress_error"},
    {OUTPUT_HEAT_FLUX, "heat_flux_error"},
    {OUTPUT_TANGENTIAL_VELOCITY, "tangential_velocity_error"},
    {OUTPUT_SHEAR_STRESS, "shear_stress_error"}};

#endif
