/* Taking a frame of the estimator's present run from either solver. All functions are collective.
 */
#ifndef MMPAR_RUN_TOLERANCE_OBSERVE_H
#define MMPAR_RUN_TOLERANCE_OBSERVE_H

#include "run/setup/solution.h"
#include "run/steady/solver.h"
#include "run/tolerance/estimator.h"

/* Of a run with very many snapshots, only the first ones and the last are kept. */
bool observe_in_time(Estimator *estimator, const Setup *setup, const Solution *solution,
                     Status *status);

bool observe_steady(const Communicator *comm, Estimator *estimator, const SteadySolution *solution,
                    Status *status);

/* Sets *errors to those of estimator_cell_errors. */
bool observe_cell_errors(const Communicator *comm, const Estimator *estimator, double time,
                         double **errors, Status *status);

#endif
