#include "scheme/kernels/stream.h"

#include "scheme/boundary.h"
#include "scheme/extrapolation.h"
#include "scheme/kernels/crossing.h"
#include "scheme/kernels/smoothness.h"

/* The scratch sets: f of the last three blocks, the crossings of the last two, the quartics. */
enum { F_SETS = 3, CROSSING_SETS = 2 };

typedef struct {
  Slab *slab;
  Step step;
  Streaming how;
  int reach;          /* a cell's update reads f this many cells away */
  int first_positive; /* the first node with v >= 0 */
  double ratio;       /* dt / dx */
} StreamPass;

static vec *f_of(const Slab *slab, int block) { return scratch_set(slab, block % F_SETS); }

static vec *crossings_of(const Slab *slab, int block) {
  return scratch_set(slab, F_SETS + block % CROSSING_SETS);
}

static bool open_blocks(Slab *slab, int reach) {
  const double *h = slab->field[FIELD_H], *next_h = slab->work[WORK_NEXT_H];
  const bool everywhere = slab->problem->model == MODEL_KINETIC;
  slab->kinetic_cells = slab->open_blocks = 0;
  for (int block = 0, i = 0; block < slab->blocks; block++, i += LANES) {
    vec nearby = splat(0);
    for (int at = i - reach; at <= i + reach; at += reach)
      nearby += load(h + at) + load(next_h + at);
    if (everywhere || any(above(nearby, 0))) {
      if (!slab_open_block(slab, block)) return false;
      slab->open_blocks++;
      slab->kinetic_cells += __builtin_popcount(mask_bits(above(load(h + i), 0) & is_own(slab, i)));
    } else if (slab->block[block]) {
      slab_close_block(slab, block);
    }
  }
  return true;
}

/* Row 0 of f in cell i, whose block must be among the last three assembled. */
static double *f_in_cell(const Slab *slab, int i) {
  return (double *)f_of(slab, i / LANES) + i % LANES;
}

/* Fills the ghost cells beyond an end that emits, as far as `block`, just assembled, allows. */
static void extrapolate_beyond_end(const Slab *slab, Side side, int block) {
  const double *cell[3];
  for (int k = 0; k < 3; k++) cell[k] = f_in_cell(slab, slab_from_end(slab, side, k));
  double *ghost[EXTRAPOLATED_CELLS] = {0};
  bool any_ready = false;
  for (int depth = 1; depth <= EXTRAPOLATED_CELLS; depth++) {
    const int last_needed = slab_from_end(slab, side, side == LEFT ? 2 : -depth);
    if (last_needed / LANES != block) continue;
    ghost[depth - 1] = f_in_cell(slab, slab_from_end(slab, side, -depth));
    any_ready = true;
  }
  if (any_ready) extrapolate_f(slab, side, cell, smoothness_at_end(slab, side), ghost);
}

static void assemble(const StreamPass *pass, int block) {
  Slab *slab = pass->slab;
  pass->how.assemble(slab, pass->step, block, f_of(slab, block));
  for (Side side = LEFT; side < SIDES; side++)
    if (pass->how.order == 5 && boundary_emits(slab, side))
      extrapolate_beyond_end(slab, side, block);
}

/* A step that lands on an output time may be too long by round-off. */
static const double MOST_SLOW_COURANT = 1 + 1e-8;

/* Cells of one width share a quartic for each node. The table has those of LANES nodes in an entry.
 */
static Quartic *quartic_table(const Slab *slab) {
  return (Quartic *)scratch_set(slab, F_SETS + CROSSING_SETS);
}

static void fill_quartic_table(const Slab *slab, double ratio) {
  const VelocityGrid *grid = &slab->problem->grid;
  for (int j = 0; j < grid->nodes; j += LANES) {
    vec v = splat(0);
    for (int lane = 0; lane < LANES && j + lane < grid->nodes; lane++) v[lane] = grid->v[j + lane];
    const vec nu = vabs(v * ratio);
    const mask fast = above(nu, MOST_SLOW_COURANT);
    const Quartic slow = quartic_for(nu), cubic = cubic_for(nu - 1);
    Quartic *entry = &quartic_table(slab)[j / LANES];
    for (int k = 0; k < 4; k++) entry->weight[k] = choose(fast, cubic.weight[k], slow.weight[k]);
    entry->reach = choose(fast, cubic.reach, slow.reach);
  }
}

SIMD_INLINE Quartic quartic_of_node(const Quartic *table, unsigned j) {
  const Quartic *entry = &table[j / LANES];
  Quartic q = {.reach = splat(entry->reach[j % LANES])};
  for (int k = 0; k < 4; k++) q.weight[k] = splat(entry->weight[k][j % LANES]);
  return q;
}

/* How face values are found. All but `allowance` are constants where a loop is compiled. */
typedef struct {
  int order;
  bool stretched;
  Allowance allowance;
} Faces;

/* With tangential flow and more distributions than this, all of a node pass the limiter in the
 * share that the first does. Streaming then commutes with sliding along y. Limited apart, high
 * moments of v_y would gain errors that grow as the cube of the tangential speed, and make a fast
 * shear layer unstable. */
enum { MOST_LIMITED_APART = 3 };

static inline vec share_passed(FaceValue face) {
  return choose(equal(face.limited, face.wanted), 1, face.limited / face.wanted);
}

/* How the distributions of one node are limited. */
typedef struct {
  bool alike;
  vec most, share;
} Limiting;

/* Boltzmann's last distribution is a high moment of v_z, which sliding leaves alone. Beside hot gas
 * it jumps by far more than the first, so it bounds the share too. */
SIMD_INLINE Limiting limiting_of_node(const Slab *slab, ThreeBlocks f, Faces faces, int count,
                                      int j, const Quartic *q, bool rightward, bool fast) {
  const Problem *problem = slab->problem;
  Limiting limiting = {count > MOST_LIMITED_APART && problem->tangential, splat(1), splat(1)};
  if (!limiting.alike || problem->collision != COLLISION_BOLTZMANN) return limiting;
  const UpwindStencil last = upwind_stencil(f, (count - 1) * problem->grid.nodes + j, rightward);
  limiting.most = share_passed(fast ? cubic_face_value(last, q, faces.allowance)
                                    : quartic_face_value(last, q, faces.allowance));
  return limiting;
}

SIMD_INLINE vec value_at_face(FaceValue face, int d, Limiting *limiting) {
  if (!limiting->alike) return face.upwind + face.limited;
  if (d == 0) limiting->share = vmin(limiting->most, share_passed(face));
  return face.upwind + limiting->share * face.wanted;
}

/* Beyond an open end, a node may be fast in the narrow cells and slow in the wide ones. */
SIMD_INLINE void cross_stretched(const Slab *slab, ThreeBlocks f, Faces faces, int count, int j,
                                 double courant, int block, vec *restrict crossing) {
  const bool rightward = courant >= 0;
  const double *inverse = slab->inverse_stretch + (ptrdiff_t)block * LANES + !rightward;
  const vec nu = fabs(courant) * load(inverse);
  const mask fast = above(nu, MOST_SLOW_COURANT);
  const Quartic q = quartic_for(nu);
  Limiting limiting = limiting_of_node(slab, f, faces, count, j, &q, rightward, false);
  for (int d = 0, row = j; d < count; d++, row += slab->problem->grid.nodes) {
    const FaceValue face =
        quartic_face_value(upwind_stencil(f, row, rightward), &q, faces.allowance);
    crossing[row] = courant * value_at_face(face, d, &limiting);
  }
  if (!any(fast)) return;
  const vec whole = (rightward ? 1 : -1) / load(inverse), rest = courant - whole;
  const Quartic cubic = cubic_for(vabs(rest) * load(inverse + (rightward ? -1 : 1)));
  limiting = limiting_of_node(slab, f, faces, count, j, &cubic, rightward, true);
  for (int d = 0, row = j; d < count; d++, row += slab->problem->grid.nodes) {
    const UpwindStencil stencil = upwind_stencil(f, row, rightward);
    const vec mean =
        value_at_face(cubic_face_value(stencil, &cubic, faces.allowance), d, &limiting);
    crossing[row] = choose(fast, mul_add(rest, mean, whole * stencil.f[2]), crossing[row]);
  }
}

/* `coming` is the block that will be assembled next. Fetching it now hides the wait for memory;
 * rows past those of g_K hold its cache. */
SIMD_INLINE void cross_one_way(const StreamPass *pass, ThreeBlocks f, Faces faces, int count,
                               bool rightward, int block, const vec *coming) {
  const Slab *slab = pass->slab;
  vec *restrict crossing = crossings_of(slab, block);
  const int nodes = slab->problem->grid.nodes, rows = count * nodes;
  const int begin = rightward ? pass->first_positive : 0;
  const int end = rightward ? nodes : pass->first_positive;
  const double *v = slab->problem->grid.v, ratio = pass->ratio, whole = rightward ? 1 : -1;
  const Quartic *table = quartic_table(slab);
  for (int j = begin; j < end; j++) {
    const double courant = v[j] * ratio;
    if (faces.stretched) {
      cross_stretched(slab, f, faces, count, j, courant, block, crossing);
      continue;
    }
    const Quartic q = quartic_of_node(table, (unsigned)j);
    __builtin_prefetch(coming + rows + j, 0, 2);
    const bool fast = whole * courant > MOST_SLOW_COURANT;
    Limiting limiting = limiting_of_node(slab, f, faces, count, j, &q, rightward, fast);
#pragma GCC unroll 3
    for (int d = 0, row = j; d < count; d++, row += nodes) {
      __builtin_prefetch(coming + row, 0, 2);
      const UpwindStencil stencil = upwind_stencil(f, row, rightward);
      if (faces.order != 5) {
        crossing[row] = published_crossing(f, row, courant, rightward, faces.order);
      } else if (fast) {
        const vec mean =
            value_at_face(cubic_face_value(stencil, &q, faces.allowance), d, &limiting);
        crossing[row] = mul_add(courant - whole, mean, whole * stencil.f[2]);
      } else {
        const FaceValue face = quartic_face_value(stencil, &q, faces.allowance);
        crossing[row] = courant * value_at_face(face, d, &limiting);
      }
    }
  }
}

SIMD_INLINE void cross_both_ways(const StreamPass *pass, ThreeBlocks f, Faces faces, int count,
                                 int block) {
  const Slab *slab = pass->slab;
  const bool goes_on = block + 2 < slab->blocks && slab->block[block + 2];
  const vec *coming = block_g(slab, goes_on ? block + 2 : block);
  cross_one_way(pass, f, faces, count, false, block, coming);
  cross_one_way(pass, f, faces, count, true, block, coming);
}

/* The usual numbers of distributions get loops of their own, which unroll. */
SIMD_INLINE void cross_distributions(const StreamPass *pass, ThreeBlocks f, Faces faces,
                                     int block) {
  const int count = pass->slab->distributions.count;
  if (count == 2)
    cross_both_ways(pass, f, faces, 2, block);
  else if (count == 3)
    cross_both_ways(pass, f, faces, 3, block);
  else
    cross_both_ways(pass, f, faces, count, block);
}

static void cross_faces(const StreamPass *pass, int block, ThreeBlocks f) {
  Slab *slab = pass->slab;
  vec *crossing = crossings_of(slab, block);
  if (pass->how.order == 5) {
    const Allowance allowance = allowance_at(slab, block * LANES);
    if (slab->inverse_stretch)
      cross_distributions(pass, f, (Faces){5, .stretched = true, allowance}, block);
    else
      cross_distributions(pass, f, (Faces){5, .allowance = allowance}, block);
  } else if (pass->how.order == 2) {
    cross_distributions(pass, f, (Faces){2}, block);
  } else {
    cross_distributions(pass, f, (Faces){1}, block);
  }
  for (Side side = LEFT; side < SIDES; side++) {
    const int face = slab_end_face(slab, side);
    if (face / LANES == block && boundary_emits(slab, side))
      boundary_emit(slab, side, pass->step.dt, (double *)crossing + face % LANES);
  }
}

/* The conserved quantities in a set of rows, by the weights of the run's distributions. */
static Moments conserved_in(const Slab *slab, const vec *rows) {
  const int nodes = slab->problem->grid.nodes;
  const double *v = slab->problem->grid.v;
  Moments q = {0};
  for (int d = 0; d < slab->distributions.count; d++, rows += nodes) {
    const Distribution *entry = &slab->distributions.entry[d];
    vec total = splat(0), first = splat(0), second = splat(0);
    if (entry->mass == 0) {
#pragma GCC unroll 4
      for (int j = 0; j < nodes; j++) total += rows[j];
    } else {
      for (int j = 0; j < nodes; j++) {
        total += rows[j];
        first = mul_add(v[j], rows[j], first);
        second += v[j] * v[j] * rows[j];
      }
      q.of[MASS] += entry->mass * total;
      q.of[MOMENTUM] += entry->mass * first;
      q.of[ENERGY] += 0.5 * entry->mass * second;
    }
    q.of[ENERGY] += entry->other_energy * total;
    q.of[TANGENTIAL] += entry->tangential_momentum * total;
  }
  return q;
}

/* f - (what leaves through the right face) + (what enters through the left one) */
static void apply_crossings(const StreamPass *pass, int block, const vec *behind) {
  Slab *slab = pass->slab;
  const Problem *problem = slab->problem;
  const int i = block * LANES, rows = slab->rows;
  const vec *f = f_of(slab, block), *crossing = crossings_of(slab, block);
  vec *g = block_g(slab, block);
  if (pass->how.drives_state) {
    const vec dilution = per_cell_width(slab, i, 1);
    for (int r = 0; r < rows; r++)
      g[r] = mul_add(dilution, shifted(behind[r], crossing[r], LANES - 1) - crossing[r], f[r]);
    const Moments crossed = conserved_in(slab, crossing);
    store_moments(slab->field + FIELD_FLUX, i, problem->tangential,
                  moments_plus((Moments){0}, splat(1 / pass->ratio), crossed));
  } else {
    const vec keep = load(slab->work[WORK_KEEP] + i), take = load(slab->work[WORK_TAKE] + i);
    for (int r = 0; r < rows; r++) {
      const vec streamed = f[r] + (shifted(behind[r], crossing[r], LANES - 1) - crossing[r]);
      g[r] = mul_add(take, streamed, keep * g[r]);
    }
  }
}

/* The blocks from `begin` to before `end` are open. The first and last stand in for their missing
 * neighbours. That spoils `reach` cells at each end, which are fluid or ghost cells. */
static void stream_zone(const StreamPass *pass, int begin, int end) {
  const Slab *slab = pass->slab;
  assemble(pass, begin);
  for (int block = begin; block < end; block++) {
    const int behind = block > begin ? block - 1 : block;
    const int ahead = block + 1 < end ? block + 1 : block;
    if (ahead != block) assemble(pass, ahead);
    cross_faces(pass, block,
                (ThreeBlocks){f_of(slab, behind), f_of(slab, block), f_of(slab, ahead)});
    apply_crossings(pass, block, crossings_of(slab, behind));
  }
}

void stream(Slab *slab, Step step, Streaming how) {
  const VelocityGrid *grid = &slab->problem->grid;
  StreamPass pass = {slab, step, how, .reach = how.order == 5 ? 3 : 2,
                     .ratio = step.dt / mesh_step(&slab->problem->mesh)};
  if (!open_blocks(slab, pass.reach) || slab->open_blocks == 0) return;
  for (int j = 0; j < grid->nodes; j++) pass.first_positive += grid->v[j] < 0;
  if (how.order == 5) fill_quartic_table(slab, pass.ratio);
  int begin = 0;
  while (begin < slab->blocks) {
    int end = begin;
    while (end < slab->blocks && slab->block[end]) end++;
    if (end > begin) stream_zone(&pass, begin, end);
    begin = end + 1;
  }
}
