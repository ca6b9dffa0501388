/* The steady solver: it finds the solution, and checks the mesh. From the top down, it rests on
 *   run/steady/continuation.h     the way from the first guess
 *   run/steady/outer_iteration.h  iterating to a tolerance
 *   scheme/steady/iteration.h     one sweep, and the synthetic equations
 *
 * A sweep follows each molecule from one end to the other, and all of them together take
 * milliseconds. So every rank solves the whole problem, and gets the same bits. Functions that take
 * a status are collective. */
#ifndef MMPAR_RUN_STEADY_SOLVER_H
#define MMPAR_RUN_STEADY_SOLVER_H

#include "run/output/interrupts.h"
#include "run/setup/setup.h"
#include "scheme/steady/iteration.h"

/* It must not be moved. Start from zeros. */
typedef struct {
  Iteration iteration; /* is current once the flow is solved */
  bool is_solved;
  double residual;   /* the last distance, over the flow's strength */
  double mesh_error; /* likewise; 0 if the solution is smooth, and NaN if it is unknown */
  double seconds;    /* from the first guess on */
} SteadySolution;

/* Fails with the reason if there is no steady state, if it is not found, or if the run is asked to
 * stop. Needs steady_solution_release either way. */
bool steady_solve(const Communicator *comm, const Setup *setup, Interrupts *interrupts,
                  SteadySolution *solution, Status *status);

void steady_solution_release(SteadySolution *solution);

#endif
