#include "run/march/burst.h"

#include <unistd.h>

/* The tiles at a rank's ends go in lock step with its neighbours', and nothing balances them. With
 * this many cells for each step of a burst, they are a thirty-second of the rank. */
enum { CELLS_PER_STEP = 32 * TILE_SLOPE };

/* A full step has this many ticks, which resolves a shortened one well enough for a time mean. */
static const double TICKS_PER_STEP = 4096;

/* A step may be this much too long, so that round-off leaves no sliver of a step before an end. */
static const double OVERSHOOT = 1 + 1e-9;

/* Half of a core's own cache. The rest is for scratch space, and for sets that fill unevenly. */
static long long usual_tile_bytes(void) {
  long cache = 0;
#ifdef _SC_LEVEL2_CACHE_SIZE
  cache = sysconf(_SC_LEVEL2_CACHE_SIZE);
#endif
  return (cache > 0 ? cache : 1 << 20) / 2;
}

/* A rank of fewer tiles than this runs from the shared cache almost as fast. Its end tiles would
 * cost more, as they wait for the neighbours'. */
enum { LEAST_USUAL_TILES = 16 };

/* Boltzmann's collisions take far longer than their memory does, and tiles repeat some of them. */
bool burst_choose_tiling(const Domain *domain, const Settings *settings, Tiling *tiling,
                         Status *status) {
  const Setting *kib = &settings->tile_kib;
  long long bytes = domain->problem->collision == COLLISION_BOLTZMANN ? 0 : usual_tile_bytes();
  if (kib->given) bytes = 1024 * (long long)kib->number;
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_LONG_LONG, MPI_MIN, domain->comm->mpi));
  *tiling = (Tiling){(size_t)bytes, kib->given ? 2 : LEAST_USUAL_TILES};
  return true;
}

/* Whether the average rank holds enough tiles, by the last survey. */
static bool outgrows_cache(const Solution *solution, Tiling tiling) {
  const Problem *problem = solution->domain.problem;
  const size_t kinetic_cells = (size_t)zones_kinetic_cells(&solution->survey.zones);
  const size_t bytes = (size_t)problem->mesh.cells * slab_bytes_per_cell() +
                       kinetic_cells * slab_bytes_per_kinetic_cell(problem);
  return tiling.tile_bytes > 0 &&
         bytes / (size_t)solution->domain.ranks > tiling.least_tiles * tiling.tile_bytes;
}

int burst_most_steps(const Solution *solution, Tiling tiling) {
  const Domain *domain = &solution->domain;
  if (domain->scheme->needs_current_limits || !outgrows_cache(solution, tiling)) return 1;
  int narrowest = domain->problem->mesh.cells, steps = BURST_MAX;
  for (int r = 0; r < domain->ranks; r++) {
    const int cells = partition_cells(domain->partition, r);
    if (cells < narrowest) narrowest = cells;
  }
  while (steps > 1 &&
         narrowest < (domain->ranks > 1 ? steps * CELLS_PER_STEP : tiles_least_cells(steps)))
    steps /= 2;
  return steps;
}

static bool find_limits(const Domain *domain, const Progress *progress, Limits *limits,
                        Status *status) {
  Slab *slab = domain->slab;
  *limits = (Limits){progress->in_effect.signal_speed, 1};
  if (!domain->scheme->needs_current_limits) return true;
  if (slab && slab->fault.kind == FAULT_NONE) *limits = domain->scheme->limits(slab);
  double both[2] = {limits->signal_speed, limits->slowdown};
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, both, 2, MPI_DOUBLE, MPI_MAX, domain->comm->mpi));
  *limits = (Limits){both[0], both[1]};
  return true;
}

bool burst_plan(const Solution *solution, Tiling tiling, BurstEnd end, Burst *burst,
                Status *status) {
  const Domain *domain = &solution->domain;
  Limits limits;
  if (!find_limits(domain, &solution->progress, &limits, status)) return false;
  const double longest = scheme_time_step(domain->problem, limits);
  const int most = burst_most_steps(solution, tiling);
  const double variation = fmax(solution->progress.in_effect.variation, WEAKEST_FLOW);
  double time = solution->progress.time;
  long long number = solution->progress.step;
  burst->steps_before = number;
  burst->steps = 0;
  do {
    const bool lands = end.time - time <= longest * OVERSHOOT;
    const double dt = lands ? end.time - time : longest;
    if (!(time + dt > time)) break;
    time = lands ? end.time : time + dt;
    number++;
    burst->step[burst->steps] = (Step){dt, limits.signal_speed, variation};
    burst->end_time[burst->steps++] = time;
  } while (time < end.time && number < end.step && number % most != 0 && number % end.period != 0);
  const bool is_tiled =
      outgrows_cache(solution, tiling) && domain_cells(domain) >= tiles_least_cells(burst->steps);
  burst->tile_bytes = is_tiled ? tiling.tile_bytes : 0;
  if (burst->steps > 0) return true;
  return run_failed(status,
                    "the time step has shrunk to %g s at t = %g s, where the fastest signal "
                    "has %g m/s; lower -time_cfl",
                    longest, time, limits.signal_speed);
}

double burst_ticks(const Problem *problem, Step step) {
  return ceil(TICKS_PER_STEP * step.dt / scheme_grid_time_step(problem));
}

void burst_advance_time(const Burst *burst, const Problem *problem, Progress *progress) {
  for (int k = 0; k < burst->steps; k++) progress->ticks += burst_ticks(problem, burst->step[k]);
  progress->step += burst->steps;
  progress->time = burst->end_time[burst->steps - 1];
}
