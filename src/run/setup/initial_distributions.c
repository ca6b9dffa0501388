#include "run/setup/initial_distributions.h"

#include "io/archive.h"
#include "scheme/kinetic_cell.h"

#include <stdlib.h>

/* A distribution that the run would hold worse than this is no longer the user's. */
static const double ERROR_REFUSED = 1e-2;

/* F and G from another run dip below zero in their tails, by less than this share. */
static const double NEGATIVE_SHARE = 1e-3;

enum { SAMPLES_MAX = 1 << 20 };

/* F and G lie in one array, and only `f` is freed. */
static bool samples_new(const VelocityGrid *grid, Samples *samples, Status *status) {
  double *values = malloc(2 * (size_t)grid->nodes * sizeof *values);
  *samples = (Samples){grid, values, values ? values + grid->nodes : NULL};
  if (values) return true;
  return out_of_memory(status);
}

static void sample(const MmparDistribution *distribution, double x, Samples samples) {
  const VelocityGrid *grid = samples.grid;
  for (int j = 0; j < grid->nodes; j++) samples.f[j] = samples.g[j] = NAN;
  distribution->function(x, grid->nodes, grid->v, samples.f, samples.g, distribution->context);
}

static bool check_method(const Problem *problem, Status *status) {
  if (problem->steady)
    return bad_input(status,
                     "an initial distribution does not apply with -steady, which has no time");
  if (problem->model != MODEL_KINETIC)
    return bad_input(status, "an initial distribution needs -model kinetic: the hybrid model's "
                             "criteria see only its stress and heat flux, and a fluid has none");
  if (problem->scheme != SCHEME_HIGH_ORDER)
    return bad_input(status, "an initial distribution needs -scheme high_order");
  return true;
}

static bool check_velocities(const MmparDistribution *d, Status *status) {
  if (d->low < d->high && isfinite(d->high - d->low) && d->samples >= VELOCITY_NODES_MIN &&
      d->samples <= SAMPLES_MAX)
    return true;
  return bad_input(status,
                   "the initial distribution has %d samples from %g to %g m/s; it needs %d "
                   "to %d, over a finite range that rises",
                   d->samples, d->low, d->high, VELOCITY_NODES_MIN, SAMPLES_MAX);
}

static bool check_samples(const Gas *gas, double x, Samples samples, Primitive state,
                          Status *status) {
  if (!profile_state_allowed(state))
    return bad_input(status,
                     "the initial F and G at x = %g must be finite, and give a positive "
                     "density and temperature; their density is %g",
                     x, state.density);
  if (samples_negative_share(samples) > NEGATIVE_SHARE)
    return bad_input(status, "the initial F and G at x = %g must not be negative", x);
  const GridPlan range = samples.grid->plan;
  if (samples_share_cut_off(gas, samples, state) > ERROR_REFUSED)
    return bad_input(status,
                     "the initial F and G at x = %g have not died out at the ends of their "
                     "velocities, %g and %g m/s; widen that range",
                     x, range.low, range.high);
  return true;
}

static bool read_cells(const MmparDistribution *distribution, const Problem *problem,
                       Samples samples, Profile *profile, DistributionNotes *notes,
                       Status *status) {
  const Gas *gas = &problem->gas;
  const size_t values = 2 * (size_t)samples.grid->nodes;
  profile->needs = (VelocityNeeds){HUGE_VAL, -HUGE_VAL, HUGE_VAL};
  for (int cell = 0; cell < problem->mesh.cells; cell++) {
    const double x = mesh_centre(&problem->mesh, cell);
    sample(distribution, x, samples);
    const Primitive state = primitive_of(gas, samples_conserved(samples));
    if (!check_samples(gas, x, samples, state, status)) return false;
    if (!profile_add(profile, x, state, status)) return false;
    samples_add_needs(gas, samples, state, &profile->needs);
    profile->distribution_checksum +=
        archive_checksum(samples.f, values * sizeof(double), (size_t)cell * values);
    notes->error = fmax(notes->error, samples_share_cut_off(gas, samples, state));
    if (cell == 0 || cell == problem->mesh.cells - 1)
      notes->end_departure[cell == 0 ? LEFT : RIGHT] = samples_departure(gas, samples, state);
  }
  return true;
}

bool initial_distribution_read(const MmparDistribution *distribution, const Problem *problem,
                               Profile *profile, DistributionNotes *notes, Status *status) {
  if (!check_method(problem, status)) return false;
  if (!check_velocities(distribution, status)) return false;
  const GridPlan plan = {GRID_UNIFORM, distribution->samples, distribution->low,
                         distribution->high};
  VelocityGrid grid = {0};
  Samples samples = {0};
  if (!velocity_grid_new(plan, &grid))
    (void)out_of_memory(status);
  else if (samples_new(&grid, &samples, status))
    read_cells(distribution, problem, samples, profile, notes, status);
  free(samples.f);
  velocity_grid_release(&grid);
  return status_ok(status);
}

bool initial_distribution_check_grid(const MmparDistribution *distribution, const Problem *problem,
                                     const Profile *profile, DistributionNotes *notes,
                                     Status *status) {
  const VelocityGrid *grid = &problem->grid;
  Samples samples;
  if (!samples_new(grid, &samples, status)) return false;
  for (int cell = 0; cell < profile->count && status_ok(status); cell++) {
    sample(distribution, profile->x[cell], samples);
    const Primitive held = primitive_of(&problem->gas, samples_conserved(samples));
    const double error =
        profile_state_allowed(held) ? primitive_difference(held, profile->state[cell]) : 1;
    notes->error = fmax(notes->error, error);
    if (error > ERROR_REFUSED)
      (void)bad_input(
          status,
          "-velocity_nodes %d over -velocity_range %.4g,%.4g cannot hold the "
          "initial distribution: at x = %g its moments are off by %.2g. It needs %.4g to "
          "%.4g m/s, in steps of at most %.3g",
          grid->nodes, grid->plan.low, grid->plan.high, profile->x[cell], error, profile->needs.low,
          profile->needs.high, profile->needs.spacing);
  }
  free(samples.f);
  return status_ok(status);
}

static bool set_own_cells(const MmparDistribution *distribution, const Scheme *scheme, Slab *slab,
                          Status *status) {
  Samples samples;
  if (!samples_new(&slab->problem->grid, &samples, status)) return false;
  double *work = malloc(2 * (size_t)slab->rows * sizeof *work);
  for (int k = 0; work && k < slab->cells; k++) {
    sample(distribution, mesh_centre(&slab->problem->mesh, slab->first + k), samples);
    kinetic_cell_set(scheme, slab, HALO + k, samples, work);
  }
  if (!work) (void)out_of_memory(status);
  free(work);
  free(samples.f);
  return status_ok(status);
}

bool initial_distribution_set_cells(const MmparDistribution *distribution, Domain *domain,
                                    Status *status) {
  if (domain->slab) set_own_cells(distribution, domain->scheme, domain->slab, status);
  return comm_all_ok(domain->comm, status);
}
