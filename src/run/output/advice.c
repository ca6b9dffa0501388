#include "run/output/advice.h"

#include "input/case.h"
#include "input/schedule.h"
#include "parallel/cuts.h"
#include "run/output/drive_advice.h"

void advise_on_setup(Warnings *warnings, const Setup *setup, const Restart *restart) {
  const MemoryBudget memory = setup->memory;
  const double gib = 0x1p30;
  if (memory.needed > memory.available)
    warnings_add(warnings, WARNING_MEMORY,
                 "the case needs %.3g GiB of memory, and this machine has %.3g GiB",
                 memory.needed / gib, memory.available / gib);
  const int past = setup->past_output_times;
  if (past > 0)
    warnings_add(warnings, WARNING_PAST_OUTPUT,
                 "%d of the -output_times %s new but already past at the checkpoint, t = %g s, and "
                 "left out",
                 past, past == 1 ? "is" : "are", restart->header.progress.time);
  if (setup->initial_notes.file_is_edited)
    warnings_add(warnings, WARNING_EDITED_FILE,
                 "-initial_file %.300s has changed since the run began; the run goes on from its "
                 "checkpoint, and the change has no effect",
                 setup->settings.initial_file.path);
}

/* The walls' breakdown parameter is only an estimate, so thresholds must lie well below it. */
static const double HIDING_SHARE = 0.3;

static void advise_on_walls(Warnings *warnings, const Setup *setup) {
  const Problem *problem = &setup->problem;
  for (Side side = LEFT; side < SIDES; side++)
    if (!problem_has_viscosity(problem) &&
        setup->settings.end[side].boundary.number == BOUNDARY_DIFFUSE)
      warnings_add(warnings, WARNING_FLUID_WALL,
                   "-model fluid has no friction and conducts no heat, so diffuse "
                   "walls act as specular ones; use -fluid navier_stokes, or -model hybrid or "
                   "kinetic, for their effect");
  const double driven = case_wall_breakdown(problem, &setup->profile);
  const CriterionName name = problem->criterion.name;
  if (problem->model == MODEL_HYBRID && problem->fluid == FLUID_EULER &&
      name != CRITERION_PRESCRIBED && driven > 0 &&
      (name == CRITERION_KNUDSEN || problem->criterion.high > HIDING_SHARE * driven))
    warnings_add(warnings, WARNING_HIDDEN_WALL_FLOW,
                 "the walls drive a breakdown parameter of about %.1e, which "
                 "this criterion and its thresholds may hide; fluid cells carry no heat flux or "
                 "shear stress. "
                 "Use -criterion nonequilibrium -criterion_thresholds %.1e,%.1e",
                 driven, 0.001 * driven, 0.01 * driven);
}

/* A restart that sets a weak force going may have inherited the scale of a stronger flow. */
static void advise_on_scale(Warnings *warnings, const Setup *setup) {
  const Problem *problem = &setup->problem;
  const double amplitude = case_channel_amplitude(&setup->settings, problem, &setup->profile);
  if (problem_follows_departure(problem) && !problem->steady && amplitude > 0 &&
      problem->criterion.scale > 10 * amplitude)
    warnings_add(
        warnings, WARNING_HIDDEN_WALL_FLOW,
        "the flow along the channel is far weaker than -criterion_scale %g, which may hide "
        "its kinetic layers; use -criterion_scale %.1e",
        problem->criterion.scale, 0.5 * amplitude);
}

/* The gas beyond an open end is taken to be like that at the end, which a slope there belies. */
static void advise_on_open_ends(Warnings *warnings, const Setup *setup) {
  for (Side side = LEFT; side < SIDES; side++)
    if (problem_has_exterior(&setup->problem, side) &&
        case_slopes_at_end(&setup->problem, &setup->profile, side))
      warnings_add(warnings, WARNING_OPEN_END,
                   "the initial gas still varies at the open %s end, and is taken to be uniform "
                   "beyond it; if it is not, widen -mesh_range to where it is",
                   side == LEFT ? "left" : "right");
}

void advise_on_case(Warnings *warnings, const Setup *setup, const Restart *restart, int ranks) {
  const int usable = cuts_usable_ranks(setup->problem.mesh.cells, ranks);
  if (usable < ranks && !setup_is_provisional(setup))
    warnings_add(warnings, WARNING_IDLE_RANKS,
                 "%d of %d ranks are in use and the others idle, because each needs "
                 "at least %d cells",
                 usable, ranks, HALO);
  const Setting *times = &setup->settings.output_times;
  if (times->given && times->list[times->length - 1] > schedule_end(&setup->settings) * (1 + 1e-12))
    warnings_add(warnings, WARNING_LATE_OUTPUT, "-output_times after -time_final %g are left out",
                 schedule_end(&setup->settings));
  advise_on_walls(warnings, setup);
  advise_on_scale(warnings, setup);
  advise_on_drives(warnings, setup);
  if (!restart->path) advise_on_open_ends(warnings, setup);
}

/* About the error of a well resolved run, and ten times that for what only an end feels. */
static const double ERROR_WARNED = 1e-4, DEPARTURE_WARNED = 1e-3;

void advise_on_distribution(Warnings *warnings, const Setup *setup) {
  const DistributionNotes *notes = &setup->initial_notes.distribution;
  if (notes->error > ERROR_WARNED)
    warnings_add(
        warnings, WARNING_INITIAL_DISTRIBUTION,
        "the velocity grid holds the initial distribution only to %.2g. If that has jumps "
        "or narrow peaks, raise -velocity_nodes; if its tails are cut off, widen its range",
        notes->error);
  for (Side side = LEFT; side < SIDES; side++)
    if (setup->problem.boundary[side].kind == BOUNDARY_OUTFLOW &&
        notes->end_departure[side] > DEPARTURE_WARNED)
      warnings_add(warnings, WARNING_DISTRIBUTION_AT_END,
                   "the initial gas is out of equilibrium at an outflow, but the gas beyond starts "
                   "in equilibrium; move that end further out, or make the ends periodic");
}
