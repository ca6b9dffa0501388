#include "run/output/closing.h"

#include "run/output/console.h"
#include "run/output/state_advice.h"
#include "run/output/summary.h"

#include <string.h>

static bool write_history(const char *directory, const Solution *solution, Status *status) {
  const Domain *domain = &solution->domain;
  const Progress *progress = &solution->progress;
  const HistoryRow last = history_row(progress->step, progress->time, progress->in_effect.residual,
                                      &solution->survey, domain->ranks, domain->partition);
  return history_write(domain->comm, directory, domain->problem, solution->history, &last, status);
}

/* Completes `summary`, and writes it. */
static bool write_summary(const Output *output, Summary *summary, Status *status) {
  summary->checkpoint_id = output->directory ? output->checkpoint_id : 0;
  summary->collective_output = output->collective;
  if (!figures_measure(summary->setup, &summary->solution->domain, &summary->measured, status))
    return false;
  return summary_write(output->directory, output->recording, summary, status);
}

bool closing_write(Output *output, Solution *solution, Warnings *warnings, CellCosts costs,
                   bool finished, Status *status) {
  const Setup *setup = output->setup;
  const Communicator *comm = solution->domain.comm;
  if (finished) {
    advise_on_result(warnings, setup, solution);
    if (!output_snapshot(output, solution, status)) return false;
  }
  if (!finished && !output_record(output, solution, status)) return false;
  if (!output_checkpoint(output, solution, status)) return false;
  solution->progress.summary_id = output->checkpoint_id;
  if (comm->rank == 0) output_close_series(output, &solution->series, status);
  if (!comm_all_ok(comm, status)) return false;
  if (output->directory && !write_history(output->directory, solution, status)) return false;
  Summary summary = {setup, solution, warnings, finished ? "finished" : "stopped", .costs = costs};
  if (!write_summary(output, &summary, status)) return false;
  progress_bar_erase(warnings->bar);
  if (!output->recording)
    console_closing(setup, solution, &summary.measured, warnings, output->directory, finished);
  return true;
}

/* Of all that can go wrong after an error, only a broken call changes what the caller must do. */
static void keep_if_broken(const Status *further, Status *status) {
  if (further->code == MMPAR_BROKEN) status->code = MMPAR_BROKEN;
}

static void save_faulty_state(const Output *output, const Solution *solution, Status *status) {
  const Path path = path_in(output->directory, FAILURE_FILE);
  Status further = {0};
  if (output_dump(output, solution, &path, &further)) {
    const size_t length = strlen(status->message);
    snprintf(status->message + length, sizeof status->message - length, ". The state is in %.900s",
             path.text);
  }
  keep_if_broken(&further, status);
}

void closing_after_failure(Output *output, const Solution *solution, const Warnings *warnings,
                           CellCosts costs, FaultKind fault, Status *status) {
  progress_bar_end_line(warnings->bar);
  if (!output->is_open || status->code == MMPAR_BROKEN) return;
  if (solution->domain.comm->rank == 0)
    output_close_series(output, &solution->series, &(Status){0});
  if (output->directory && (fault == FAULT_STATE || fault == FAULT_MAXWELLIAN))
    save_faulty_state(output, solution, status);
  if (status->code == MMPAR_BROKEN) return;
  Summary summary = {output->setup, solution, warnings, "failed", status->message, .costs = costs};
  Status further = {0};
  write_summary(output, &summary, &further);
  keep_if_broken(&further, status);
}
