/* The functions of mmpar/mmpar.h that look into a simulation. */
#include "io/fields.h"
#include "io/snapshot.h"
#include "run/handle.h"
#include "run/output/inspection.h"
#include "run/output/whole_distributions.h"
#include "scheme/steady/results.h"

#include <stdlib.h>
#include <string.h>

static bool gather_field(const Domain *domain, int field, double values[], Status *status) {
  double *fields = fields_compute(domain, domain->slab);
  if (!fields) (void)out_of_memory(status);
  if (comm_all_ok(domain->comm, status))
    domain_gather(domain, fields + (ptrdiff_t)field * domain_cells(domain), values, status);
  free(fields);
  return status_ok(status);
}

/* The widths of the cells, which count as one more field. */
enum { FIELD_OF_WIDTHS = OUTPUTS, NO_FIELD };

static int field_named(const Problem *problem, const char *name) {
  for (int field = 0; name && field < OUTPUTS; field++)
    if (strcmp(name, output_table[field].name) == 0)
      return output_is_known(problem, (OutputField)field) ? field : NO_FIELD;
  return name && strcmp(name, CELL_WIDTH_NAME) == 0 ? FIELD_OF_WIDTHS : NO_FIELD;
}

static void read_steady_field(Mmpar *m, int field, double values[]) {
  if (!handle_complete_setup(m)) return;
  handle_advise_on_steady_case(m);
  if (!steady_solve_once(&m->comm, &m->setup, &m->interrupts, &m->warnings, &m->steady, &m->status))
    return;
  const SteadyState *state = &m->steady.iteration.state;
  for (int cell = 0; cell < state->cells; cell++) {
    double all[OUTPUTS];
    results_of_cell(&m->steady.iteration, cell, all);
    values[cell] = field == FIELD_OF_WIDTHS ? cell_width(state, cell) : all[field];
  }
}

static void read_field_in_time(Mmpar *m, int field, double values[]) {
  const Mesh *mesh = &m->setup.problem.mesh;
  if (field == OUTPUT_X || field == FIELD_OF_WIDTHS)
    for (int cell = 0; cell < mesh->cells; cell++)
      values[cell] = field == OUTPUT_X ? mesh_centre(mesh, cell) : mesh_step(mesh);
  else if (handle_start(m))
    gather_field(&m->solution.domain, field, values, &m->status);
}

MmparCode mmpar_read_field(Mmpar *m, const char *name, double values[]) {
  if (!handle_enter(m)) return handle_leave(m);
  if (!handle_has_case(m)) return handle_leave(m);
  const int field = field_named(&m->setup.problem, name);
  if (field == NO_FIELD || !values)
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_read_field: '%s' needs to be the name of a snapshot's "
               "dataset, such as density, with an array to fill",
               name ? name : "");
  if (setup_is_provisional(&m->setup))
    status_set(&m->status, MMPAR_BAD_INPUT,
               "mmpar_read_field: -tolerance has not chosen the mesh yet; call mmpar_run first");
  if (!comm_all_ok(&m->comm, &m->status) || !values) return handle_leave(m);
  if (m->setup.problem.steady)
    read_steady_field(m, field, values);
  else
    read_field_in_time(m, field, values);
  return handle_leave(m);
}

static bool inspect(Mmpar *m, bool distribution) {
  if (!handle_complete_setup(m)) return false;
  if (setup_is_provisional(&m->setup))
    return bad_input(&m->status, "-tolerance has not chosen the mesh yet; run the case first");
  if (distribution && m->setup.problem.model == MODEL_FLUID)
    return bad_input(&m->status, "-model fluid has no distribution; use hybrid or kinetic");
  if (m->setup.problem.steady) {
    handle_advise_on_steady_case(m);
    return steady_inspect(&m->comm, &m->setup, &m->interrupts, &m->warnings, &m->steady,
                          distribution, &m->recording, &m->status);
  }
  if (!handle_start(m)) return false;
  return inspection_record(&m->setup, &m->solution, &m->warnings, m->loop.rebalancer.costs,
                           distribution, &m->recording, &m->status);
}

MmparCode mmpar_inspect(Mmpar *m, int distribution) {
  if (!handle_enter(m)) return handle_leave(m);
  recording_release(&m->recording);
  if (!inspect(m, distribution != 0)) return handle_leave(m);
  if (!distribution) return handle_leave(m);
  const Problem *problem = m->steady.is_solved ? &m->steady.iteration.problem : &m->setup.problem;
  whole_distributions_add(problem, &m->setup.scheme, &m->recording, &m->status);
  comm_all_ok(&m->comm, &m->status);
  return handle_leave(m);
}

MmparResults mmpar_results(const Mmpar *m) {
  return m ? recording_results(&m->recording) : (MmparResults){0};
}

const char *mmpar_warning(const Mmpar *m, int kind) {
  return m && kind >= 0 && kind < WARNINGS ? m->warnings.text[kind] : NULL;
}

const char *mmpar_options(Mmpar *m) {
  if (!m) return NULL;
  free(m->options_text);
  m->options_text = settings_text(&m->setup.settings);
  return m->options_text;
}

int mmpar_cells(const Mmpar *m) { return m ? m->setup.problem.mesh.cells : 0; }

double mmpar_time(const Mmpar *m) {
  if (!m) return 0;
  return m->is_started ? m->solution.progress.time : m->invocation.restart.header.progress.time;
}

const char *mmpar_message(const Mmpar *m) {
  return m ? m->status.message : "there is no simulation";
}
