#include "run/tolerance/observe.h"

#include "input/schedule.h"
#include "io/fields.h"
#include "scheme/steady/results.h"

#include <stdlib.h>

/* The most cells in all the frames of one run, the last aside: 140 MB on each rank. */
static const double MOST_KEPT_CELLS = 2e6;

static bool keep(const Communicator *comm, Estimator *estimator, Frame *frame, Status *status) {
  if (status_ok(status) && frame)
    record_add(&estimator->record, frame, status);
  else
    free(frame);
  return status->code != MMPAR_BROKEN && comm_all_ok(comm, status);
}

bool observe_in_time(Estimator *estimator, const Setup *setup, const Solution *solution,
                     Status *status) {
  const Domain *domain = &solution->domain;
  const Mesh *mesh = &setup->problem.mesh;
  const double time = solution->progress.time;
  const bool is_last = time >= schedule_end(&setup->settings);
  const double kept = record_count_frames(&estimator->record, estimator->present);
  if (!is_last && kept * mesh->cells > MOST_KEPT_CELLS) return true;

  Frame *frame = frame_new(estimator->present, time);
  double *fields = fields_compute(domain, domain->slab);
  if (!frame || !fields) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status) && frame && fields) {
    frame->is_last = is_last;
    frame->velocity_nodes = setup->problem.grid.nodes;
    frame->seconds = solution->progress.loop_seconds;
    for (int i = 0; i <= mesh->cells; i++) frame->values[i] = mesh->left + i * mesh_step(mesh);
    for (int k = 0; k < ESTIMATED_FIELDS && status_ok(status); k++)
      domain_gather(domain, fields + (ptrdiff_t)estimated_fields[k].field * domain_cells(domain),
                    frame->values + frame_offset(frame, k), status);
  }
  free(fields);
  return keep(domain->comm, estimator, frame, status);
}

/* In units of the gas in the middle cell of the case's first solution, `unit`. */
static void measure_loads(const Iteration *iteration, Primitive unit, double load[FRAME_LOADS]) {
  const Problem *problem = &iteration->problem;
  const double speed = sqrt(unit.theta), pressure = unit.density * unit.theta;
  const double width = mesh_length(&problem->mesh);
  double *other = load + FRAME_PRESSURES;
  for (Side side = LEFT; side < SIDES; side++) {
    if (!boundary_is_wall(&problem->boundary[side])) continue;
    const WallLoad wall = results_wall_load(iteration, side);
    load[side] = wall.pressure / pressure;
    *other++ = wall.shear_stress / pressure;
    *other++ = wall.heat_flux / (pressure * speed);
    *other++ = wall.mass_flux / (unit.density * speed);
  }
  const Integrals integrals = results_integrals(iteration);
  *other++ = integrals.totals.of[TANGENTIAL] / (unit.density * speed * width);
  if (is_present(problem, WITH_TANGENTIAL_HEAT_FLUX))
    *other = integrals.tangential_heat_flow / (pressure * speed * width);
}

static Primitive middle_gas(const Frame *frame, const Gas *gas) {
  const double *middle = frame->values + frame_cells(frame) / 2;
  return (Primitive){.density = middle[frame_offset(frame, ESTIMATED_DENSITY)],
                     .theta = gas->constant * middle[frame_offset(frame, ESTIMATED_TEMPERATURE)]};
}

bool observe_steady(const Communicator *comm, Estimator *estimator, const SteadySolution *solution,
                    Status *status) {
  const Iteration *iteration = &solution->iteration;
  const SteadyState *state = &iteration->state;
  Frame *frame = frame_new(estimator->present, 0);
  if (!frame) {
    (void)out_of_memory(status);
    return keep(comm, estimator, NULL, status);
  }
  frame->is_last = true;
  frame->velocity_nodes = iteration->problem.grid.nodes;
  frame->seconds = solution->seconds;
  for (int i = 0; i <= state->cells; i++) frame->values[i] = state->face[i];
  for (int i = 0; i < state->cells; i++) {
    double values[OUTPUTS];
    results_of_cell(iteration, i, values);
    for (int k = 0; k < ESTIMATED_FIELDS; k++)
      frame->values[frame_offset(frame, k) + i] = values[estimated_fields[k].field];
  }
  const Frame *first = estimator->record.count > 0 ? estimator->record.frame[0] : frame;
  measure_loads(iteration, middle_gas(first, &iteration->problem.gas), frame->load);
  return keep(comm, estimator, frame, status);
}

bool observe_cell_errors(const Communicator *comm, const Estimator *estimator, double time,
                         double **errors, Status *status) {
  *errors = estimator_cell_errors(estimator, time);
  if (!*errors) (void)out_of_memory(status);
  return comm_all_ok(comm, status);
}
