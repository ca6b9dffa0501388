/* The value of every option, in the user's units. input/option_table.c describes each. */
#ifndef MMPAR_INPUT_SETTINGS_H
#define MMPAR_INPUT_SETTINGS_H

#include "input/option_list.h"
#include "scheme/problem.h"

#include <stdio.h>

enum { LIST_MAX_LENGTH = 100000, PROBES_MAX = 100 };

/* What it means that an option has another value at a restart. */
typedef enum {
  ROLE_STEERS,  /* nothing: it is not part of the case */
  ROLE_ENDS,    /* the run ends or writes at other times */
  ROLE_AFFECTS, /* the flow goes on differently */
  ROLE_INITIAL, /* it is another run, unless the initial state comes out the same */
  ROLE_FIXED    /* it is another run */
} Role;

/* Every setting has this type, whatever its option takes. */
typedef struct {
  bool given;     /* by the user, or inherited */
  bool inherited; /* from a checkpoint */
  bool known;     /* given, or filled with a default */
  double number;  /* a number, the first of a list, 0 or 1 for a switch, or the index of a choice */
  double *list;
  int length;
  char *path;
  Option source; /* if given; points into the option list */
} Setting;

typedef struct {
  Setting boundary, density, velocity, temperature, wall_velocity, accommodation;
  Setting times, frequency, phase;
  Setting density_amplitude, velocity_amplitude, temperature_amplitude, wall_velocity_amplitude;
} EndSettings;

typedef struct {
  Setting options_file, help, version, dry_run;
  Setting collision, collision_order;
  Setting model, fluid, scheme, scheme_order, scheme_positivity, scheme_variant;
  Setting criterion, criterion_thresholds, criterion_scale;
  Setting criterion_convection, criterion_zones, criterion_buffer;
  Setting gas, gas_constant, gas_viscosity, gas_reference_temperature, gas_viscosity_exponent;
  Setting gas_prandtl, gas_internal_dof;
  Setting mesh_range, mesh_cells, velocity_range, velocity_nodes;
  Setting initial_breaks, initial_density, initial_velocity, initial_temperature;
  Setting initial_tangential_velocity, initial_file, shock_mach;
  EndSettings end[SIDES];
  Setting tangential_acceleration, tangential_pressure_gradient, tangential_temperature_gradient;
  Setting time_final, time_cfl, time_max_steps, steady_tolerance, steady, steady_max_iterations;
  Setting tolerance, tolerance_max_cells;
  Setting output, output_times, output_interval, output_distribution, output_probes;
  Setting balance, kernels, tile_kib, checkpoint_steps, checkpoint_seconds, walltime, restart;
} Settings;

/* Checks each option by itself, and fills in the fixed defaults. `inherited` options stand in for
 * those that the user leaves out. Passes over PETSc's own. Both lists must outlive `settings`,
 * which needs settings_release even after a failure. */
bool settings_read(const OptionList *options, const OptionList *inherited, Settings *settings,
                   Status *status);

/* Refuses the user's options that do not apply to the run, and drops such inherited ones. */
bool settings_check_conditions(Settings *settings, Status *status);

/* Both of these, with nothing inherited. */
bool settings_parse(const OptionList *options, Settings *settings, Status *status);

/* Whether the user gives any option of this role. */
bool settings_give(const Settings *settings, Role role);

/* Unsets all options of this role. */
void settings_forget(Settings *settings, Role role);

void settings_release(Settings *settings);

static inline bool setting_is_on(const Setting *setting) { return setting->number != 0; }

/* Whether -restart is auto, in any letter case, rather than a path or unset. */
bool settings_restart_is_auto(const Settings *settings);

/* Whether a setting that takes a choice has the one called `word`. */
bool setting_is_choice(const Settings *settings, const Setting *setting, const char *word);

/* Give a setting that the user left out its value. */
void setting_default(Setting *setting, double number);
bool setting_default_list(Setting *setting, const double *list, int length, Status *status);

/* Records "-name value (place): <reason>" as bad input, and returns false. */
bool setting_refuse(const Settings *settings, const Setting *setting, Status *status,
                    const char *reason, ...) __attribute__((format(printf, 4, 5)));

/* As an options file, every known setting that applies to the run and bears on its result. Returns
 * a new string, or NULL if memory runs out. */
char *settings_text(const Settings *settings);

#endif
