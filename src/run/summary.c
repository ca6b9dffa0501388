#include "run/summary.h"

#include "io/directory.h"
#include "io/json.h"
#include "run/capacity.h"
#include "run/totals.h"

static double ratio_or(double a, double b, double otherwise) { return b > 0 ? a / b : otherwise; }

double summary_kinetic_share(const Mmpar *m) {
  return ratio_or(m->progress.kinetic_weight, m->progress.ticks * m->problem.mesh.cells,
                  m->problem.model == MODEL_KINETIC);
}

double summary_balance(const Mmpar *m) {
  return ratio_or(m->progress.mean_compute_seconds, m->progress.most_compute_seconds, 1);
}

bool summary_is_steady(const Mmpar *m) {
  return m->settings.steady_tolerance.given && m->progress.step > 0 &&
         m->progress.in_effect.residual <= m->settings.steady_tolerance.number;
}

bool summary_has_settled(const Mmpar *m) {
  return summary_is_steady(m) ||
         (m->settings.steady_tolerance.given && m->progress.in_effect.stall != STALL_NONE);
}

static bool measure_shock(const Mmpar *m, Conserved totals, ShockShape *shock, Status *status) {
  const Primitive upstream = m->profile.state[0],
                  downstream = m->profile.state[m->profile.count - 1];
  const Mesh *mesh = &m->problem.mesh;
  double slope;
  if (!steepest_density_slope(&m->domain, &slope, status)) return false;
  const double jump = downstream.density - upstream.density;
  const double excess_mass = totals.of[MASS] - upstream.density * (mesh->right - mesh->left);
  *shock = (ShockShape){jump / slope, mesh->right - excess_mass / jump,
                        gas_mean_free_path(&m->problem.gas, upstream.density, upstream.theta)};
  return true;
}

typedef struct {
  const Mmpar *m;
  const char *outcome;
  Conserved totals;
  ShockShape shock;
  double memory_bytes;
} Summary;

/* Momenta may start at zero, so their drift is measured against sqrt(2 mass energy). */
static void print_drift(Json *json, const Summary *summary) {
  static const char *const names[QUANTITIES] = {"mass", "momentum", "energy",
                                                "tangential_momentum"};
  const Conserved initial = summary->m->progress.initial_totals;
  json_open(json, "drift", '{');
  for (int k = 0; k < (summary->m->problem.tangential ? QUANTITIES : TANGENTIAL); k++) {
    const bool is_momentum = k == MOMENTUM || k == TANGENTIAL;
    const double scale =
        is_momentum ? sqrt(2 * initial.of[MASS] * initial.of[ENERGY]) : initial.of[k];
    json_number(json, names[k], (summary->totals.of[k] - initial.of[k]) / scale);
  }
  json_close(json, '}');
}

static void print_walls(Json *json, const Mmpar *m) {
  json_open(json, "walls", '{');
  for (Side side = LEFT; side < SIDES; side++) {
    if (!boundary_is_wall(&m->problem.boundary[side]) || m->progress.step == 0) continue;
    json_open(json, side == LEFT ? "left" : "right", '{');
    json_number(json, "pressure", m->progress.wall[side].pressure);
    json_number(json, "shear_stress", m->progress.wall[side].shear_stress);
    json_number(json, "heat_flux", m->progress.wall[side].heat_flux);
    json_close(json, '}');
  }
  json_close(json, '}');
}

static void print_results(Json *json, const Summary *summary) {
  const Mmpar *m = summary->m;
  json_number(json, "kinetic_share", summary_kinetic_share(m));
  print_drift(json, summary);
  if (problem_has_wall(&m->problem)) print_walls(json, m);
  if (m->settings.steady_tolerance.given) {
    json_boolean(json, "steady", summary_is_steady(m));
    json_number(json, "residual", m->progress.in_effect.residual);
  }
  if (m->settings.shock_mach.given) {
    json_number(json, "shock_thickness", summary->shock.thickness);
    json_number(json, "shock_position", summary->shock.position);
    json_number(json, "upstream_mean_free_path", summary->shock.mean_free_path);
  }
}

static void print_performance(Json *json, const Summary *summary) {
  const Mmpar *m = summary->m;
  const Progress *progress = &m->progress;
  json_number(json, "loop_seconds", progress->loop_seconds);
  json_number(json, "compute_seconds", progress->most_compute_seconds);
  json_number(json, "balance", summary_balance(m));
  json_number(json, "work_balance", ratio_or(progress->mean_work, progress->most_work, 1));
  json_number(json, "repartitions", (double)progress->repartitions);
  json_number(json, "repartition_seconds", progress->repartition_seconds);
  json_number(json, "fluid_cell_seconds", m->balancing.fluid_cell_seconds);
  json_number(json, "kinetic_cell_seconds", m->balancing.block_cell_seconds);
  json_number(json, "memory_bytes", summary->memory_bytes);
  json_boolean(json, "collective_output", m->output.collective);
}

static void print_summary(FILE *out, const void *content) {
  const Summary *summary = content;
  const Mmpar *m = summary->m;
  Json json = {out};
  json_open(&json, NULL, '{');
  json_text(&json, "status", summary->outcome);
  if (!status_ok(&m->status)) json_text(&json, "error", m->status.message);
  json_text(&json, "version", MMPAR_VERSION);
  char id[20];
  snprintf(id, sizeof id, "%016llx", (unsigned long long)m->output.checkpoint_id);
  if (status_ok(&m->status)) json_text(&json, "checkpoint_id", id);
  json_number(&json, "steps", (double)m->progress.step);
  json_number(&json, "time", m->progress.time);
  json_number(&json, "ranks", m->comm.size);
  json_number(&json, "ranks_in_use", m->domain.ranks);
  json_number(&json, "cells", m->problem.mesh.cells);
  json_number(&json, "velocity_nodes", m->problem.grid.nodes);
  print_results(&json, summary);
  print_performance(&json, summary);
  json_open(&json, "warnings", '[');
  for (int k = 0; k < WARNINGS; k++)
    if (*m->warning[k]) json_text(&json, NULL, m->warning[k]);
  json_close(&json, ']');
  json_text(&json, "options", m->resolved_options);
  json_close(&json, '}');
}

bool summary_write(const Mmpar *m, const char *outcome, ShockShape *shock, Status *status) {
  Summary summary = {m, outcome, .memory_bytes = capacity_peak_bytes()};
  CHECKED(MPI_Allreduce(MPI_IN_PLACE, &summary.memory_bytes, 1, MPI_DOUBLE, MPI_SUM, m->comm.mpi));
  if (!totals_of_domain(&m->domain, &summary.totals, status)) return false;
  if (m->settings.shock_mach.given && !measure_shock(m, summary.totals, &summary.shock, status))
    return false;
  *shock = summary.shock;
  const Path path = path_in(m->output.directory, SUMMARY_FILE);
  if (m->comm.rank == 0) file_write_text(&path, print_summary, &summary, status);
  return comm_all_ok(&m->comm, status);
}
