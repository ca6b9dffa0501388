#include "input/option_table.h"

#include "scheme/slab.h"

static bool is_hybrid(const Settings *s) { return s->model.number == MODEL_HYBRID; }
static bool has_g(const Settings *s) { return s->model.number != MODEL_FLUID; }
static bool has_fluid(const Settings *s) { return s->model.number != MODEL_KINETIC; }
static bool is_published(const Settings *s) { return s->scheme.number != SCHEME_HIGH_ORDER; }
static bool is_high_order(const Settings *s) { return !is_published(s); }
static bool is_published_hybrid(const Settings *s) { return is_published(s) && is_hybrid(s); }
static bool is_split(const Settings *s) { return s->scheme.number == SCHEME_SPLIT; }
static bool is_prescribed(const Settings *s) {
  return is_hybrid(s) && s->criterion.number == CRITERION_PRESCRIBED;
}
static bool is_adaptive(const Settings *s) { return is_hybrid(s) && !is_prescribed(s); }
static bool is_departure(const Settings *s) {
  return is_hybrid(s) && s->criterion.number == CRITERION_DEPARTURE;
}
static bool uses_fluid_beta(const Settings *s) {
  return is_published_hybrid(s) && criterion_reads_g((CriterionName)s->criterion.number);
}
static bool is_boltzmann(const Settings *s) { return s->collision.number == COLLISION_BOLTZMANN; }
static bool has_prandtl(const Settings *s) {
  return s->collision.number != COLLISION_BGK && !is_boltzmann(s);
}
static bool has_no_file(const Settings *s) { return !s->initial_file.given; }
static bool has_no_shock(const Settings *s) { return !s->shock_mach.given; }
static bool has_regions(const Settings *s) { return has_no_file(s) && has_no_shock(s); }
static bool may_slide(const Settings *s) { return has_regions(s) && is_high_order(s); }

static bool is_inflow(const Settings *s, Side side) {
  return has_no_shock(s) && s->end[side].boundary.number == BOUNDARY_INFLOW;
}
static bool evaporates(const Settings *s, Side side) {
  return s->end[side].boundary.number == BOUNDARY_EVAPORATING;
}
static bool is_diffuse(const Settings *s, Side side) {
  return s->end[side].boundary.number == BOUNDARY_DIFFUSE || evaporates(s, side);
}

static bool is_steady(const Settings *s) { return setting_is_on(&s->steady); }

static bool has_tolerance(const Settings *s) { return s->tolerance.given; }

static const Condition TOLERANCE = {"-tolerance", has_tolerance};
static const Condition STEADY = {"-steady", is_steady};
static const Condition HYBRID = {"-model hybrid", is_hybrid};
static const Condition HAS_G = {"-model hybrid or kinetic", has_g};
static const Condition HAS_FLUID = {"-model hybrid or fluid", has_fluid};
static const Condition DEPARTURE = {"-model hybrid and -criterion departure", is_departure};
static const Condition PUBLISHED = {"-scheme split or unsplit", is_published};
static const Condition SPLIT = {"-scheme split", is_split};
static const Condition PUBLISHED_HYBRID = {"-model hybrid and -scheme split or unsplit",
                                           is_published_hybrid};
static const Condition PRESCRIBED = {"-model hybrid and -criterion prescribed", is_prescribed};
static const Condition ADAPTIVE = {"-model hybrid and a criterion other than prescribed",
                                   is_adaptive};
static const Condition FLUID_BETA = {
    "-scheme split or unsplit and -criterion heat_flux, mass, momentum or energy", uses_fluid_beta};
static const Condition BOLTZMANN = {"-collision boltzmann", is_boltzmann};
static const Condition PRANDTL = {"-collision shakhov or es_bgk", has_prandtl};
static const Condition NO_FILE = {"no -initial_file", has_no_file};
static const Condition NO_SHOCK = {"no -shock_mach", has_no_shock};
static const Condition REGIONS = {"neither -initial_file nor -shock_mach", has_regions};
static const Condition SLIDING = {"-scheme high_order, and neither -initial_file nor -shock_mach",
                                  may_slide};

#define END_CONDITIONS(side, SIDE)                                                                 \
  static bool side##_is_inflow(const Settings *s) { return is_inflow(s, SIDE); }                   \
  static bool side##_is_diffuse(const Settings *s) { return is_diffuse(s, SIDE); }                 \
  static bool side##_emits(const Settings *s) {                                                    \
    return is_inflow(s, SIDE) || is_diffuse(s, SIDE);                                              \
  }                                                                                                \
  static bool side##_has_density(const Settings *s) {                                              \
    return is_inflow(s, SIDE) || evaporates(s, SIDE);                                              \
  }                                                                                                \
  static const Condition SIDE##_HAS_DENSITY = {"-" #side "_boundary inflow or evaporating",        \
                                               side##_has_density};                                \
  static const Condition SIDE##_INFLOW = {"-" #side "_boundary inflow", side##_is_inflow};         \
  static const Condition SIDE##_DIFFUSE = {"-" #side "_boundary diffuse or evaporating",           \
                                           side##_is_diffuse};                                     \
  static const Condition SIDE##_EMITS = {"-" #side "_boundary inflow, diffuse or evaporating",     \
                                         side##_emits};
END_CONDITIONS(left, LEFT)
END_CONDITIONS(right, RIGHT)

/* clang-format off */
/* Within these bounds, no product that the schemes form overflows. */
#define ANY {-1e30, 1e30}
#define POSITIVE {1e-30, 1e30}
#define NOT_NEGATIVE {0, 1e30}
#define STEPS(least) {least, 1e15}
#define OPTION(member) #member, offsetof(Settings, member)
#define END_OPTION(side, SIDE, member) #side "_" #member, offsetof(Settings, end[SIDE].member)

#define AMPLITUDE(side, SIDE, member, unit, CONDITION)                                             \
  {#side "_" #member "_amplitude", offsetof(Settings, end[SIDE].member##_amplitude), TAKES_NUMBER, \
   ROLE_AFFECTS, "amplitude of -" #side "_" #member, unit, .default_text = "0", .bounds = ANY,     \
   .when = &SIDE##_##CONDITION}

#define END_OPTIONS(side, SIDE)                                                                    \
  {END_OPTION(side, SIDE, boundary), TAKES_CHOICE, ROLE_FIXED, "condition at the " #side " end",   \
   .choices = "outflow|inflow|specular|diffuse|periodic|evaporating|vacuum",                       \
   .fallback = "outflow", .when = &NO_SHOCK, .group = "The " #side " end"},                        \
  {END_OPTION(side, SIDE, density), TAKES_LIST, ROLE_AFFECTS,                                      \
   "density of the inflow or of the saturated vapour", "kg/m^3",                                   \
   .default_text = "the initial gas there", .bounds = POSITIVE, .when = &SIDE##_HAS_DENSITY},      \
  {END_OPTION(side, SIDE, velocity), TAKES_LIST, ROLE_AFFECTS, "velocity of the inflow", "m/s",    \
   .default_text = "the initial gas there", .bounds = ANY, .when = &SIDE##_INFLOW},                \
  {END_OPTION(side, SIDE, temperature), TAKES_LIST, ROLE_AFFECTS,                                  \
   "temperature of the inflow or wall", "K", .default_text = "the initial gas there",              \
   .bounds = POSITIVE, .when = &SIDE##_EMITS},                                                     \
  {END_OPTION(side, SIDE, wall_velocity), TAKES_LIST, ROLE_AFFECTS,                                \
   "tangential speed of the wall", "m/s", "0", .bounds = ANY, .when = &SIDE##_DIFFUSE},            \
  {END_OPTION(side, SIDE, accommodation), TAKES_NUMBER, ROLE_AFFECTS,                              \
   "share of molecules that the wall does not mirror; if it evaporates, that condense",            \
   .fallback = "1", .bounds = {0, 1}, .when = &SIDE##_DIFFUSE},                                    \
  {END_OPTION(side, SIDE, times), TAKES_LIST, ROLE_AFFECTS,                                        \
   "times of a table; density, velocity, temperature and speed may have a value for each", "s",    \
   .default_text = "no table", .bounds = NOT_NEGATIVE, .when = &SIDE##_EMITS},                     \
  {END_OPTION(side, SIDE, frequency), TAKES_NUMBER, ROLE_AFFECTS,                                  \
   "the end adds amplitude * sin(2 pi frequency t + phase) to its values", "Hz",                   \
   .default_text = "none", .bounds = POSITIVE, .when = &SIDE##_EMITS},                             \
  {END_OPTION(side, SIDE, phase), TAKES_NUMBER, ROLE_AFFECTS, "phase of that oscillation",         \
   "degrees", .default_text = "0", .bounds = {-360, 360}, .when = &SIDE##_EMITS},                  \
  AMPLITUDE(side, SIDE, density, "kg/m^3", HAS_DENSITY),                                           \
  AMPLITUDE(side, SIDE, velocity, "m/s", INFLOW),                                                  \
  AMPLITUDE(side, SIDE, temperature, "K", EMITS),                                                  \
  AMPLITUDE(side, SIDE, wall_velocity, "m/s", DIFFUSE)

const OptionSpec option_table[] = {
  {OPTION(options_file), TAKES_PATH, ROLE_STEERS, "read options from this file",
   .default_text = "none", .group = "General"},
  {OPTION(help), TAKES_SWITCH, ROLE_STEERS, "list the options", .fallback = "false"},
  {OPTION(version), TAKES_SWITCH, ROLE_STEERS, "print the versions of mmpar and its libraries",
   .fallback = "false"},
  {OPTION(dry_run), TAKES_SWITCH, ROLE_STEERS, "check the case and print what it resolves to",
   .fallback = "false"},

  {OPTION(model), TAKES_CHOICE, ROLE_FIXED, "where the gas is kinetic", .fallback = "hybrid",
   .choices = "hybrid|kinetic|fluid", .group = "Model and scheme"},
  {OPTION(fluid), TAKES_CHOICE, ROLE_AFFECTS, "the equations of fluid cells",
   .default_text = "navier_stokes in the hybrid model with high_order; else euler",
   .choices = "euler|navier_stokes", .when = &HAS_FLUID},
  {OPTION(collision), TAKES_CHOICE, ROLE_FIXED, "collision model", .fallback = "bgk",
   .choices = "bgk|shakhov|es_bgk|boltzmann"},
  {OPTION(collision_order), TAKES_COUNT, ROLE_FIXED, "resolution of Boltzmann's operator",
   .default_text = "from the case", .bounds = {BOLTZMANN_ORDER_MIN, BOLTZMANN_ORDER_MAX},
   .when = &BOLTZMANN},
  {OPTION(scheme), TAKES_CHOICE, ROLE_FIXED, "discretisation; split and unsplit are the paper's",
   .fallback = "high_order", .choices = "high_order|split|unsplit"},
  {OPTION(scheme_order), TAKES_COUNT, ROLE_AFFECTS, "order of the paper's fluxes", .fallback = "2",
   .bounds = {1, 2}, .when = &PUBLISHED},
  {OPTION(scheme_positivity), TAKES_SWITCH, ROLE_AFFECTS,
   "limit the time step so that first-order fluxes keep f non-negative", .fallback = "false",
   .when = &SPLIT},
  {OPTION(scheme_variant), TAKES_SWITCH, ROLE_AFFECTS, "the model of the paper's first remark",
   .fallback = "false", .when = &PUBLISHED_HYBRID},

  {OPTION(criterion), TAKES_CHOICE, ROLE_AFFECTS, "what makes a cell kinetic",
   .default_text = "departure; nonequilibrium with -fluid euler; heat_flux in the paper's schemes",
   .choices = "nonequilibrium|departure|heat_flux|knudsen|prescribed|mass|momentum|energy",
   .when = &HYBRID, .group = "Kinetic zones"},
  {OPTION(criterion_thresholds), TAKES_RANGE, ROLE_AFFECTS,
   "h is 0 below the first and 1 above the second",
   .default_text = "5e-4,1e-3; 3e-5,3e-4 or lower for nonequilibrium; 0.01,0.05 for knudsen; "
                   "1e-4,1e-3 for the paper's criteria",
   .bounds = {0, 1e100}, .when = &ADAPTIVE},
  {OPTION(criterion_scale), TAKES_NUMBER, ROLE_AFFECTS,
   "largest relative size of the flow against which the departure is weighed",
   .default_text = "from the case, at most 1", .bounds = POSITIVE, .when = &DEPARTURE},
  {OPTION(criterion_convection), TAKES_SWITCH, ROLE_AFFECTS,
   "fluid cells count the g_K that their neighbours send", .fallback = "false", .when = &FLUID_BETA},
  {OPTION(criterion_zones), TAKES_LIST, ROLE_AFFECTS, "start and end of each zone with h = 1", "m",
   .default_text = "no zones", .bounds = ANY, .when = &PRESCRIBED},
  {OPTION(criterion_buffer), TAKES_NUMBER, ROLE_AFFECTS, "distance over which h falls to 0", "m",
   "0", .bounds = NOT_NEGATIVE, .when = &PRESCRIBED},

  {OPTION(gas), TAKES_CHOICE, ROLE_FIXED, "the gas whose values the next options override",
   .fallback = "argon", .choices = "argon|helium|neon|hydrogen|nitrogen|air|dimensionless",
   .group = "Gas"},
  {OPTION(gas_constant), TAKES_NUMBER, ROLE_FIXED, "specific gas constant R", "J/(kg K)",
   .default_text = "the gas's", .bounds = POSITIVE},
  {OPTION(gas_viscosity), TAKES_NUMBER, ROLE_FIXED, "viscosity at the reference temperature",
   "Pa s", .default_text = "the gas's", .bounds = {1e-100, 1e100}},
  {OPTION(gas_reference_temperature), TAKES_NUMBER, ROLE_FIXED, "reference temperature", "K",
   .default_text = "the gas's", .bounds = POSITIVE},
  {OPTION(gas_viscosity_exponent), TAKES_NUMBER, ROLE_FIXED, "viscosity grows as T to this power",
   .default_text = "the gas's", .bounds = {0, 2}},
  {OPTION(gas_prandtl), TAKES_NUMBER, ROLE_FIXED, "Prandtl number",
   .default_text = "Eucken's, 2/3 if monatomic", .bounds = {0.2, 2}, .when = &PRANDTL},
  {OPTION(gas_internal_dof), TAKES_COUNT, ROLE_FIXED, "internal degrees of freedom",
   .default_text = "the gas's", .bounds = {0, 100}},

  {OPTION(mesh_range), TAKES_RANGE, ROLE_FIXED, "ends of the domain", "m",
   .default_text = "required", .bounds = ANY, .group = "Mesh and velocity grid"},
  {OPTION(mesh_cells), TAKES_COUNT, ROLE_FIXED, "number of cells",
   .default_text = "required; -tolerance chooses it",
   .bounds = {HALO, 2e9}},
  {OPTION(velocity_range), TAKES_RANGE, ROLE_FIXED, "bounds of the molecular velocities", "m/s",
   .default_text = "from the case", .bounds = ANY},
  {OPTION(velocity_nodes), TAKES_COUNT, ROLE_FIXED, "number of molecular velocities",
   .default_text = "from the case; 40 in the paper's schemes",
   .bounds = {VELOCITY_NODES_MIN, VELOCITY_NODES_MAX}},

  {OPTION(initial_breaks), TAKES_LIST, ROLE_INITIAL, "where the initial regions meet", "m",
   .default_text = "one region", .bounds = ANY, .when = &NO_FILE, .group = "Initial state"},
  {OPTION(initial_density), TAKES_LIST, ROLE_INITIAL, "one value, or one for each region", "kg/m^3",
   .default_text = "required", .bounds = POSITIVE, .when = &NO_FILE},
  {OPTION(initial_velocity), TAKES_LIST, ROLE_INITIAL, "one value, or one for each region", "m/s",
   "0", .bounds = ANY, .when = &REGIONS},
  {OPTION(initial_temperature), TAKES_LIST, ROLE_INITIAL, "one value, or one for each region", "K",
   .default_text = "required", .bounds = POSITIVE, .when = &NO_FILE},
  {OPTION(initial_tangential_velocity), TAKES_LIST, ROLE_INITIAL,
   "one value, or one for each region", "m/s", "0", .bounds = ANY, .when = &SLIDING},
  {OPTION(initial_file), TAKES_PATH, ROLE_INITIAL,
   "a table with columns x, density, velocity, temperature; or a snapshot", .default_text = "none",
   .when = &NO_SHOCK},
  {OPTION(shock_mach), TAKES_NUMBER, ROLE_INITIAL,
   "a standing shock; the initial density and temperature are those upstream",
   .default_text = "none", .bounds = {1.001, 100}},

  END_OPTIONS(left, LEFT),
  END_OPTIONS(right, RIGHT),

  {OPTION(tangential_acceleration), TAKES_NUMBER, ROLE_AFFECTS, "acceleration along the walls",
   "m/s^2", .default_text = "none", .bounds = ANY, .group = "Flow along a channel"},
  {OPTION(tangential_pressure_gradient), TAKES_NUMBER, ROLE_AFFECTS,
   "pressure gradient along the walls", "Pa/m", .default_text = "none", .bounds = ANY},
  {OPTION(tangential_temperature_gradient), TAKES_NUMBER, ROLE_FIXED,
   "temperature gradient along the walls", "K/m", .default_text = "none", .bounds = ANY},

  {OPTION(time_final), TAKES_NUMBER, ROLE_ENDS, "when the run ends", "s",
   .default_text = "required, unless one of the last two ends the run", .bounds = NOT_NEGATIVE,
   .group = "Time"},
  {OPTION(time_cfl), TAKES_NUMBER, ROLE_AFFECTS, "share of the longest stable time step",
   .default_text = "0.95; 0.5 in the paper's schemes", .bounds = {1e-6, 1}},
  {OPTION(time_max_steps), TAKES_COUNT, ROLE_STEERS, "end at this step", .default_text = "no limit",
   .bounds = STEPS(0)},
  {OPTION(steady_tolerance), TAKES_NUMBER, ROLE_ENDS,
   "end when the flow and its wall loads are steady to this share",
   .default_text = "none; 1e-8 with -steady", .bounds = {1e-16, 1}},
  {OPTION(steady), TAKES_SWITCH, ROLE_FIXED, "solve for the steady state directly",
   .default_text = "false"},
  {OPTION(steady_max_iterations), TAKES_COUNT, ROLE_STEERS, "give up after this many sweeps",
   .default_text = "2000", .bounds = STEPS(1), .when = &STEADY},
  {OPTION(tolerance), TAKES_NUMBER, ROLE_STEERS,
   "refine the case until its estimated numerical error is below this", .default_text = "none",
   .bounds = {1e-12, 1}},
  {OPTION(tolerance_max_cells), TAKES_COUNT, ROLE_STEERS, "give up rather than use more cells; at least 100",
   .fallback = "100000", .bounds = {100, 1e8}, .when = &TOLERANCE},

  {OPTION(output), TAKES_PATH, ROLE_STEERS, "output directory",
   .default_text = "the first options file's name without its ending", .group = "Output"},
  {OPTION(output_times), TAKES_LIST, ROLE_ENDS, "times of snapshots beside the first and last", "s",
   .default_text = "none", .bounds = NOT_NEGATIVE},
  {OPTION(output_interval), TAKES_NUMBER, ROLE_ENDS, "time between snapshots", "s",
   .default_text = "none", .bounds = POSITIVE},
  {OPTION(output_distribution), TAKES_SWITCH, ROLE_ENDS, "snapshots also hold g_K",
   .fallback = "false", .when = &HAS_G},
  {OPTION(output_probes), TAKES_LIST, ROLE_ENDS, "points whose gas probes.csv has at every step",
   "m", .default_text = "none", .bounds = ANY},

  {OPTION(balance), TAKES_SWITCH, ROLE_STEERS, "move cells between ranks as the work moves",
   .fallback = "true", .group = "Running"},
  {OPTION(kernels), TAKES_CHOICE, ROLE_STEERS, "instruction set", .fallback = "auto",
   .choices = "auto|avx512|avx2|portable"},
  {OPTION(tile_kib), TAKES_COUNT, ROLE_STEERS,
   "memory of the cells that take several steps together; 0 for no tiles", "KiB",
   .default_text = "half of a core's L2 cache; 0 with boltzmann", .bounds = {0, 1e9}},
  {OPTION(checkpoint_steps), TAKES_COUNT, ROLE_STEERS, "steps between checkpoints",
   .default_text = "none", .bounds = STEPS(1)},
  {OPTION(checkpoint_seconds), TAKES_DURATION, ROLE_STEERS, "wall time between checkpoints", "s",
   .default_text = "none", .bounds = POSITIVE},
  {OPTION(walltime), TAKES_DURATION, ROLE_STEERS, "stop with a checkpoint before this wall time",
   "s", .default_text = "none", .bounds = POSITIVE},
  {OPTION(restart), TAKES_PATH, ROLE_STEERS,
   "a checkpoint, or auto: the one in the output directory if there is one",
   .default_text = "none"},
  {0},
};
/* clang-format on */
