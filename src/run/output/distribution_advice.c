#include "run/output/distribution_advice.h"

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
