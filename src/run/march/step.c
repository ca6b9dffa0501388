#include "run/march/step.h"

#include "parallel/timing.h"

#include <stdlib.h>

bool stepper_new(Domain *domain, Stepper *stepper, Status *status) {
  /* Where ranks share cores, only the time that a rank really ran says anything about its work. */
  *stepper = (Stepper){domain, tile_ghosts_new(domain->problem),
                       domain->comm->oversubscribed ? cpu_clock : wall_clock};
  if (!stepper->tile_ghosts) (void)out_of_memory(status);
  return comm_all_ok(domain->comm, status);
}

void stepper_release(Stepper *stepper) {
  free(stepper->tile_ghosts);
  *stepper = (Stepper){0};
}

static bool is_kinetic(Phase phase) { return phase >= PHASE_STREAM; }

/* Adds the time since *since to the workload, and moves *since to now. */
static void count_time(Stepper *stepper, Phase phase, double *since) {
  const double now = stepper->clock();
  const long long nanoseconds = (long long)(1e9 * (now - *since));
  if (is_kinetic(phase))
    stepper->workload.kinetic_nanoseconds += nanoseconds;
  else
    stepper->workload.fluid_nanoseconds += nanoseconds;
  *since = now;
}

static int cells_computed(const Slab *slab) { return slab->blocks * slab->lanes; }

static int kinetic_cells_computed(const Slab *slab) { return slab->open_blocks * slab->lanes; }

static void count_cells(Workload *workload, const Slab *slab) {
  workload->fluid_cells += cells_computed(slab);
  workload->frozen_cells += slab->frozen_cells;
  workload->block_cells += kinetic_cells_computed(slab);
}

static bool run_stages(Stepper *stepper, Slab *slab, Step step, Status *status) {
  double since = stepper->clock();
  for (const Stage *stage = stepper->domain->scheme->stages; stage->run; stage++) {
    if (slab->fault.kind != FAULT_NONE) break;
    if (!event_begin(stage->phase, status)) return false;
    stage->run(slab, step);
    if (!event_end(stage->phase, status)) return false;
    const bool next_is_alike =
        stage[1].run && is_kinetic(stage[1].phase) == is_kinetic(stage->phase);
    if (!next_is_alike) count_time(stepper, stage->phase, &since);
  }
  return true;
}

typedef enum {
  END_BLOCKS, /* those that hold the cells to be sent */
  INNER_BLOCKS
} Blocks;

static bool relax(Stepper *stepper, Slab *slab, Step step, Blocks blocks, Status *status) {
  const Scheme *scheme = stepper->domain->scheme;
  if (!scheme->relax || slab->fault.kind != FAULT_NONE || slab->open_blocks == 0) return true;
  const int left = (2 * HALO + slab->lanes - 1) / slab->lanes;
  const int right = slab->cells / slab->lanes > left ? slab->cells / slab->lanes : left;
  double since = stepper->clock();
  if (!event_begin(PHASE_RELAX, status)) return false;
  if (blocks == END_BLOCKS) {
    scheme->relax(slab, step, 0, left);
    scheme->relax(slab, step, right, slab->blocks);
  } else {
    scheme->relax(slab, step, left, right);
  }
  count_time(stepper, PHASE_RELAX, &since);
  return event_end(PHASE_RELAX, status);
}

static bool send_ghosts(Domain *domain, Status *status) {
  if (!event_begin(EVENT_GHOSTS, status)) return false;
  if (!domain_exchange_begin(domain, status)) return false;
  return event_end(EVENT_GHOSTS, status);
}

static bool receive_ghosts(Domain *domain, Status *status) {
  if (!event_begin(EVENT_GHOSTS, status)) return false;
  if (!domain_exchange_end(domain, status)) return false;
  return event_end(EVENT_GHOSTS, status);
}

/* One step of any slab. If it `sends`, the rank's end cells travel while the inner ones relax. */
static bool step_cells(Stepper *stepper, Slab *slab, Step step, bool sends, Status *status) {
  if (!run_stages(stepper, slab, step, status)) return false;
  if (!relax(stepper, slab, step, END_BLOCKS, status)) return false;
  if (sends && !send_ghosts(stepper->domain, status)) return false;
  if (!relax(stepper, slab, step, INNER_BLOCKS, status)) return false;
  count_cells(&stepper->workload, slab);
  return true;
}

/* Likewise, but passes over the gas that nothing has reached. */
static bool step_slab(Stepper *stepper, Slab *slab, Step step, bool sends, Status *status) {
  const Scheme *scheme = stepper->domain->scheme;
  if (!scheme->disturbed || slab->fault.kind != FAULT_NONE)
    return step_cells(stepper, slab, step, sends, status);
  const Span span = scheme->disturbed(slab);
  Slab window = slab_window(slab, span);
  const bool stepped = step_cells(stepper, &window, step, sends, status);
  slab_close_window(slab, &window);
  slab->fault = window.fault;
  scheme->extend_fluxes(slab, span);
  return stepped;
}

/* Takes note of a fault in step k of the burst. Tiles meet their faults out of order, so the rank's
 * slab keeps the earliest, and of those the leftmost. */
static void keep_first_fault(Stepper *stepper, Fault fault, const Burst *burst, int k) {
  if (fault.kind == FAULT_NONE) return;
  Fault *first = &stepper->domain->slab->fault;
  const long long number = burst->steps_before + k + 1;
  if (number == stepper->fault_step && fault.cell > first->cell) return;
  *first = fault;
  stepper->fault_step = number;
  stepper->fault_time = burst->end_time[k];
}

/* Takes the gas beyond an open end through step k of the burst. */
static bool step_exterior(Stepper *stepper, const Burst *burst, int k, Side side, Status *status) {
  Slab *slab = stepper->domain->exterior[side].slab;
  if (!slab) return true;
  if (!step_slab(stepper, slab, burst->step[k], false, status)) return false;
  Fault fault = slab->fault;
  fault.cell = side == LEFT ? 0 : slab->problem->mesh.cells - 1;
  keep_first_fault(stepper, fault, burst, k);
  slab->fault = (Fault){FAULT_NONE};
  return true;
}

/* Takes a tile through step k of the burst. The one that ends the slab also starts to send the
 * slab's ends, as soon as they are ready. */
static bool step_tile(Stepper *stepper, const Burst *burst, int k, Tile tile, Status *status) {
  Domain *domain = stepper->domain;
  Slab *slab = domain->slab;
  const bool sends = tile.cut[RIGHT] == CUT_OUTER;
  const bool follows_fault =
      slab->fault.kind != FAULT_NONE && burst->steps_before + k >= stepper->fault_step;
  if (follows_fault) return sends ? send_ghosts(domain, status) : true;

  const Step step = burst->step[k];
  for (Side side = LEFT; side < SIDES; side++)
    if (tile.cut[side] == CUT_OUTER)
      scheme_move_end(domain->scheme, slab, side, burst->end_time[k] - step.dt, burst->end_time[k]);
  Slab window = tile_open(slab, stepper->tile_ghosts, tile, k);
  const bool stepped = step_slab(stepper, &window, step, sends, status);
  probes_read(&stepper->probes, &window, burst->steps_before + k + 1);
  tile_close(slab, stepper->tile_ghosts, tile, &window);
  if (!stepped) return false;
  stepper->workload.kinetic_weight += burst_ticks(domain->problem, step) * window.kinetic_cells;
  keep_first_fault(stepper, window.fault, burst, k);
  for (Side side = LEFT; side < SIDES; side++)
    if (tile.cut[side] == CUT_OUTER && !step_exterior(stepper, burst, k, side, status))
      return false;
  return true;
}

static bool step_whole(Stepper *stepper, const Burst *burst, Status *status) {
  if (!step_tile(stepper, burst, 0, tile_whole(stepper->domain->slab), status)) return false;
  return receive_ghosts(stepper->domain, status);
}

static bool step_in_tiles(Stepper *stepper, const Burst *burst, Status *status) {
  const Slab *slab = stepper->domain->slab;
  const Tile left = tile_at_end(slab, LEFT, burst->steps);
  const Tile right = tile_at_end(slab, RIGHT, burst->steps);
  for (int k = 0; k < burst->steps; k++) {
    if (!step_tile(stepper, burst, k, left, status)) return false;
    if (!step_tile(stepper, burst, k, right, status)) return false;
    if (!receive_ghosts(stepper->domain, status)) return false;
  }
  for (Tile tile = left; tile_next(slab, burst->steps, burst->tile_bytes, &tile);)
    for (int k = 0; k < burst->steps; k++)
      if (!step_tile(stepper, burst, k, tile, status)) return false;
  return true;
}

bool stepper_advance(Stepper *stepper, const Burst *burst, Status *status) {
  stepper->has_stepped = true;
  probes_note_times(&stepper->probes, burst);
  if (!stepper->domain->slab) return true;
  if (burst->tile_bytes > 0) return step_in_tiles(stepper, burst, status);
  return step_whole(stepper, burst, status);
}

void stepper_report(Stepper *stepper, Report *report) {
  const Domain *domain = stepper->domain;
  const bool arose_in_step = stepper->fault_step > 0;
  if (domain->slab) report->first_fault.fault = domain->slab->fault;
  report->first_fault.step = arose_in_step ? stepper->fault_step : report->step;
  report->first_fault.time = arose_in_step ? stepper->fault_time : report->time;
  for (Side side = LEFT; side < SIDES; side++) {
    const Slab *slab = domain->exterior[side].slab;
    if (slab)
      report->exterior[side] = (ExteriorSize){cells_computed(slab), kinetic_cells_computed(slab)};
  }
  report->workload = stepper->workload;
  stepper->workload = (Workload){0};
}
