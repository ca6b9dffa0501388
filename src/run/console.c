#include "run/console.h"

#include "input/option_table.h"
#include "input/schedule.h"
#include "io/archive.h"
#include "io/directory.h"
#include "run/capacity.h"
#include "run/petsc_session.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void console_end_bar(Mmpar *m) {
  if (m->console.bar_is_open) putchar('\n');
  m->console.bar_is_open = false;
  fflush(stdout);
}

void console_warn(Mmpar *m, Warning kind, const char *format, ...) {
  const bool is_new = !*m->warning[kind];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(m->warning[kind], sizeof m->warning[kind], format, arguments);
  va_end(arguments);
  if (!is_new || m->comm.rank != 0) return;
  console_end_bar(m);
  fprintf(stderr, "mmpar: warning: %s\n", m->warning[kind]);
}

bool console_inform(Mmpar *m) {
  Status *status = &m->status;
  char mpi[MPI_MAX_LIBRARY_VERSION_STRING];
  int length;
  CHECKED(MPI_Get_library_version(mpi, &length));
  if (m->comm.rank != 0) return true;
  if (setting_is_on(&m->settings.version))
    printf("mmpar %s\nPETSc %s\nHDF5 %s\n%.*s\n", MMPAR_VERSION, petsc_version(),
           archive_library_version(), (int)strcspn(mpi, ",\n"), mpi);
  if (setting_is_on(&m->settings.help)) option_print_help(stdout);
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

static Word duration(double seconds) {
  Word word;
  if (seconds < 100)
    snprintf(word.text, sizeof word.text, "%.*f s", seconds < 10 ? 2 : 0, seconds);
  else
    snprintf(word.text, sizeof word.text, seconds < 6000 ? "%.0f min" : "%.1f h",
             seconds / (seconds < 6000 ? 60 : 3600));
  return word;
}

/* mpirun gives its ranks a terminal even when its own output goes to a file. */
static bool output_is_terminal(void) {
  if (!isatty(STDOUT_FILENO)) return false;
  if (!getenv("OMPI_COMM_WORLD_SIZE")) return true;
  char link[64], target[64] = "";
  snprintf(link, sizeof link, "/proc/%d/fd/1", (int)getppid());
  return readlink(link, target, sizeof target - 1) > 0 &&
         (strncmp(target, "/dev/pts/", 9) == 0 || strncmp(target, "/dev/tty", 8) == 0);
}

/* How much of the run is done, by whichever of its ends is nearest. */
static double fraction_done(const Mmpar *m) {
  const Settings *s = &m->settings;
  double fraction = m->progress.time > 0 ? m->progress.time / schedule_end(s) : 0;
  if (s->time_max_steps.given)
    fraction = fmax(fraction, (double)m->progress.step / s->time_max_steps.number);
  if (s->steady_tolerance.given && m->progress.step > 0)
    fraction =
        fmax(fraction, log(m->progress.in_effect.residual) / log(s->steady_tolerance.number));
  return fmin(fraction, 1);
}

static void print_scales(const Mmpar *m) {
  const Problem *problem = &m->problem;
  double shortest = HUGE_VAL, longest = 0, fastest = 0;
  for (const Primitive *s = m->profile.state; s < m->profile.state + m->profile.count; s++) {
    const double path = gas_mean_free_path(&problem->gas, s->density, s->theta);
    shortest = fmin(shortest, path);
    longest = fmax(longest, path);
    fastest = fmax(fastest, fabs(s->velocity) + sound_speed(&problem->gas, *s));
  }
  const double length = problem->mesh.right - problem->mesh.left, dx = mesh_step(&problem->mesh);
  printf("  Knudsen     %.3g to %.3g for the domain, %.3g to %.3g for a cell\n", shortest / length,
         longest / length, shortest / dx, longest / dx);
  const double dt = scheme_time_step(problem, (Limits){fastest, 1}), mib = 0x1p20;
  const Setting *most = &m->settings.time_max_steps;
  const double steps =
      fmin(ceil(schedule_end(&m->settings) / dt), most->given ? most->number : HUGE_VAL);
  printf("  time step   %.4g s, ", dt);
  if (isfinite(steps))
    printf("%s %.0f steps\n", m->settings.steady_tolerance.given ? "at most" : "about", steps);
  if (!isfinite(steps)) printf("until the flow is steady\n");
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

void console_header(Mmpar *m) {
  const double now = wall_clock(), done = fraction_done(m);
  m->console = (Console){output_is_terminal(), false, now, done, now, done};
  if (m->comm.rank != 0) return;
  const Settings *s = &m->settings;
  const Problem *problem = &m->problem;
  if (setting_is_on(&s->dry_run)) printf("# Resolved options\n%s\n", m->resolved_options);
  printf("mmpar %s on %d rank%s, %s kernels\n", MMPAR_VERSION, m->comm.size,
         m->comm.size == 1 ? "" : "s", choice("kernels", m->kernels).text);
  printf("  model       %s, %s scheme, %s collisions\n", choice("model", problem->model).text,
         choice("scheme", problem->scheme).text, choice("collision", problem->collision).text);
  if (problem->model == MODEL_HYBRID && problem->criterion.name != CRITERION_PRESCRIBED)
    printf("  criterion   %s, thresholds %.3g and %.3g\n",
           choice("criterion", problem->criterion.name).text, problem->criterion.low,
           problem->criterion.high);
  print_gas(s, &problem->gas);
  printf("  mesh        %d cells from %g m (%s) to %g m (%s)\n", problem->mesh.cells,
         problem->mesh.left, choice("left_boundary", problem->boundary[LEFT].kind).text,
         problem->mesh.right, choice("right_boundary", problem->boundary[RIGHT].kind).text);
  printf("  velocities  %d %s nodes from %.5g to %.5g m/s\n", problem->grid.nodes,
         problem->grid.plan.kind == GRID_UNIFORM ? "uniform" : "half-range Gauss",
         problem->grid.plan.low, problem->grid.plan.high);
  if (*m->initial_notes.columns.text) printf("  columns     %s\n", m->initial_notes.columns.text);
  print_scales(m);
  printf("  output      %s\n", m->output.directory);
  if (m->restart.path)
    printf("  resuming    %s at step %lld, t = %g s\n", m->restart.path,
           m->restart.header.progress.step, m->restart.header.progress.time);
  fflush(stdout);
}

void console_progress(Mmpar *m) {
  Console *console = &m->console;
  if (m->comm.rank != 0) return;
  const double now = wall_clock(), done = fraction_done(m), waited = now - console->last_clock;
  const bool is_due = console->draws_bar
                          ? waited > 0.1
                          : waited > 300 || (waited > 1 && done >= console->last_fraction + 0.1);
  if (!is_due) return;
  console->last_clock = now;
  console->last_fraction = done;

  const int kinetic = zones_kinetic_cells(&m->watch.survey.zones);
  const double gained = done - console->start_fraction;
  const Word left =
      gained > 0 ? duration((now - console->start_clock) * (1 - done) / gained) : (Word){"?"};
  if (console->draws_bar)
    printf("\r[%-20.*s] ", (int)(20 * done), "####################");
  else
    printf("step %lld, t = %.4g s: ", m->progress.step, m->progress.time);
  printf("%3.0f%%, %s left, kinetic %.0f%%, balance %.2f%s", 100 * done, left.text,
         100.0 * kinetic / m->problem.mesh.cells, summary_balance(m),
         console->draws_bar ? "\033[K" : "\n");
  console->bar_is_open = console->draws_bar;
  fflush(stdout);
}

void console_closing(Mmpar *m, bool finished, const ShockShape *shock) {
  if (m->comm.rank != 0) return;
  const Progress *progress = &m->progress;
  if (m->console.bar_is_open) fputs("\r\033[K", stdout);
  m->console.bar_is_open = false;
  printf("%s at t = %g s after %lld steps in %s: kinetic share %.3f, balance %.2f\n",
         finished ? "Finished" : "Stopped", progress->time, progress->step,
         duration(progress->loop_seconds).text, summary_kinetic_share(m), summary_balance(m));
  if (m->settings.steady_tolerance.given)
    printf("  residual    %.3g\n", progress->in_effect.residual);
  for (Side side = LEFT; side < SIDES && progress->step > 0; side++)
    if (boundary_is_wall(&m->problem.boundary[side]))
      printf("  %-11s pressure %.6g Pa, shear stress %.6g Pa, heat flux %.6g W/m^2\n",
             side == LEFT ? "left wall" : "right wall", progress->wall[side].pressure,
             progress->wall[side].shear_stress, progress->wall[side].heat_flux);
  if (shock)
    printf("  shock       %.5g m thick (%.4g upstream mean free paths), at x = %.5g m\n",
           shock->thickness, shock->thickness / shock->mean_free_path, shock->position);
  for (int k = WARNING_GRID_NARROW; k < WARNINGS; k++)
    if (*m->warning[k]) printf("  warning     %s\n", m->warning[k]);
  printf("  files       %s: %lld snapshots, " XDMF_FILE ", " SUMMARY_FILE ", " CHECKPOINT_FILE "\n",
         m->output.directory, progress->snapshots);
  if (!finished) printf("  To go on, run the same command with -restart auto.\n");
  fflush(stdout);
}
