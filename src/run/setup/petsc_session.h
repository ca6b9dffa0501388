/* PETSc's life cycle and its options database. */
#ifndef MMPAR_RUN_SETUP_PETSC_SESSION_H
#define MMPAR_RUN_SETUP_PETSC_SESSION_H

#include "input/option_list.h"
#include "parallel/communicator.h"

/* Collective. Initialises PETSc unless it is so already, with those of `options` that are PETSc's.
 * What PETSc has then found in PETSC_OPTIONS and .petscrc goes in front of `options` on rank 0.
 * Sets *is_open if the session needs closing, which it may even after a failure. */
bool petsc_session_open(const Communicator *comm, OptionList *options, bool *is_open,
                        Status *status);

/* Collective. The last session finalises PETSc if the first initialised it. `options` are entered
 * in its database first, so that -options_view and -log_view show them. */
bool petsc_session_close(const OptionList *options, Status *status);

/* Collective. Checks the options of SNES and KSP that PETSc has found for itself. Only -steady
 * reads those, and otherwise they may be meant for another program. */
bool petsc_session_check_solver_options(const Communicator *comm, Status *status);

const char *petsc_version(void);

#endif
