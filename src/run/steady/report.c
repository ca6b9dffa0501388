#include "run/steady/report.h"

#include "io/archive.h"
#include "io/directory.h"
#include "io/lock.h"
#include "io/snapshot.h"
#include "io/xdmf.h"
#include "run/output/console.h"
#include "run/output/summary.h"
#include "run/setup/memory.h"
#include "run/steady/advice.h"
#include "run/tolerance/observe.h"
#include "scheme/steady/results.h"

#include <stdlib.h>
#include <string.h>

bool steady_solve_once(const Communicator *comm, const Setup *setup, Interrupts *interrupts,
                       Warnings *warnings, SteadySolution *solution, Status *status) {
  if (solution->is_solved) return true;
  if (!steady_solve(comm, setup, interrupts, solution, status)) return false;
  advise_on_steady_solution(warnings, setup, solution);
  if (!setup->estimator) return true;
  return observe_steady(comm, setup->estimator, solution, status);
}

/* What the files and the closing lines are made from. */
typedef struct {
  const Communicator *comm;
  const Setup *setup;
  const char *directory; /* NULL: no file is touched */
  const Warnings *warnings;
  SteadySolution *solution;
  Recording *recording; /* may be NULL */
  bool has_g;           /* in the snapshot */
  const char *error;    /* of a failed run, and otherwise NULL */
  WallLoad wall[SIDES];
  Measurements measured;
} Report;

static bool keeps_sequence(const char *name, int snapshot, const void *estimator) {
  (void)snapshot;
  return estimator && strcmp(name, SEQUENCE_FILE) == 0;
}

/* For rank 0. */
static bool take_directory(const char *directory, const Setup *setup, DirectoryLock *lock,
                           Status *status) {
  if (!directory_make(directory, status)) return false;
  if (!lock_acquire(directory, lock, status)) return false;
  return directory_set_aside(directory, keeps_sequence, setup->estimator, &(BackupDirectory){0},
                             status);
}

static void measure(Report *report) {
  const Iteration *iteration = &report->solution->iteration;
  const Integrals integrals = results_integrals(iteration);
  for (Side side = LEFT; side < SIDES; side++)
    report->wall[side] = results_wall_load(iteration, side);
  report->measured.totals = integrals.totals;
  report->measured.tangential_heat_flow = integrals.tangential_heat_flow;
  if (report->setup->settings.shock_mach.given)
    report->measured.shock =
        figure_shock(report->setup, integrals.totals.of[MASS], integrals.steepest_density_slope);
}

static void fill_cells(Iteration *iteration, WholeMesh mesh) {
  const ptrdiff_t cells = iteration->state.cells, rows = iteration->sweep.rows;
  for (int i = 0; i < cells; i++) {
    double values[OUTPUTS];
    results_of_cell(iteration, i, values);
    for (int k = 0; k < OUTPUTS; k++) mesh.fields[k * cells + i] = values[k];
    mesh.widths[i] = cell_width(&iteration->state, i);
    if (mesh.g) results_perturbation(iteration, i, mesh.g + i * rows);
  }
}

static void write_cells(const Report *report, WholeMesh mesh, Status *status) {
  const Setup *setup = report->setup;
  const char *options = setup->resolved_options;
  const uint64_t identity = archive_checksum(options, strlen(options), 0);
  SnapshotLabel label = {.run_id = (long long)(identity >> 1), .options = setup->resolved_options};
  const Path path = snapshot_path(report->directory ? report->directory : "", 0);
  const SnapshotTarget target = {report->directory ? &path : NULL, report->recording};
  if (setup->estimator)
    observe_cell_errors(report->comm, setup->estimator, 0, &label.errors, status);
  if (status_ok(status)) snapshot_write_whole(report->comm, target, label, mesh, status);
  free(label.errors);
}

/* Rank 0 gives all the cells. */
static bool write_snapshot(const Report *report, Status *status) {
  Iteration *iteration = &report->solution->iteration;
  const ptrdiff_t cells = iteration->state.cells, rows = report->has_g ? iteration->sweep.rows : 0;
  double *fields = malloc((size_t)(cells * (OUTPUTS + 1 + rows)) * sizeof *fields);
  if (!fields) (void)out_of_memory(status);
  if (comm_all_ok(report->comm, status) && fields) {
    const WholeMesh mesh = {&iteration->problem, fields, fields + OUTPUTS * cells,
                            report->has_g ? fields + (OUTPUTS + 1) * cells : NULL};
    fill_cells(iteration, mesh);
    write_cells(report, mesh, status);
  }
  free(fields);
  return status_ok(status);
}

static void print_summary(FILE *out, const void *content) {
  const Report *report = content;
  const SteadySolution *solution = report->solution;
  const Iteration *iteration = &solution->iteration;
  Json json = {out};
  summary_begin(&json, report->error ? "failed" : "finished", report->error);
  json_number(&json, "steps", 0);
  json_number(&json, "time", 0);
  json_number(&json, "iterations", iteration->sweeps);
  json_number(&json, "ranks", report->comm->size);
  json_number(&json, "cells", report->setup->problem.mesh.cells);
  json_number(&json, "velocity_nodes", iteration->problem.grid.nodes);
  json_boolean(&json, "steady", solution->is_solved);
  json_number(&json, "residual", solution->residual);
  if (solution->is_solved) {
    json_number(&json, "kinetic_share", 1);
    summary_print_flow(&json, report->setup, report->wall, &report->measured);
  }
  json_number(&json, "loop_seconds", solution->seconds);
  json_number(&json, "memory_bytes", report->measured.memory_bytes);
  summary_end(&json, report->setup, report->warnings);
}

static bool write_summary(Report *report, Status *status) {
  report->measured.memory_bytes = memory_peak_bytes();
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &report->measured.memory_bytes, 1, MPI_DOUBLE, MPI_SUM,
                        report->comm->mpi));
  return summary_deliver(report->comm, report->directory, report->recording, print_summary, report,
                         status);
}

static void print_closing(const Report *report) {
  const SteadySolution *solution = report->solution;
  const SteadyState *state = &solution->iteration.state;
  const VelocityGrid *grid = &solution->iteration.problem.grid;
  double narrowest = HUGE_VAL, widest = 0;
  for (int i = 0; i < state->cells; i++) {
    narrowest = fmin(narrowest, cell_width(state, i));
    widest = fmax(widest, cell_width(state, i));
  }
  printf("Finished in the steady state after %d sweeps in %.2g s\n", solution->iteration.sweeps,
         solution->seconds);
  const bool is_met = solution->residual <= report->setup->settings.steady_tolerance.number;
  printf("  residual    %.3g%s\n", solution->residual,
         is_met ? "" : ", the least that round-off allows");
  printf("  cells       %.3g to %.3g m wide\n", narrowest, widest);
  printf("  velocities  %d nodes from %.5g to %.5g m/s\n", grid->nodes, grid->plan.low,
         grid->plan.high);
  console_flow(report->setup, report->wall, &report->measured, report->warnings);
  printf("  files       %s: 1 snapshot, " XDMF_FILE ", " SUMMARY_FILE "\n", report->directory);
  fflush(stdout);
}

static bool write_results(Report *report, Status *status) {
  const Iteration *iteration = &report->solution->iteration;
  measure(report);
  if (!write_snapshot(report, status)) return false;
  if (report->comm->rank == 0 && report->directory)
    xdmf_write_uneven(report->directory, &iteration->problem, iteration->state.face, status);
  if (!comm_all_ok(report->comm, status)) return false;
  if (!write_summary(report, status)) return false;
  if (report->comm->rank == 0 && !report->recording) print_closing(report);
  return true;
}

static void write_failure(Report *report, Status *status) {
  if (status->code == MMPAR_BROKEN || status->code == MMPAR_STOPPED) return;
  Status further = {0};
  report->error = status->message;
  write_summary(report, &further);
  if (further.code == MMPAR_BROKEN) status->code = MMPAR_BROKEN;
}

bool steady_run(const Communicator *comm, const Setup *setup, const Invocation *invocation,
                Interrupts *interrupts, Warnings *warnings, SteadySolution *solution,
                Status *status) {
  const char *directory = invocation->output_directory;
  DirectoryLock lock = {0};
  if (comm->rank == 0 && directory) take_directory(directory, setup, &lock, status);
  if (comm_all_ok(comm, status)) {
    Report report = {.comm = comm,
                     .setup = setup,
                     .directory = directory,
                     .warnings = warnings,
                     .solution = solution,
                     .recording = invocation->recording,
                     .has_g = setting_is_on(&setup->settings.output_distribution)};
    if (steady_solve_once(comm, setup, interrupts, warnings, solution, status))
      write_results(&report, status);
    if (!status_ok(status)) write_failure(&report, status);
  }
  lock_release(&lock);
  return status_ok(status);
}

bool steady_inspect(const Communicator *comm, const Setup *setup, Interrupts *interrupts,
                    Warnings *warnings, SteadySolution *solution, bool distribution,
                    Recording *recording, Status *status) {
  if (!steady_solve_once(comm, setup, interrupts, warnings, solution, status)) return false;
  Report report = {.comm = comm,
                   .setup = setup,
                   .warnings = warnings,
                   .solution = solution,
                   .recording = recording,
                   .has_g = distribution};
  return write_results(&report, status);
}
