#include "run/output/inspection.h"

#include "io/snapshot.h"
#include "run/output/summary.h"

bool inspection_record(const Setup *setup, const Solution *solution, const Warnings *warnings,
                       CellCosts costs, bool distribution, Recording *recording, Status *status) {
  const Domain *domain = &solution->domain;
  const SnapshotLabel label = {solution->progress.time, solution->progress.step};
  if (!snapshot_write(domain, domain->slab, (SnapshotTarget){.recording = recording}, label,
                      distribution, NULL, status))
    return false;
  Summary summary = {setup, solution, warnings, "running", .costs = costs};
  if (!figures_measure(setup, domain, &summary.measured, status)) return false;
  return summary_write(NULL, recording, &summary, status);
}
