#include "run/step.h"

#include "run/petsc_session.h"

/* Time is also counted in whole ticks, this many to a full step, so that sums over it are exact. */
static const double TICKS_PER_STEP = 4096;

/* Where ranks share cores, only the time that a rank really ran says anything about its work. */
static double work_clock(const Mmpar *m) {
  return clock_seconds(m->comm.oversubscribed ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC);
}

/* Books the time since *since, and moves *since to now. */
static void book(Mmpar *m, Phase phase, double *since) {
  const double now = work_clock(m);
  Workload *workload = &m->watch.workload;
  *(phase < PHASE_STREAM ? &workload->fluid_nanoseconds : &workload->kinetic_nanoseconds) +=
      (long long)(1e9 * (now - *since));
  *since = now;
}

static bool run_stages(Mmpar *m, Slab *slab, Step step) {
  Status *status = &m->status;
  double since = work_clock(m);
  for (const Stage *stage = m->scheme.stages; stage->run && slab->fault.kind == FAULT_NONE;
       stage++) {
    if (!event_begin(stage->phase, status)) return false;
    stage->run(slab, step);
    if (!event_end(stage->phase, status)) return false;
    if (!stage[1].run || (stage[1].phase < PHASE_STREAM) != (stage->phase < PHASE_STREAM))
      book(m, stage->phase, &since);
  }
  return true;
}

/* Relaxes the blocks that hold the cells to be sent, or else all the others. */
static bool relax(Mmpar *m, Slab *slab, Step step, bool ends) {
  if (!m->scheme.relax || slab->fault.kind != FAULT_NONE || slab->open_blocks == 0) return true;
  const int left = (2 * HALO + slab->lanes - 1) / slab->lanes;
  const int right = slab->cells / slab->lanes > left ? slab->cells / slab->lanes : left;
  double since = work_clock(m);
  if (!event_begin(PHASE_RELAX, &m->status)) return false;
  m->scheme.relax(slab, step, ends ? 0 : left, ends ? left : right);
  if (ends) m->scheme.relax(slab, step, right, slab->blocks);
  book(m, PHASE_RELAX, &since);
  return event_end(PHASE_RELAX, &m->status);
}

static bool exchange(Mmpar *m, bool (*half)(Domain *, Status *)) {
  return event_begin(EVENT_GHOSTS, &m->status) && half(&m->domain, &m->status) &&
         event_end(EVENT_GHOSTS, &m->status);
}

static double ticks_of(const Mmpar *m, Step step) {
  return ceil(TICKS_PER_STEP * step.dt / scheme_grid_time_step(&m->problem));
}

static void count_cells(Workload *workload, const Slab *slab) {
  workload->fluid_cells += (long long)slab->blocks * slab->lanes;
  workload->block_cells += (long long)slab->open_blocks * slab->lanes;
}

/* Tiles meet their faults out of order. The slab keeps the earliest, and of those the leftmost. */
static void keep_first_fault(Mmpar *m, Fault fault, long long number, double time) {
  Fault *first = &m->domain.slab->fault;
  if (fault.kind == FAULT_NONE || (number == m->watch.fault_step && fault.cell > first->cell))
    return;
  *first = fault;
  m->watch.fault_step = number;
  m->watch.fault_time = time;
}

/* Takes the gas beyond an open end through step k of the burst. */
static bool step_exterior(Mmpar *m, const Burst *burst, int k, Side side) {
  Slab *slab = m->domain.exterior[side].slab;
  if (!slab) return true;
  const Step step = burst->step[k];
  if (!run_stages(m, slab, step)) return false;
  if (!relax(m, slab, step, true) || !relax(m, slab, step, false)) return false;
  count_cells(&m->watch.workload, slab);
  Fault fault = slab->fault;
  fault.cell = side == LEFT ? 0 : m->problem.mesh.cells - 1;
  keep_first_fault(m, fault, m->progress.step + k + 1, burst->end_time[k]);
  slab->fault = (Fault){FAULT_NONE};
  return true;
}

/* Takes a tile through step k of the burst. The one that ends the slab also starts to send the
 * slab's ends, as soon as they are ready. */
static bool step_tile(Mmpar *m, const Burst *burst, int k, Tile tile) {
  Slab *slab = m->domain.slab;
  const bool sends = tile.edge[RIGHT] == EDGE_OUTER;
  const long long number = m->progress.step + k + 1;
  if (slab->fault.kind != FAULT_NONE && number > m->watch.fault_step)
    return !sends || exchange(m, domain_exchange_begin);

  const Step step = burst->step[k];
  Slab window = tile_open(slab, m->tiling.seams, tile, k);
  const bool good = run_stages(m, &window, step) && relax(m, &window, step, true) &&
                    (!sends || exchange(m, domain_exchange_begin)) &&
                    relax(m, &window, step, false);
  tile_close(slab, m->tiling.seams, tile, &window);
  count_cells(&m->watch.workload, &window);
  m->watch.workload.kinetic_weight += ticks_of(m, step) * window.kinetic_cells;
  keep_first_fault(m, window.fault, number, burst->end_time[k]);
  for (Side side = LEFT; good && side < SIDES; side++)
    if (tile.edge[side] == EDGE_OUTER && !step_exterior(m, burst, k, side)) return false;
  return good;
}

static bool step_whole(Mmpar *m, const Burst *burst) {
  return step_tile(m, burst, 0, tile_whole(m->domain.slab)) && exchange(m, domain_exchange_end);
}

static bool step_in_tiles(Mmpar *m, const Burst *burst) {
  const Slab *slab = m->domain.slab;
  const Tile left = tile_at_end(slab, LEFT, burst->steps);
  const Tile right = tile_at_end(slab, RIGHT, burst->steps);
  for (int k = 0; k < burst->steps; k++)
    if (!step_tile(m, burst, k, left) || !step_tile(m, burst, k, right) ||
        !exchange(m, domain_exchange_end))
      return false;
  for (Tile tile = left; tile_next(slab, burst->steps, m->tiling.bytes, &tile);)
    for (int k = 0; k < burst->steps; k++)
      if (!step_tile(m, burst, k, tile)) return false;
  return true;
}

bool step_take(Mmpar *m, const Burst *burst) {
  if (m->domain.slab && !(burst->is_tiled ? step_in_tiles : step_whole)(m, burst)) return false;
  for (int k = 0; k < burst->steps; k++) m->progress.ticks += ticks_of(m, burst->step[k]);
  m->progress.step += burst->steps;
  m->progress.time = burst->end_time[burst->steps - 1];
  m->watch.has_stepped = true;
  return true;
}
