/* Boltzmann's operator in the default scheme, as Shakhov's model plus a correction.
 *
 * bgk_family.c takes both halves of Shakhov's step for the basic distributions. The higher ones are
 * what the basic ones imply plus a rest, which Shakhov's target lacks and which therefore just
 * decays. The implicit half is Shakhov's alone. The explicit half then adds the correction for both
 * halves, so a step evaluates it once. Below, a = (p / mu) dt / 2. */
#include "physics/boltzmann/kernels/correction.h"
#include "physics/boltzmann/kernels/transverse.h"
#include "physics/boltzmann/kernels/widening.h"
#include "scheme/kernels/collision_operator.h"

/* The same cells and blocks as Shakhov's model sees them: with the basic distributions only. */
typedef struct {
  Problem problem;
  Slab slab;
} ShakhovView;

static Slab *as_shakhov(const Slab *slab, ShakhovView *view) {
  *view = (ShakhovView){*slab->problem, *slab};
  view->problem.collision = COLLISION_SHAKHOV;
  view->slab.problem = &view->problem;
  view->slab.distributions.count = slab->problem->boltzmann.basic;
  return &view->slab;
}

static int basic_rows(const Problem *problem) {
  return problem->boltzmann.basic * problem->grid.nodes;
}

static vec *copy_of_basic_rows(const Slab *slab, int block) {
  return memcpy(scratch_set(slab, SCRATCH_FREE), block_g(slab, block),
                (size_t)basic_rows(slab->problem) * sizeof(vec));
}

/* The correction is halved at these values of the two measures below. The paper's blast waves are
 * still stable with four times the first. */
static const double UNRESOLVED_STEP = 0.5, UNRESOLVED_WIDENING = 4;

/* The share of the correction that a step takes. It fades, and leaves Shakhov's model, where it
 * would be unstable: where hot molecules collide within a step, so that the mesh does not resolve
 * their layer anyway, and where they are too hot for the order, which draws a warning. */
static vec trusted_share(const Boltzmann *boltzmann, vec widening, vec a) {
  const vec step = a * (vsqrt(widening) - 1) * (1 / UNRESOLVED_STEP);
  const vec heat = (widening - 1) * (1 / (UNRESOLVED_WIDENING * boltzmann->order));
  return 1 / (1 + step * step + (heat * heat) * (heat * heat));
}

/* The block's f solves Shakhov's implicit half. Newton's step from there to the solution for Q is
 * a (1 - a L)^-1 C. The trapezoidal rule reflects the streamed f in that solution, and so takes
 * the step twice. */
static void explicit_half(Slab *slab, Step step, int block, vec *f) {
  const Problem *problem = slab->problem;
  const Boltzmann *boltzmann = &problem->boltzmann;
  const int i = block * LANES;
  const Flow s = load_flow(slab, i, problem->tangential);
  const vec h = load(slab->field[FIELD_H] + i);
  const mask kinetic = above(h, 0);
  KineticGas gas = {s, choose(kinetic, 1 / h, 0), block_g(slab, block)};
  const vec a = 0.5 * step.dt * collision_frequency(&problem->gas, s);
  ShakhovView view;
  bgk_family_operator().explicit_half(as_shakhov(slab, &view), step, block, f);
  transverse_carry_rest(boltzmann, problem->grid.nodes, s, (1 - a) * gas.weight,
                        copy_of_basic_rows(slab, block), gas.g, f);
  if (!any(kinetic)) return;

  gas.widening = widening_for(boltzmann, &problem->grid, s, gas.weight, gas.g);
  vec *correction = scratch_set(slab, SCRATCH_FREE);
  boltzmann_correction(boltzmann, &problem->grid, gas, a, NULL, correction);
  const vec weight = 2 * a * trusted_share(boltzmann, gas.widening, a);
  for (int r = 0; r < slab->rows; r++)
    f[r] = choose(kinetic, mul_add(weight, correction[r], f[r]), f[r]);
}

static void implicit_half(Slab *slab, Step step, int begin, int end) {
  const Problem *problem = slab->problem;
  ShakhovView view;
  Slab *shakhov = as_shakhov(slab, &view);
  for (int block = begin; block < end; block++) {
    if (!slab->block[block]) continue;
    const int i = block * LANES;
    const Flow s = present_flow(slab, i);
    vec *g = block_g(slab, block), *streamed = copy_of_basic_rows(slab, block);
    bgk_family_operator().implicit_half(shakhov, step, block, block + 1);
    const vec h = load(slab->field[FIELD_H] + i);
    const vec a = 0.5 * step.dt * collision_frequency(&problem->gas, s);
    transverse_carry_rest(&problem->boltzmann, problem->grid.nodes, s, h / (1 + a), streamed, g, g);
    clear_lanes(slab, g, above(h, 0));
  }
}

static bool equilibrium(Slab *slab, Primitive state, double *rows) {
  const Problem *problem = slab->problem;
  ShakhovView view;
  if (!bgk_family_operator().equilibrium(as_shakhov(slab, &view), state, rows)) return false;
  vec *f = scratch_set(slab, 0);
  for (int r = 0; r < basic_rows(problem); r++) f[r] = splat(rows[r]);
  transverse_set_implied(&problem->boltzmann, problem->grid.nodes, flow_everywhere(state), f);
  copy_first_lane(slab, f, rows);
  return true;
}

CollisionOperator boltzmann_operator(void) {
  return (CollisionOperator){explicit_half, implicit_half, equilibrium};
}
