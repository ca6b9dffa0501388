#include "run/tolerance/sequence.h"

#include "run/tolerance/other_parts.h"

/* The mesh aims at this share of what the other parts leave of the tolerance. */
static const double AIMED_SHARE = 0.9;

/* Of the cells of successive meshes. Meshes that differ little give no reliable order, so the least
 * ratio is taken only at the limit of cells. No order holds over more than the most, and two
 * meshes show none yet. */
static const double LEAST_RATIO = 1.35, LEAST_PLANNED_RATIO = 1.6, USUAL_RATIO = 2;
static const double MOST_RATIO = 3, MOST_RATIO_WITHOUT_ORDER = 2.5;

/* Orders rise as a mesh resolves more, so the next mesh is planned with this much more, up to 2. */
static const double HOPED_RISE = 0.2;

/* The mesh that would do, were the order to hold. Parts that cannot be refined any further may have
 * used up the tolerance; the mesh then goes no further than to a share of their error. */
static double cells_wanted(const Sequence *s, Estimate last) {
  const double tolerance = s->estimator->tolerance, others = other_parts_error(s);
  const double aim = AIMED_SHARE * fmax(tolerance - others, 0.25 * others);
  const double cells = s->mesh[s->meshes - 1];
  const double order = fmin(last.order.believed + HOPED_RISE, fmax(last.order.believed, 2));
  return cells * fmax(pow(last.part[PART_MESH] / aim, 1 / order), LEAST_PLANNED_RATIO);
}

/* Makes the estimator compare a run on `cells` with that on the last mesh. */
static bool compare_with_last_mesh(Sequence *s, int cells, Status *status) {
  const Resolution last = resolution_on_mesh(s->refined, s->mesh[s->meshes - 1]);
  if (!runs_obtain(&s->runs, last, status)) return false;
  s->estimator->part[PART_MESH] = (Comparison){last, resolution_on_mesh(last, cells)};
  s->estimator->present = resolution_on_mesh(last, cells);
  s->estimator->cut_cells_error = cut_cells_error(&s->jumps, cells);
  s->estimator->lost_wave = cells < s->first.small_wave_cells ? s->first.small_wave : 0;
  return true;
}

static void print_mesh(const Sequence *s, Estimate estimate) {
  if (s->shared->comm->rank != 0 || !s->shared->prints) return;
  printf("Tolerance: on %d cells the mesh's error is about %.2g\n", s->mesh[s->meshes - 1],
         estimate.part[PART_MESH]);
  fflush(stdout);
}

static void print_retry(const Sequence *s) {
  if (s->shared->comm->rank == 0 && s->shared->prints)
    printf("Tolerance: that run falls short, and a finer one will replace it\n");
}

/* The estimator's present run becomes the last mesh. */
static void take_mesh(Sequence *s, Estimate estimate) {
  Estimator *estimator = s->estimator;
  s->mesh[s->meshes++] = estimator->present.of[PART_MESH];
  estimator->earlier_meshes = estimator->part[PART_MESH];
  estimator->earlier_order = estimate.order;
  estimator->earlier_error = estimate.part[PART_MESH];
  print_mesh(s, estimate);
}

/* A mesh may be too coarse for a run to succeed at all. Those are passed over, a few times. */
static bool run_first_meshes(Sequence *s, int cells, Estimate *estimate, Status *status) {
  for (int tries = 4;; tries--, cells *= 2) {
    s->mesh[0] = cells;
    s->meshes = 1;
    if (compare_with_last_mesh(s, 2 * cells, status) &&
        runs_obtain(&s->runs, resolution_on_mesh(s->refined, 2 * cells), status))
      break;
    if (status->code != MMPAR_FAILED || tries == 0 || 8 * cells > s->most_cells) return false;
    *status = (Status){0};
  }
  estimator_estimate(s->estimator, estimate);
  take_mesh(s, *estimate);
  return true;
}

typedef struct {
  int cells;
  bool may_be_last, is_limit;
} NextMesh;

/* A mesh that is not the last aims at half the cells of that. */
static NextMesh choose_mesh(Sequence *s, Estimate last, Status *status) {
  const int before = s->mesh[s->meshes - 1];
  const double wanted = fmin(cells_wanted(s, last), s->most_cells);
  const double reach = (s->meshes == 2 ? MOST_RATIO_WITHOUT_ORDER : MOST_RATIO) * before;
  const bool is_near = wanted <= reach;
  double cells = is_near ? wanted
                         : fmin(USUAL_RATIO * before,
                                fmax(wanted / USUAL_RATIO, LEAST_PLANNED_RATIO * before));
  if (!is_near && LEAST_RATIO * cells > s->most_cells) cells = s->most_cells;
  NextMesh next = {sequence_allowed_cells(s, cells), is_near};
  /* Memory may allow less. */
  while (status_ok(status) && next.cells > LEAST_RATIO * before &&
         !runs_is_possible(&s->runs, resolution_on_mesh(s->refined, next.cells), status)) {
    next.cells = (int)fmax(0.8 * next.cells, LEAST_RATIO * before);
    s->most_cells = next.cells;
  }
  next.is_limit = LEAST_RATIO * next.cells > s->most_cells || s->meshes + 1 == MOST_MESHES;
  return next;
}

static bool is_over(const Sequence *s, NextMesh next, Estimate estimate) {
  const double others = estimate.total - estimate.part[PART_MESH];
  const bool mesh_is_spent =
      others > 0.8 * s->estimator->tolerance && estimate.part[PART_MESH] < 0.25 * others;
  return estimate.total <= s->estimator->tolerance || next.is_limit || mesh_is_spent;
}

/* Runs the next mesh, with files if it may be the last. Sets *has_files if it has done so. */
static bool run_mesh(Sequence *s, NextMesh next, Estimate *estimate, bool *has_files,
                     Status *status) {
  if (!compare_with_last_mesh(s, next.cells, status)) return false;
  const Resolution resolution = s->estimator->present;
  *has_files = !runs_has_ended(&s->runs, resolution) && (next.may_be_last || next.is_limit);
  if (*has_files)
    runs_make(&s->runs, resolution, true, status);
  else
    runs_obtain(&s->runs, resolution, status);
  if (!status_ok(status)) return false;
  return estimator_estimate(s->estimator, estimate);
}

static bool refine(Sequence *s, Estimate *estimate, Status *status) {
  for (;;) {
    NextMesh next = choose_mesh(s, *estimate, status);
    if (next.may_be_last || next.is_limit) {
      if (!status_ok(status) || !other_parts_settle(s, next.cells, status)) return false;
      const NextMesh revised = choose_mesh(s, *estimate, status);
      if (revised.may_be_last || revised.is_limit) next = revised;
    }
    bool has_files;
    if (!status_ok(status) || !run_mesh(s, next, estimate, &has_files, status)) return false;
    /* A mesh that does better than foreseen still needs the other parts, and its files. */
    if (!has_files && is_over(s, next, *estimate)) {
      if (!next.may_be_last && !next.is_limit && !other_parts_settle(s, next.cells, status))
        return false;
      next.may_be_last = true;
      if (!run_mesh(s, next, estimate, &has_files, status)) return false;
    }
    if (is_over(s, next, *estimate)) {
      if (!has_files) runs_make(&s->runs, s->estimator->present, true, status);
      return status_ok(status);
    }
    if (has_files) {
      print_retry(s);
      if (!runs_discard_files(&s->runs, status)) return false;
    }
    take_mesh(s, *estimate);
    if (!other_parts_unblock_mesh(s, *estimate, status)) return false;
  }
}

static void explain_miss(const Sequence *s, Estimate estimate, Status *status) {
  Part worst = PART_MESH;
  for (Part part = PART_MESH; part < PARTS; part++)
    if (estimate.part[part] > estimate.part[worst]) worst = part;
  status_set(
      status, MMPAR_FAILED,
      "-tolerance %g is out of reach: the best result, on %d cells, has an estimated error of "
      "%.2g, mostly from the %s; %s",
      s->estimator->tolerance, s->estimator->present.of[PART_MESH], estimate.total,
      part_names[worst],
      worst == PART_MESH ? "raise -tolerance_max_cells or the memory, and go on with -restart auto"
                         : "mmpar cannot refine those any further");
}

static void run_sequence(Sequence *s, Status *status) {
  int cells = 0;
  Estimate estimate;
  if (!sequence_open(s, &cells, status)) return;
  if (!run_first_meshes(s, cells, &estimate, status)) return;
  if (!refine(s, &estimate, status)) return;
  if (estimate.total > s->estimator->tolerance) explain_miss(s, estimate, status);
}

bool sequence_run(const TrialCase *shared, RunWithFiles run_with_files, void *context,
                  Status *status) {
  const Runs runs = {.shared = shared,
                     .run_with_files = run_with_files,
                     .context = context,
                     .directory = shared->invocation->output_directory};
  Sequence s = {.shared = shared, .estimator = shared->estimator, .runs = runs};
  run_sequence(&s, status);
  sequence_close(&s, status);
  return status_ok(status);
}
