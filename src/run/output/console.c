#include "run/output/console.h"

#include "input/option_table.h"
#include "input/schedule.h"
#include "io/archive.h"
#include "io/directory.h"
#include "run/setup/petsc_session.h"
#include "run/tolerance/report.h"

#include <string.h>

bool console_inform(const Communicator *comm, const Settings *settings, Status *status) {
  char mpi[MPI_MAX_LIBRARY_VERSION_STRING];
  int length;
  CHECKED(MPI_Get_library_version(mpi, &length));
  if (comm->rank != 0) return true;
  if (setting_is_on(&settings->version))
    printf("mmpar %s\nPETSc %s\nHDF5 %s\n%.*s\n", MMPAR_VERSION, petsc_version(),
           archive_library_version(), (int)strcspn(mpi, ",\n"), mpi);
  if (setting_is_on(&settings->help)) option_print_help(stdout);
  return true;
}

typedef struct {
  char text[32];
} Word;

static Word choice(const char *option, double index) {
  Word word;
  int length = 0;
  const char *start = option_choice(option_named(option), (int)index, &length);
  snprintf(word.text, sizeof word.text, "%.*s", length, start);
  return word;
}

/* Over the initial gas. */
typedef struct {
  double shortest_path, longest_path, fastest_signal;
} Scales;

static Scales initial_scales(const Setup *setup) {
  const Gas *gas = &setup->problem.gas;
  Scales scales = {HUGE_VAL, 0, 0};
  for (int k = 0; k < setup->profile.count; k++) {
    const Primitive s = setup->profile.state[k];
    const double path = gas_mean_free_path(gas, s.density, s.theta);
    scales.shortest_path = fmin(scales.shortest_path, path);
    scales.longest_path = fmax(scales.longest_path, path);
    scales.fastest_signal = fmax(scales.fastest_signal, fabs(s.velocity) + sound_speed(gas, s));
  }
  return scales;
}

static void print_grids(const Setup *setup) {
  const Problem *problem = &setup->problem;
  if (setup_is_provisional(setup))
    printf("  mesh        chosen by -tolerance %g: at most %.0f cells",
           setup->settings.tolerance.number, setup->settings.tolerance_max_cells.number);
  else
    printf("  mesh        %d cells", problem->mesh.cells);
  printf(" from %g m (%s) to %g m (%s)\n", problem->mesh.left,
         choice("left_boundary", problem->boundary[LEFT].kind).text, problem->mesh.right,
         choice("right_boundary", problem->boundary[RIGHT].kind).text);
  if (setup_is_provisional(setup))
    printf("  velocities  chosen by -tolerance\n");
  else if (!problem->steady)
    printf("  velocities  %d %s nodes from %.5g to %.5g m/s\n", problem->grid.nodes,
           problem->grid.plan.kind == GRID_UNIFORM ? "uniform" : "half-range Gauss",
           problem->grid.plan.low, problem->grid.plan.high);
}

static void print_knudsen(const Setup *setup) {
  const Mesh *mesh = &setup->problem.mesh;
  const Scales scales = initial_scales(setup);
  const double length = mesh_length(mesh), dx = mesh_step(mesh);
  printf("  Knudsen     %.3g to %.3g for the domain", scales.shortest_path / length,
         scales.longest_path / length);
  if (!setup->problem.steady && !setup_is_provisional(setup))
    printf(", %.3g to %.3g for a cell", scales.shortest_path / dx, scales.longest_path / dx);
  putchar('\n');
}

static void print_time_step(const Setup *setup) {
  const Settings *s = &setup->settings;
  const double dt =
      scheme_time_step(&setup->problem, (Limits){initial_scales(setup).fastest_signal, 1});
  const double most_steps = s->time_max_steps.given ? s->time_max_steps.number : HUGE_VAL;
  const double steps = fmin(ceil(schedule_end(s) / dt), most_steps);
  printf("  time step   %.4g s, ", dt);
  if (isfinite(steps))
    printf("%s %.0f steps\n", s->steady_tolerance.given ? "at most" : "about", steps);
  else
    printf("until the flow is steady\n");
}

static void print_memory(const Problem *problem) {
  const double mib = 0x1p20;
  if (problem->steady) {
    printf("  memory      about %.3g MiB on each rank\n", capacity_bytes(problem, 1) / mib);
    return;
  }
  printf("  memory      %.3g MiB over all ranks",
         capacity_bytes(problem, problem->model == MODEL_KINETIC) / mib);
  if (problem->model == MODEL_HYBRID)
    printf(", and %.3g MiB if all cells turn kinetic", capacity_bytes(problem, 1) / mib);
  putchar('\n');
}

/* A named gas with a value changed is a custom one, and says what it still takes from the name. */
static void print_gas(const Settings *s, const Gas *gas) {
  const Gas named = gas_named((GasName)s->gas.number);
  const struct {
    const char *option;
    const Setting *setting;
    double named;
  } values[] = {
      {"gas_constant", &s->gas_constant, named.constant},
      {"gas_viscosity", &s->gas_viscosity, named.viscosity},
      {"gas_reference_temperature", &s->gas_reference_temperature, named.reference_temperature},
      {"gas_viscosity_exponent", &s->gas_viscosity_exponent, named.viscosity_exponent},
      {"gas_internal_dof", &s->gas_internal_dof, named.internal_dof}};
  enum { VALUES = sizeof values / sizeof *values };
  bool is_custom = false;
  for (int k = 0; k < VALUES; k++) is_custom |= values[k].setting->number != values[k].named;
  is_custom &= s->gas.number != GAS_DIMENSIONLESS;
  const Word name = choice("gas", s->gas.number);
  printf("  gas         %s, R = %g J/(kg K), gamma = %.4g, Pr = %.4g\n",
         is_custom ? "custom" : name.text, gas->constant, gas_gamma(gas), gas->prandtl);
  printf("  viscosity   %g Pa s (T / %g K)^%g\n", gas->viscosity, gas->reference_temperature,
         gas->viscosity_exponent);
  int listed = 0;
  for (int k = 0; is_custom && k < VALUES; k++)
    if (!values[k].setting->given)
      printf("%s -%s %g", listed++ ? "," : "  inherited  ", values[k].option, values[k].named);
  if (listed) printf(", from %s\n", name.text);
}

static void print_options(const Setup *setup) {
  printf("# Resolved options\n");
  if (setup_is_provisional(setup))
    printf("# -tolerance will replace -mesh_cells, -velocity_range and -velocity_nodes, and may\n"
           "# refine -criterion_thresholds, -collision_order and -steady_tolerance.\n");
  printf("%s\n", setup->resolved_options);
}

void console_header(const Communicator *comm, const Invocation *invocation, const Setup *setup) {
  if (comm->rank != 0 || invocation->recording) return;
  const Settings *s = &setup->settings;
  const Problem *problem = &setup->problem;
  if (setting_is_on(&s->dry_run)) print_options(setup);
  printf("mmpar %s on %d rank%s, %s kernels\n", MMPAR_VERSION, comm->size,
         comm->size == 1 ? "" : "s", choice("kernels", setup->kernels).text);
  printf("  model       %s, %s scheme, %s collisions\n", choice("model", problem->model).text,
         problem->steady ? "steady" : choice("scheme", problem->scheme).text,
         choice("collision", problem->collision).text);
  if (problem->model == MODEL_HYBRID && problem->criterion.name != CRITERION_PRESCRIBED)
    printf("  criterion   %s, thresholds %.3g and %.3g\n",
           choice("criterion", problem->criterion.name).text, problem->criterion.low,
           problem->criterion.high);
  print_gas(s, &problem->gas);
  print_grids(setup);
  if (*setup->initial_notes.columns.text)
    printf("  columns     %s\n", setup->initial_notes.columns.text);
  print_knudsen(setup);
  if (!setup_is_provisional(setup)) {
    if (!problem->steady) print_time_step(setup);
    print_memory(problem);
  }
  if (problem->steady && s->time_final.given)
    printf("  time        -time_final has no say with -steady\n");
  printf("  output      %s\n", invocation->output_directory);
  const Restart *restart = &invocation->restart;
  if (restart->path)
    printf("  resuming    %s at step %lld, t = %g s\n", restart->path,
           restart->header.progress.step, restart->header.progress.time);
  fflush(stdout);
}

static void print_wall(const Boundary *boundary, Side side, WallLoad load) {
  printf("  %-11s pressure %.6g Pa, shear stress %.6g Pa, heat flux %.6g W/m^2",
         side == LEFT ? "left wall" : "right wall", load.pressure, load.shear_stress,
         load.heat_flux);
  if (boundary->kind == BOUNDARY_EVAPORATING) printf(", mass flux %.6g kg/(m^2 s)", load.mass_flux);
  putchar('\n');
}

void console_flow(const Setup *setup, const WallLoad wall[SIDES], const Measurements *measured,
                  const Warnings *warnings) {
  const Problem *problem = &setup->problem;
  const ShockShape *shock = &measured->shock;
  for (Side side = LEFT; side < SIDES && wall; side++)
    if (boundary_is_wall(&problem->boundary[side]))
      print_wall(&problem->boundary[side], side, wall[side]);
  if (forcing_acts(&problem->forcing)) {
    printf("  channel     mass flow %.6g kg/(m s)", measured->totals.of[TANGENTIAL]);
    if (is_present(problem, WITH_TANGENTIAL_HEAT_FLUX))
      printf(", heat flow %.6g W/m", measured->tangential_heat_flow);
    putchar('\n');
  }
  if (setup->settings.shock_mach.given)
    printf("  shock       %.5g m thick (%.4g upstream mean free paths), at x = %.5g m\n",
           shock->thickness, shock->thickness / shock->mean_free_path, shock->position);
  report_estimate_on_console(setup);
  for (int k = FIRST_WARNING_ON_RESULT; k < WARNINGS; k++)
    if (*warnings->text[k]) printf("  warning     %s\n", warnings->text[k]);
}

void console_closing(const Setup *setup, const Solution *solution, const Measurements *measured,
                     const Warnings *warnings, const char *directory, bool finished) {
  if (solution->domain.comm->rank != 0) return;
  const Progress *progress = &solution->progress;
  printf("%s at t = %g s after %lld steps in %s: kinetic share %.3f, balance %.2f\n",
         finished ? "Finished" : "Stopped", progress->time, progress->step,
         duration_text(progress->loop_seconds).text,
         figure_kinetic_share(&setup->problem, progress), figure_balance(progress));
  if (setup->settings.steady_tolerance.given)
    printf("  residual    %.3g\n", progress->in_effect.residual);
  console_flow(setup, progress->step > 0 ? progress->wall : NULL, measured, warnings);
  printf("  files       %s: %lld snapshots, " XDMF_FILE ", " SUMMARY_FILE ", " CHECKPOINT_FILE "\n",
         directory, progress->snapshots);
  if (!finished) printf("  To go on, run the same command with -restart auto.\n");
  fflush(stdout);
}
