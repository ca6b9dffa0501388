#include "run/tolerance/sequence.h"

#include "run/tolerance/first_mesh.h"

enum { MOST_MESHES = 64, MOST_REFINEMENTS = 6, FIRST_CELLS_IN_TIME = 12, FIRST_CELLS_STEADY = 8 };

/* Shares of the tolerance. A part beside the mesh is negligible below the first, and is refined
 * above the second. The mesh aims at the third, of what those parts leave. */
static const double NEGLIGIBLE_SHARE = 0.1, ALLOWED_SHARE = 0.25, AIMED_SHARE = 0.85;

/* Of the cells of successive meshes. Meshes that differ little give no reliable order, so the least
 * ratio is taken only at the limit of cells. No order holds over more than the most. */
static const double LEAST_RATIO = 1.35, LEAST_PLANNED_RATIO = 1.6, USUAL_RATIO = 2, MOST_RATIO = 3;

/* Orders rise as a mesh resolves more, so the next mesh is planned with this much more, up to 2. */
static const double HOPED_RISE = 0.2;

/* No flow converges more slowly than this. */
static const double POOR_ORDER = 0.62;

/* The error of the coarser of two runs over their difference, if one refinement leaves a fifth of
 * the error for velocities, and a third or a half for the others. */
static const double PART_FACTOR[PARTS] = {
    [PART_VELOCITIES] = 1.25, [PART_THRESHOLDS] = 1.5, [PART_COLLISIONS] = 2};

typedef struct {
  const TrialCase *shared;
  Estimator *estimator;
  Runs runs;

  int unit, most_cells;
  bool has_part[PARTS];
  Resolution refined;    /* how far the parts beside the mesh are; its mesh is not used */
  int mesh[MOST_MESHES]; /* the cells of the meshes so far */
  int meshes;
} Sequence;

static Resolution on_mesh(Resolution resolution, int cells) {
  resolution.of[PART_MESH] = cells;
  return resolution;
}

/* ---- The parts beside the mesh */

/* Compares the present refinement of a part on one mesh with the next, or with the one before if
 * there is no next. Sets *can_refine if the next may be taken. */
static bool try_part(Sequence *s, Part part, int cells, Comparison *runs, bool *can_refine,
                     Status *status) {
  const Resolution present = on_mesh(s->refined, cells);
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

/* A mesh much coarser than the last smooths away what other parts do wrong, as staircases. */
static bool can_tell(Comparison runs, int cells) { return 8 * runs.fine.of[PART_MESH] >= cells; }

/* Any change of a run also shifts its mesh's error a little, and that shift is no error of this
 * part. With two meshes, this finds the share of the difference that finer ones would keep. No less
 * than 0.3 is believed. */
static double lasting_share(const Sequence *s, Comparison coarser, Comparison finer) {
  const double ratio = (double)finer.fine.of[PART_MESH] / coarser.fine.of[PART_MESH];
  const double fall = error_by(s, coarser) / fmax(error_by(s, finer), 1e-300);
  return fmin(fmax(1 - (fall - 1) / (pow(ratio, 1.5) - 1), 0.3), 1);
}

/* Finds a part's error for a run on `cells`, from the cheapest of the last three meshes that can
 * tell. A coarse one can tell only that the error is negligible. */
static bool measure_part(Sequence *s, Part part, int cells, bool *can_refine, Status *status) {
  const double negligible = NEGLIGIBLE_SHARE * s->estimator->tolerance;
  Comparison *runs = &s->estimator->part[part];
  Comparison coarser = {0};
  for (int k = s->meshes < 3 ? 0 : s->meshes - 3; k < s->meshes; k++) {
    if (!try_part(s, part, s->mesh[k], runs, can_refine, status)) return false;
    const Comparison finer = *runs;
    if (coarser.factor > 0) runs->factor *= lasting_share(s, coarser, finer);
    if (can_tell(*runs, cells) && error_by(s, *runs) <= negligible) break;
    coarser = finer;
  }
  return true;
}

/* Refines a part until it is small enough for a run on `cells`. */
static bool settle_part(Sequence *s, Part part, int cells, Status *status) {
  const double tolerance = s->estimator->tolerance;
  const Comparison *runs = &s->estimator->part[part];
  if (runs->factor > 0 && can_tell(*runs, cells) &&
      error_by(s, *runs) <= NEGLIGIBLE_SHARE * tolerance)
    return true;
  for (;;) {
    bool can_refine = false;
    if (!measure_part(s, part, cells, &can_refine, status)) return false;
    if (!can_refine || error_by(s, *runs) <= ALLOWED_SHARE * tolerance) return true;
    s->refined.of[part]++;
  }
}

static double error_beside_mesh(const Sequence *s) {
  double sum = 0;
  for (Part part = PART_MESH + 1; part < PARTS; part++)
    if (s->estimator->part[part].factor > 0) sum += error_by(s, s->estimator->part[part]);
  return sum;
}

static bool settle_parts(Sequence *s, int cells, Status *status) {
  for (Part part = PART_MESH + 1; part < PARTS; part++)
    if (s->has_part[part] && !settle_part(s, part, cells, status)) return false;
  return true;
}

/* ---- The meshes */

static int allowed_cells(const Sequence *s, double cells) {
  return (int)fmin(s->unit * ceil(cells / s->unit), s->most_cells);
}

/* The mesh that would do, were the order to hold. Parts that cannot be refined any further may have
 * used up the tolerance; the mesh then goes no further than to a share of their error. */
static double cells_wanted(const Sequence *s, Estimate last) {
  const double tolerance = s->estimator->tolerance, others = error_beside_mesh(s);
  const double aim = AIMED_SHARE * fmax(tolerance - others, 0.25 * others);
  const double cells = s->mesh[s->meshes - 1];
  const double order = fmin(last.order.believed + HOPED_RISE, fmax(last.order.believed, 2));
  return cells * fmax(pow(last.part[PART_MESH] / aim, 1 / order), LEAST_PLANNED_RATIO);
}

/* Makes the estimator compare a run on `cells` with that on the last mesh. */
static bool compare_with_last_mesh(Sequence *s, int cells, Status *status) {
  const Resolution last = on_mesh(s->refined, s->mesh[s->meshes - 1]);
  if (!runs_obtain(&s->runs, last, status)) return false;
  s->estimator->part[PART_MESH] = (Comparison){last, on_mesh(last, cells)};
  s->estimator->present = on_mesh(last, cells);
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
  print_mesh(s, estimate);
}

/* A mesh may be too coarse for a run to succeed at all. Those are passed over, a few times. */
static bool run_first_meshes(Sequence *s, int cells, Estimate *estimate, Status *status) {
  for (int tries = 4;; tries--, cells *= 2) {
    s->mesh[0] = cells;
    s->meshes = 1;
    if (compare_with_last_mesh(s, 2 * cells, status) &&
        runs_obtain(&s->runs, on_mesh(s->refined, 2 * cells), status))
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
  const double reach = (s->meshes == 2 ? 2.5 : MOST_RATIO) * before;
  const bool is_near = wanted <= reach;
  double cells = is_near ? wanted : fmin(USUAL_RATIO * before, fmax(wanted / USUAL_RATIO, LEAST_PLANNED_RATIO * before));
  if (!is_near && LEAST_RATIO * cells > s->most_cells) cells = s->most_cells;
  NextMesh next = {allowed_cells(s, cells), is_near};
  /* Memory may allow less. */
  while (status_ok(status) && next.cells > LEAST_RATIO * before &&
         !runs_is_possible(&s->runs, on_mesh(s->refined, next.cells), status))
    s->most_cells = next.cells = (int)fmax(0.8 * next.cells, LEAST_RATIO * before);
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
  if (*has_files ? !runs_make(&s->runs, resolution, true, status)
                 : !runs_obtain(&s->runs, resolution, status))
    return false;
  return estimator_estimate(s->estimator, estimate);
}

/* Meshes that do not converge may be held up by another part, which coarser ones did not show. */
static bool look_past_mesh(Sequence *s, Estimate last, Status *status) {
  if (last.order.observed > POOR_ORDER) return true;
  for (Part part = PART_MESH + 1; part < PARTS; part++) {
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

static bool refine(Sequence *s, Estimate *estimate, Status *status) {
  for (;;) {
    NextMesh next = choose_mesh(s, *estimate, status);
    if (next.may_be_last || next.is_limit) {
      if (!status_ok(status) || !settle_parts(s, next.cells, status)) return false;
      const NextMesh revised = choose_mesh(s, *estimate, status);
      if (revised.may_be_last || revised.is_limit) next = revised;
    }
    bool has_files;
    if (!status_ok(status) || !run_mesh(s, next, estimate, &has_files, status)) return false;
    /* A mesh may do better than was foreseen. It then still needs the other parts, and its files.
     */
    if (!has_files && is_over(s, next, *estimate)) {
      if (!next.may_be_last && !next.is_limit && !settle_parts(s, next.cells, status)) return false;
      next.may_be_last = true;
      if (!run_mesh(s, next, estimate, &has_files, status)) return false;
    }
    if (is_over(s, next, *estimate))
      return has_files || runs_make(&s->runs, s->estimator->present, true, status);
    if (has_files) print_retry(s);
    if (has_files && !runs_discard_files(&s->runs, status)) return false;
    take_mesh(s, *estimate);
    if (!look_past_mesh(s, *estimate, status)) return false;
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

static void describe_case(Sequence *s, const Setup *own) {
  const Problem *problem = &own->problem;
  s->unit = problem->steady ? 1 : first_mesh_unit(&own->profile, &problem->mesh);
  s->most_cells = (int)own->settings.tolerance_max_cells.number;
  s->has_part[PART_VELOCITIES] = problem->model != MODEL_FLUID;
  s->has_part[PART_THRESHOLDS] =
      problem->model == MODEL_HYBRID && problem->criterion.name != CRITERION_PRESCRIBED;
  s->has_part[PART_COLLISIONS] =
      problem->collision == COLLISION_BOLTZMANN && problem->model != MODEL_FLUID;
  s->estimator->tolerance = own->settings.tolerance.number;
  s->estimator->is_steady = problem->steady;
  const double order = problem->steady ? 2 : 1;
  s->estimator->earlier_order = (Order){order, order};
}

/* Three meshes must fit below the limit. */
static bool choose_first_mesh(const Sequence *s, const Setup *own, int *cells, Status *status) {
  const Settings *settings = &own->settings;
  double needed = 0;
  if (!own->problem.steady &&
      !first_mesh_cells(&own->profile, &own->problem, settings->time_final.number,
                        settings->tolerance.number, &needed))
    (void)out_of_memory(status);
  *cells = allowed_cells(
      s, fmax(needed, own->problem.steady ? FIRST_CELLS_STEADY : FIRST_CELLS_IN_TIME));
  if (3.0 * *cells > s->most_cells)
    setting_refuse(settings, &settings->tolerance, status,
                   "the shortest waves of this case need over %.0f cells to be judged; raise "
                   "-tolerance_max_cells",
                   3 * fmax(needed, *cells));
  return comm_all_ok(s->shared->comm, status);
}

/* Takes what the sequence needs from the user's own case, and the cells of its first mesh. */
static bool open_case(Sequence *s, int *cells, Status *status) {
  Trial user = {0};
  const Setup *own = &user.setup;
  const int sampled =
      s->shared->source.function ? 4096 : 100; /* a function is known in cells only */
  if (trial_prepare(s->shared, (Resolution){{sampled}}, &user, status)) {
    describe_case(s, own);
    if (choose_first_mesh(s, own, cells, status)) runs_open(&s->runs, own, status);
  }
  trial_release(&user);
  return status_ok(status);
}

bool sequence_run(const TrialCase *shared, RunWithFiles run_with_files, void *context,
                  Status *status) {
  Sequence s = {shared,
                shared->estimator,
                {shared, run_with_files, context, shared->invocation->output_directory}};
  int cells = 0;
  Estimate estimate;
  if (open_case(&s, &cells, status) && run_first_meshes(&s, cells, &estimate, status) &&
      refine(&s, &estimate, status) && estimate.total > s.estimator->tolerance)
    explain_miss(&s, estimate, status);
  runs_close(&s.runs, status);
  return status_ok(status);
}
