#include "run/steady/anderson.h"

#include <limits.h>
#include <petscsnes.h>
#include <stdlib.h>

/* How far a cycle may take the state, in the units of point_units. In a strong shock the first
 * step overshoots by over 1, and only a history that includes it finds the way back. */
static const double CYCLE_REACH = 3;

/* PETSc solves the normal equations of the history, which lose what is under 1e-8 of its first
 * entry. A cycle ends well before that. */
static const double CYCLE_GAIN = 1e-6;

enum { CYCLE_SWEEPS = 30 }; /* at most */

struct Anderson {
  const Communicator *comm;
  Iteration *iteration;
  SNES snes;
  Vec departure, function;
  Unknown unknown[UNKNOWNS]; /* those that the target reads */
  int unknowns;
  Point *origin, *units; /* of the cycle, at each point */
  PetscInt steps_left;

  /* Of the cycle at hand. */
  double goal;
  MayGoOn may_go_on;
  void *context;
  Status *status;
  bool is_at_origin, is_over;
};

/* Puts the state there, or as far that way as a cycle may go. Returns how far it was. */
static double move_state(Anderson *anderson, const double *departure) {
  SteadyState *state = &anderson->iteration->state;
  double farthest = 0;
  for (int p = 0; p < all_points(state); p++)
    for (int k = 0; k < anderson->unknowns; k++) {
      const double size = fabs(departure[p * anderson->unknowns + k]);
      if (anderson->unknown[k] <= TANGENTIAL_VELOCITY && size > farthest) farthest = size;
    }
  const double share = fmin(1, CYCLE_REACH / farthest);
  for (int p = 0; p < all_points(state); p++)
    for (int k = 0; k < anderson->unknowns; k++) {
      const Unknown n = anderson->unknown[k];
      const double step = share * anderson->units[p].of[n] * departure[p * anderson->unknowns + k];
      state->point[p].of[n] = anderson->origin[p].of[n] + step;
    }
  anderson->iteration->is_current = false;
  return farthest;
}

static void copy_change(const Anderson *anderson, double *function) {
  const Iteration *iteration = anderson->iteration;
  const bool is_finite = isfinite(iteration->distance);
  for (int p = 0; p < all_points(&iteration->state); p++)
    for (int k = 0; k < anderson->unknowns; k++) {
      const Unknown n = anderson->unknown[k];
      function[p * anderson->unknowns + k] =
          is_finite ? -iteration->change[p].of[n] / anderson->units[p].of[n] : 0;
    }
}

/* Nodes may differ in their BLAS. All ranks must still sweep as often, so they take rank 0's step.
 * Returns whether that was within the cycle's reach. */
static bool step_together(Anderson *anderson, const double *departure) {
  const SteadyState *state = &anderson->iteration->state;
  bool is_in_reach = move_state(anderson, departure) <= CYCLE_REACH;
  const size_t bytes = (size_t)all_points(state) * sizeof(Point);
  if (!comm_broadcast(anderson->comm, state->point, bytes, anderson->status)) return false;
  if (!comm_broadcast(anderson->comm, &is_in_reach, sizeof is_in_reach, anderson->status))
    return false;
  return is_in_reach;
}

/* Returns whether the cycle goes on. A step out of its reach ends it, and is not swept here. */
static bool step_and_sweep(Anderson *anderson, const double *departure) {
  if (!step_together(anderson, departure)) return false;
  iteration_find_change(anderson->iteration, false);
  if (!anderson->may_go_on(anderson->context)) return false;
  return anderson->iteration->distance > anderson->goal;
}

/* SNES's function. At the origin, and once the cycle is over, it is that of the last sweep. */
static PetscErrorCode evaluate(SNES snes, Vec departure, Vec function, void *context) {
  (void)snes;
  Anderson *anderson = context;
  const double *x;
  double *f;
  PetscCall(VecGetArrayRead(departure, &x));
  if (!anderson->is_at_origin && !anderson->is_over)
    anderson->is_over = !step_and_sweep(anderson, x);
  anderson->is_at_origin = false;
  PetscCall(VecRestoreArrayRead(departure, &x));
  PetscCall(VecGetArray(function, &f));
  copy_change(anderson, f);
  PetscCall(VecRestoreArray(function, &f));
  return 0;
}

static PetscErrorCode test_convergence(SNES snes, PetscInt steps, double x_norm, double step_norm,
                                       double function_norm, SNESConvergedReason *reason,
                                       void *context) {
  (void)snes, (void)x_norm, (void)step_norm, (void)function_norm;
  const Anderson *anderson = context;
  const double distance = anderson->iteration->distance;
  *reason = SNES_CONVERGED_ITERATING;
  if (anderson->is_over || steps >= CYCLE_SWEEPS) *reason = SNES_CONVERGED_ITS;
  if (steps >= anderson->steps_left) *reason = SNES_DIVERGED_MAX_IT;
  if (distance <= anderson->goal) *reason = SNES_CONVERGED_FNORM_ABS;
  if (isnan(distance)) *reason = SNES_DIVERGED_DTOL;
  return 0;
}

/* The iteration is its own preconditioner, so Newton's method needs no matrix. */
static bool prepare_krylov_method(SNES snes, int rank, Status *status) {
  PetscBool is_newton;
  CHECKED(PetscObjectTypeCompare((PetscObject)snes, SNESNEWTONLS, &is_newton));
  if (!is_newton) return true;
  KSP ksp;
  CHECKED(SNESSetUseMatrixFree(snes, PETSC_FALSE, PETSC_TRUE));
  CHECKED(SNESGetKSP(snes, &ksp));
  if (rank != 0) CHECKED(KSPMonitorCancel(ksp));
  return true;
}

/* Under another prefix, the solver does not find the options that it looks up after each cycle. */
static bool silence(SNES snes, Status *status) {
  CHECKED(SNESMonitorCancel(snes));
  CHECKED(SNESSetOptionsPrefix(snes, "mmpar_silent_"));
  return true;
}

static bool create_solver(Anderson *anderson, int rank, Status *status) {
  const PetscInt size = all_points(&anderson->iteration->state) * anderson->unknowns;
  CHECKED(VecCreateSeq(PETSC_COMM_SELF, size, &anderson->departure));
  CHECKED(VecDuplicate(anderson->departure, &anderson->function));
  CHECKED(SNESCreate(PETSC_COMM_SELF, &anderson->snes));
  SNES snes = anderson->snes;
  CHECKED(SNESSetType(snes, SNESANDERSON));
  CHECKED(SNESSetFunction(snes, anderson->function, evaluate, anderson));
  CHECKED(SNESSetTolerances(snes, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, INT_MAX, INT_MAX));
  CHECKED(SNESSetFromOptions(snes));
  CHECKED(SNESGetTolerances(snes, NULL, NULL, NULL, &anderson->steps_left, NULL));
  CHECKED(SNESSetConvergenceTest(snes, test_convergence, anderson, NULL));
  if (!prepare_krylov_method(snes, rank, status)) return false;
  if (rank != 0 && !silence(snes, status)) return false;
  CHECKED(SNESSetSolution(snes, anderson->departure));
  CHECKED(SNESSetUp(snes));
  return true;
}

bool anderson_new(const Communicator *comm, Iteration *iteration, Anderson **result,
                  Status *status) {
  Anderson *anderson = calloc(1, sizeof *anderson);
  *result = anderson;
  if (!anderson) return out_of_memory(status);
  anderson->comm = comm;
  anderson->iteration = iteration;
  for (Unknown n = 0; n < UNKNOWNS; n++)
    if (iteration->kernels.target_reads(&iteration->problem, n))
      anderson->unknown[anderson->unknowns++] = n;
  const size_t points = (size_t)all_points(&iteration->state);
  anderson->origin = calloc(2 * points, sizeof(Point));
  if (!anderson->origin) return out_of_memory(status);
  anderson->units = anderson->origin + points;
  return create_solver(anderson, comm->rank, status);
}

bool anderson_is_exhausted(const Anderson *anderson) { return anderson->steps_left <= 0; }

static bool destroy_solver(Anderson *anderson, Status *status) {
  CHECKED(SNESDestroy(&anderson->snes));
  CHECKED(VecDestroy(&anderson->departure));
  CHECKED(VecDestroy(&anderson->function));
  return true;
}

bool anderson_release(Anderson *anderson, Status *status) {
  if (!anderson) return true;
  const bool is_sound = destroy_solver(anderson, status);
  free(anderson->origin);
  free(anderson);
  return is_sound;
}

bool anderson_cycle(Anderson *anderson, double goal, MayGoOn may_go_on, void *context,
                    Status *status) {
  const Iteration *iteration = anderson->iteration;
  for (int p = 0; p < all_points(&iteration->state); p++) {
    anderson->origin[p] = iteration->state.point[p];
    anderson->units[p] = point_units(&anderson->origin[p]);
  }
  anderson->goal = fmax(goal, CYCLE_GAIN * iteration->distance);
  anderson->may_go_on = may_go_on;
  anderson->context = context;
  anderson->status = status;
  anderson->is_at_origin = true;
  anderson->is_over = false;
  CHECKED(VecZeroEntries(anderson->departure));
  CHECKED(SNESSolve(anderson->snes, NULL, anderson->departure));
  PetscInt steps;
  CHECKED(SNESGetIterationNumber(anderson->snes, &steps));
  anderson->steps_left -= steps;
  return true;
}
