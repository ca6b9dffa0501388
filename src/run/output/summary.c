#include "run/output/summary.h"

#include "io/directory.h"
#include "run/tolerance/report.h"

/* Momenta may start at zero, so their drift is measured against sqrt(2 mass energy). */
static void print_drift(Json *json, const Summary *summary) {
  const Conserved initial = summary->solution->progress.initial_totals;
  json_open(json, "drift", '{');
  for (int k = 0; k < QUANTITIES; k++) {
    const FieldEntry *field = &field_table[FIELD_STATE + k];
    if (!is_present(&summary->setup->problem, field->presence)) continue;
    const bool is_momentum = k == MOMENTUM || k == TANGENTIAL;
    const double scale =
        is_momentum ? sqrt(2 * initial.of[MASS] * initial.of[ENERGY]) : initial.of[k];
    json_number(json, field->name, (summary->measured.totals.of[k] - initial.of[k]) / scale);
  }
  json_close(json, '}');
}

static void print_walls(Json *json, const Problem *problem, const WallLoad wall[SIDES]) {
  json_open(json, "walls", '{');
  for (Side side = LEFT; side < SIDES && wall; side++) {
    if (!boundary_is_wall(&problem->boundary[side])) continue;
    json_open(json, side == LEFT ? "left" : "right", '{');
    json_number(json, "pressure", wall[side].pressure);
    json_number(json, "shear_stress", wall[side].shear_stress);
    json_number(json, "heat_flux", wall[side].heat_flux);
    json_number(json, "mass_flux", wall[side].mass_flux);
    json_close(json, '}');
  }
  json_close(json, '}');
}

void summary_print_flow(Json *json, const Setup *setup, const WallLoad wall[SIDES],
                        const Measurements *measured) {
  const Problem *problem = &setup->problem;
  if (problem_has_wall(problem)) print_walls(json, problem, wall);
  if (problem->tangential)
    json_number(json, "tangential_mass_flow", measured->totals.of[TANGENTIAL]);
  if (is_present(problem, WITH_TANGENTIAL_HEAT_FLUX))
    json_number(json, "tangential_heat_flow", measured->tangential_heat_flow);
  report_estimate_in_summary(json, setup);
  if (setup->settings.shock_mach.given) {
    json_number(json, "shock_thickness", measured->shock.thickness);
    json_number(json, "shock_position", measured->shock.position);
    json_number(json, "upstream_mean_free_path", measured->shock.mean_free_path);
  }
}

void summary_begin(Json *json, const char *outcome, const char *error) {
  json_open(json, NULL, '{');
  json_text(json, "status", outcome);
  if (error) json_text(json, "error", error);
  json_text(json, "version", MMPAR_VERSION);
}

void summary_end(Json *json, const Setup *setup, const Warnings *warnings) {
  json_open(json, "warnings", '[');
  for (int k = 0; k < WARNINGS; k++)
    if (*warnings->text[k]) json_text(json, NULL, warnings->text[k]);
  json_close(json, ']');
  json_text(json, "options", setup->resolved_options);
  json_close(json, '}');
}

static void print_results(Json *json, const Summary *summary) {
  const Setup *setup = summary->setup;
  const Progress *progress = &summary->solution->progress;
  json_number(json, "kinetic_share", figure_kinetic_share(&setup->problem, progress));
  print_drift(json, summary);
  summary_print_flow(json, setup, progress->step > 0 ? progress->wall : NULL, &summary->measured);
  if (setup->settings.steady_tolerance.given) {
    json_boolean(json, "steady", flow_is_steady(&setup->settings, progress));
    json_number(json, "residual", progress->in_effect.residual);
  }
}

static void print_performance(Json *json, const Summary *summary) {
  const Progress *progress = &summary->solution->progress;
  json_number(json, "loop_seconds", progress->loop_seconds);
  json_number(json, "compute_seconds", progress->most_compute_seconds);
  json_number(json, "balance", figure_balance(progress));
  json_number(json, "work_balance", figure_work_balance(progress));
  json_number(json, "repartitions", (double)progress->repartitions);
  json_number(json, "repartition_seconds", progress->repartition_seconds);
  json_number(json, "fluid_cell_seconds", summary->costs.fluid_seconds);
  json_number(json, "kinetic_cell_seconds", summary->costs.kinetic_seconds);
  json_number(json, "memory_bytes", summary->measured.memory_bytes);
  json_boolean(json, "collective_output", summary->collective_output);
}

static void print_summary(FILE *out, const void *content) {
  const Summary *summary = content;
  const Setup *setup = summary->setup;
  const Progress *progress = &summary->solution->progress;
  Json json = {out};
  summary_begin(&json, summary->outcome, summary->error);
  char id[20];
  snprintf(id, sizeof id, "%016llx", (unsigned long long)summary->checkpoint_id);
  if (!summary->error && summary->checkpoint_id) json_text(&json, "checkpoint_id", id);
  json_number(&json, "steps", (double)progress->step);
  json_number(&json, "time", progress->time);
  json_number(&json, "ranks", summary->solution->domain.comm->size);
  json_number(&json, "ranks_in_use", summary->solution->domain.ranks);
  json_number(&json, "cells", setup->problem.mesh.cells);
  json_number(&json, "velocity_nodes", setup->problem.grid.nodes);
  print_results(&json, summary);
  print_performance(&json, summary);
  summary_end(&json, setup, summary->warnings);
}

bool summary_deliver(const Communicator *comm, const char *directory, Recording *recording,
                     void (*print)(FILE *out, const void *content), const void *content,
                     Status *status) {
  if (comm->rank == 0 && directory) {
    const Path path = path_in(directory, SUMMARY_FILE);
    file_write_text(&path, print, content, status);
  }
  if (!comm_all_ok(comm, status)) return false;
  if (!recording) return true;
  return recording_set_summary(comm, recording, print, content, status);
}

bool summary_write(const char *directory, Recording *recording, const Summary *summary,
                   Status *status) {
  return summary_deliver(summary->solution->domain.comm, directory, recording, print_summary,
                         summary, status);
}
