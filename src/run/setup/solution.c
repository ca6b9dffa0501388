#include "run/setup/solution.h"

#include "input/case.h"
#include "io/archive.h"
#include "parallel/totals.h"

#include <string.h>

static bool set_initial_cells(Domain *domain, const Setup *setup, Status *status) {
  const Profile *profile = &setup->profile;
  Slab *slab = domain->slab;
  const Problem *problem = domain->problem;
  for (int k = 0; k < domain_cells(domain); k++)
    scheme_set_cell(slab, HALO + k,
                    profile_in_cell(profile, &problem->gas, &problem->mesh, slab->first + k));
  if (setup->distribution.function &&
      !initial_distribution_set_cells(&setup->distribution, domain, status))
    return false;
  domain_start_exteriors(domain);
  if (!domain_exchange(domain, status)) return false;
  if (slab) domain->scheme->first_zones(slab);
  return true;
}

static Progress initial_progress(const Setup *setup) {
  const Profile *profile = &setup->profile;
  const Mesh *mesh = &setup->problem.mesh;
  const char *options = setup->resolved_options;
  const long long checksum = initial_state_checksum(profile);
  const uint64_t identity = archive_checksum(&checksum, sizeof checksum, 0) +
                            archive_checksum(options, strlen(options), 1);
  return (Progress){
      .run_id = (long long)(identity >> 1),
      .initial_checksum = checksum,
      .overridden_checksum = setup->initial_notes.overridden_checksum,
      .snapshot_step = -1,
      .initial_end = {profile_at(profile, mesh->left), profile_at(profile, mesh->right)},
      .initial_least_density = profile_least_density(profile),
      .flight = case_free_flight(&setup->problem, profile),
      .demand = grid_demand_none()};
}

static bool resume(Solution *solution, const Setup *setup, const Restart *restart, Status *status) {
  Progress *progress = &solution->progress;
  if (!restart_read(restart, setup->resolved_options, &solution->domain, progress,
                    solution_records(solution), status))
    return false;
  if (restart_changes_ends(restart, setup->resolved_options)) {
    progress->ends_changed_at = progress->time;
    progress->later_flight = case_free_flight(&setup->problem, &setup->profile);
    progress->later_flight.feature_width = 0; /* the change is a jump */
  }
  return true;
}

static bool fill(Solution *solution, const Setup *setup, const Restart *restart, Status *status) {
  Domain *domain = &solution->domain;
  Progress *progress = &solution->progress;
  if (restart->path) return resume(solution, setup, restart, status);
  if (!set_initial_cells(domain, setup, status)) return false;
  *progress = initial_progress(setup);
  return totals_of_domain(domain, &progress->initial_totals, status);
}

bool solution_new(const Communicator *comm, const Setup *setup, const Restart *restart,
                  Solution *solution, Status *status) {
  *solution = (Solution){0};
  if (!history_new(comm, &solution->history, status)) return false;
  if (!domain_new(comm, &setup->problem, &setup->scheme, &solution->domain, status)) return false;
  if (!fill(solution, setup, restart, status)) return false;
  return domain_exchange(&solution->domain, status);
}

bool solution_release(Solution *solution, Status *status) {
  history_release(&solution->history);
  series_release(&solution->series);
  if (status->code == MMPAR_BROKEN) return false;
  return domain_release(&solution->domain, status);
}
