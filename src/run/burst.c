#include "run/burst.h"

#include <unistd.h>

/* The tiles at a rank's ends go in lock step with its neighbours', and nothing balances them. With
 * this many cells for each step of a burst, they are a thirty-second of the rank. */
enum { CELLS_PER_STEP = 32 * TILE_SLOPE };

/* Half of a core's own cache. The rest is for scratch space, and for sets that fill unevenly. */
static long long usual_tile_bytes(void) {
  long cache = 0;
#ifdef _SC_LEVEL2_CACHE_SIZE
  cache = sysconf(_SC_LEVEL2_CACHE_SIZE);
#endif
  return (cache > 0 ? cache : 1 << 20) / 2;
}

bool burst_start(Mmpar *m) {
  Status *status = &m->status;
  const Setting *kib = &m->settings.tile_kib;
  long long bytes = kib->given ? 1024 * (long long)kib->number : usual_tile_bytes();
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_LONG_LONG, MPI_MIN, m->comm.mpi));
  m->tiling = (Tiling){(size_t)bytes, seams_new(&m->problem)};
  if (!m->tiling.seams) (void)out_of_memory(status);
  return comm_all_ok(&m->comm, status);
}

/* Whether the average rank holds more than two tiles, by the last survey. */
static bool outgrows_cache(const Mmpar *m) {
  const size_t kinetic_cells = (size_t)zones_kinetic_cells(&m->watch.survey.zones);
  const size_t bytes = (size_t)m->problem.mesh.cells * slab_bytes_per_cell() +
                       kinetic_cells * slab_bytes_per_kinetic_cell(&m->problem);
  return m->tiling.bytes > 0 && bytes / (size_t)m->domain.ranks > 2 * m->tiling.bytes;
}

int burst_most_steps(const Mmpar *m) {
  const Domain *domain = &m->domain;
  if (m->scheme.needs_current_limits || !outgrows_cache(m)) return 1;
  int narrowest = m->problem.mesh.cells, steps = BURST_MAX;
  for (int r = 0; r < domain->ranks; r++)
    if (partition_cells(domain->partition, r) < narrowest)
      narrowest = partition_cells(domain->partition, r);
  while (steps > 1 &&
         narrowest < (domain->ranks > 1 ? steps * CELLS_PER_STEP : tiles_least_cells(steps)))
    steps /= 2;
  return steps;
}

static bool find_limits(Mmpar *m, Limits *limits) {
  Status *status = &m->status;
  Slab *slab = m->domain.slab;
  *limits = (Limits){m->progress.in_effect.signal_speed, 1};
  if (!m->scheme.needs_current_limits) return true;
  if (slab && slab->fault.kind == FAULT_NONE) *limits = m->scheme.limits(slab);
  double both[2] = {limits->signal_speed, limits->slowdown};
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, both, 2, MPI_DOUBLE, MPI_MAX, m->comm.mpi));
  *limits = (Limits){both[0], both[1]};
  return true;
}

bool burst_plan(Mmpar *m, double until, long long last_step, Burst *burst) {
  Limits limits;
  if (!find_limits(m, &limits)) return false;
  const double longest = scheme_time_step(&m->problem, limits);
  const int most = burst_most_steps(m);
  double time = m->progress.time;
  long long number = m->progress.step;
  burst->steps = 0;
  do {
    const bool lands = until - time <= longest * (1 + 1e-9);
    const double dt = lands ? until - time : longest;
    if (!(time + dt > time)) break;
    burst->step[burst->steps] = (Step){dt, limits.signal_speed};
    burst->end_time[burst->steps++] = time = lands ? until : time + dt;
  } while (time < until && ++number < last_step && number % most != 0 &&
           number % m->watch.interval != 0);
  burst->is_tiled = m->domain.slab && outgrows_cache(m) &&
                    m->domain.slab->cells >= tiles_least_cells(burst->steps);
  return burst->steps > 0 ||
         run_failed(&m->status,
                    "the time step has shrunk to %g s at t = %g s, where the fastest signal "
                    "has %g m/s; lower -time_cfl",
                    longest, time, limits.signal_speed);
}
