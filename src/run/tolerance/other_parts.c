#include "run/tolerance/other_parts.h"

enum { MOST_REFINEMENTS = 6 };

/* Shares of the tolerance. A part is negligible below the first, and is refined above the second.
 */
static const double NEGLIGIBLE_SHARE = 0.1, ALLOWED_SHARE = 0.25;

/* No flow converges more slowly than this. */
static const double POOR_ORDER = 0.62;

/* Thresholds come first: where they are too loose, any other change moves the zones, and seems to
 * matter. */
static const Part OTHER_PARTS[PARTS - 1] = {PART_THRESHOLDS, PART_VELOCITIES, PART_COLLISIONS};

/* The error of the coarser of two runs over their difference, if one refinement leaves a fifth of
 * the error for velocities, and a third or a half for the others. */
static const double PART_FACTOR[PARTS] = {
    [PART_VELOCITIES] = 1.25, [PART_THRESHOLDS] = 1.5, [PART_COLLISIONS] = 2};

/* Compares the present refinement of a part on one mesh with the next, or with the one before if
 * there is no next. Sets *can_refine if the next may be taken. */
static bool try_part(Sequence *s, Part part, int cells, Comparison *runs, bool *can_refine,
                     Status *status) {
  const Resolution present = resolution_on_mesh(s->refined, cells);
  *runs = (Comparison){present, present, PART_FACTOR[part]};
  runs->fine.of[part]++;
  const bool has_next = runs_is_possible(&s->runs, runs->fine, status);
  *can_refine = has_next && present.of[part] < MOST_REFINEMENTS;
  if (!status_ok(status)) return false;
  if (!has_next) {
    runs->fine = present;
    runs->coarse.of[part]--;
  }
  return runs_obtain(&s->runs, runs->coarse, status) && runs_obtain(&s->runs, runs->fine, status);
}

static double error_by(const Sequence *s, Comparison runs) {
  return runs.factor * estimator_difference(s->estimator, runs);
}

/* A mesh much coarser than `cells` smooths away what other parts do wrong. The staircases that a
 * velocity grid leaves in free flight are the first to go. */
static bool can_tell(const Sequence *s, Part part, Comparison runs, int cells) {
  const int most_ratio = part == PART_VELOCITIES && s->flies_freely ? 3 : 8;
  return most_ratio * runs.fine.of[PART_MESH] >= cells;
}

/* Any change of a run also shifts its mesh's error a little, and that shift is no error of this
 * part. With two meshes, this finds the share of the difference that finer ones would keep. No less
 * than 0.3 is believed. */
static double lasting_share(const Sequence *s, Comparison coarser, Comparison finer) {
  const double ratio = ratio_of_cells(finer.fine, coarser.fine);
  const double fall = estimator_difference(s->estimator, coarser) /
                      fmax(estimator_difference(s->estimator, finer), 1e-300);
  return fmin(fmax(1 - (fall - 1) / (pow(ratio, 1.5) - 1), 0.3), 1);
}

/* If each refinement leaves the share q of the error, that is 1 / (1 - q) times the difference that
 * the next one makes. Where the refinement before is known, q is measured. It is at most 2/3, for
 * first order in the velocities' spacing. */
static double factor_from_last_refinement(const Sequence *s, Part part, Comparison runs) {
  Comparison before = {runs.coarse, runs.coarse};
  before.coarse.of[part]--;
  if (!runs_has_ended(&s->runs, before.coarse)) return 1;
  const double left = estimator_difference(s->estimator, runs) /
                      fmax(estimator_difference(s->estimator, before), 1e-300);
  return 1 / (1 - fmin(left, 2.0 / 3));
}

/* Finds a part's error for a run on `cells`, from the cheapest of the last three meshes that can
 * tell. A coarse one can tell only that the error is negligible. */
static bool measure_part(Sequence *s, Part part, int cells, bool *can_refine, Status *status) {
  const double negligible = NEGLIGIBLE_SHARE * s->estimator->tolerance;
  Comparison *runs = &s->estimator->part[part];
  Comparison coarser = {0};
  for (int k = s->meshes < 3 ? 0 : s->meshes - 3; k < s->meshes; k++) {
    if (!try_part(s, part, s->mesh[k], runs, can_refine, status)) {
      /* A mesh may be too coarse for the refined run to succeed. The next one is then tried. */
      if (status->code != MMPAR_FAILED || k + 1 == s->meshes) return false;
      *status = (Status){0};
      continue;
    }
    runs->factor = fmax(runs->factor, factor_from_last_refinement(s, part, *runs));
    const Comparison finer = *runs;
    if (coarser.factor > 0) runs->factor *= lasting_share(s, coarser, finer);
    if (can_tell(s, part, *runs, cells) && error_by(s, *runs) <= negligible) break;
    coarser = finer;
  }
  return true;
}

/* Refines a part until it is small enough for a run on `cells`. */
static bool settle_part(Sequence *s, Part part, int cells, Status *status) {
  const double tolerance = s->estimator->tolerance;
  const Comparison *runs = &s->estimator->part[part];
  if (runs->factor > 0 && can_tell(s, part, *runs, cells) &&
      error_by(s, *runs) <= NEGLIGIBLE_SHARE * tolerance)
    return true;
  for (;;) {
    bool can_refine = false;
    if (!measure_part(s, part, cells, &can_refine, status)) return false;
    if (!can_refine || error_by(s, *runs) <= ALLOWED_SHARE * tolerance) return true;
    s->refined.of[part]++;
  }
}

double other_parts_error(const Sequence *s) {
  double sum = 0;
  for (Part part = PART_MESH + 1; part < PARTS; part++)
    if (s->estimator->part[part].factor > 0) sum += error_by(s, s->estimator->part[part]);
  return sum;
}

bool other_parts_settle(Sequence *s, int cells, Status *status) {
  for (int k = 0; k < PARTS - 1; k++) {
    const Part part = OTHER_PARTS[k];
    if (s->has_part[part] && !settle_part(s, part, cells, status)) return false;
  }
  return true;
}

bool other_parts_unblock_mesh(Sequence *s, Estimate last, Status *status) {
  if (last.order.observed > POOR_ORDER) return true;
  for (int k = 0; k < PARTS - 1; k++) {
    const Part part = OTHER_PARTS[k];
    if (!s->has_part[part]) continue;
    Comparison *runs = &s->estimator->part[part];
    bool can_refine;
    if (!try_part(s, part, s->mesh[s->meshes - 1], runs, &can_refine, status)) return false;
    if (can_refine && error_by(s, *runs) > ALLOWED_SHARE * last.part[PART_MESH])
      s->refined.of[part]++;
    runs->factor = 0; /* it is settled before the last mesh */
  }
  return true;
}
