/* libmmpar: one-dimensional rarefied gas flow by a micro-macro method.
 *
 * MPI must be initialised. Functions marked collective are called by all ranks of the simulation's
 * communicator with the same arguments, and return the same code on all of them, MMPAR_BROKEN
 * excepted. No function exits or installs a signal handler. Units are SI.
 *
 * A call that returns MMPAR_BAD_INPUT has changed nothing, and the simulation stays usable. After
 * MMPAR_FAILED, MMPAR_BROKEN or a failed mmpar_create, every call returns that error again.
 *
 * If PETSc is not initialised, the first mmpar_create initialises it on its communicator and the
 * last mmpar_destroy finalises it. A program whose ranks hold simulations on several different
 * communicators at once should initialise PETSc itself; PETSc's own options are then its business.
 *
 * mmpar_create sets environment variables for Open MPI's file access, which docs/options.md lists.
 * A program that uses MPI-IO before that call should set them itself. */
#ifndef MMPAR_MMPAR_H
#define MMPAR_MMPAR_H

#include <mmpar/codes.h>
#include <mmpar/results.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MMPAR_API __attribute__((visibility("default")))

typedef struct Mmpar Mmpar;

typedef struct {
  double density, velocity, temperature, tangential_velocity;
} MmparState;

typedef MmparState (*MmparInitialState)(double x, void *context);

/* A gas out of equilibrium, by its mass F and its energy G other than v^2/2, both for each unit of
 * volume and of the molecular velocity v along x. `function` sets them at `count` velocities.
 * Evenly spaced `samples` from `low` to `high` must cover and resolve them. */
typedef struct {
  void (*function)(double x, int count, const double v[], double f[], double g[], void *context);
  void *context;
  double low, high;
  int samples;
} MmparDistribution;

/* Collective. Makes a simulation from `count` words as they would follow the program's name on a
 * command line, such as {"-options_file", "case.opts"}; only those of rank 0 are read. Writes no
 * file. *simulation is set even on failure, for mmpar_message and mmpar_destroy. */
MMPAR_API MmparCode mmpar_create(MPI_Comm comm, int count, const char *const words[],
                                 Mmpar **simulation);

/* Collective. The same for a simulation that prints nothing, not even warnings, and writes files
 * only if -output is given. Its mmpar_run keeps the output for mmpar_results. */
MMPAR_API MmparCode mmpar_create_embedded(MPI_Comm comm, int count, const char *const words[],
                                          Mmpar **simulation);

/* Collective. Takes the initial state from `state`, which every rank calls at every cell centre,
 * in place of the -initial_... options. Allowed until the simulation first runs, advances or has
 * a field other than "x" read. With -restart, a state that is not the one that the checkpoint's run
 * began with is refused, and the call may be left out. */
MMPAR_API MmparCode mmpar_set_initial_state(Mmpar *simulation, MmparInitialState state,
                                            void *context);

/* Collective. The same for a distribution, with -model kinetic. The velocity grid is chosen to hold
 * it, and one of the user's that cannot is refused. The function is called several times at each
 * cell centre, until the simulation has begun. Refused with -steady or -tolerance. */
MMPAR_API MmparCode mmpar_set_initial_distribution(Mmpar *simulation,
                                                   const MmparDistribution *distribution);

/* Collective. Advances to exactly `time`. Writes no file and prints only warnings; the options for
 * output, checkpoints and the end of the run have no say. Refused with -steady or -tolerance. */
MMPAR_API MmparCode mmpar_advance(Mmpar *simulation, double time);

/* Collective. As mmpar_advance, but takes at most `steps`, and `time` may be infinite. After
 * mmpar_request_stop or -walltime it returns MMPAR_STOPPED, and can go on. */
MMPAR_API MmparCode mmpar_step(Mmpar *simulation, long long steps, double time);

/* Collective. Does what the mmpar program does: runs to the end with output, checkpoints and
 * progress lines, or answers -help, -version or -dry_run. Refuses an output directory that another
 * run is using. */
MMPAR_API MmparCode mmpar_run(Mmpar *simulation);

/* Asks mmpar_run to write a checkpoint and return MMPAR_STOPPED. A call on one rank is enough.
 * Safe in a signal handler. With -steady there is no checkpoint, and the run fails. */
MMPAR_API void mmpar_request_stop(Mmpar *simulation);

/* Collective. Copies a field to `values` on every rank: mmpar_cells values for the whole mesh.
 * `name` is that of a snapshot's dataset, such as "x", "density" or "h". "x" and "cell_width"
 * need no initial state. With -steady the first call solves the case, which also places the cells,
 * and writes no file. With -tolerance, mmpar_run must come first. */
MMPAR_API MmparCode mmpar_read_field(Mmpar *simulation, const char *name, double values[]);

/* Collective. Keeps the present snapshot and the summary so far for mmpar_results. Unless
 * `distribution` is 0, the snapshot has g_K, and "F", "G" and the run's other distributions over x
 * and v. With -steady the first call solves the case. With -tolerance, mmpar_run must come first.
 */
MMPAR_API MmparCode mmpar_inspect(Mmpar *simulation, int distribution);

/* What the last mmpar_inspect or embedded mmpar_run has kept, even if it failed, for the whole mesh
 * on every rank. Valid until the next of those calls. */
MMPAR_API MmparResults mmpar_results(const Mmpar *simulation);

/* The latest warning of a kind, counted from 0: empty if there is none, and NULL past the last
 * kind. */
MMPAR_API const char *mmpar_warning(const Mmpar *simulation, int kind);

/* The options that are settled so far, as an options file, or NULL if memory runs out. Those of the
 * gas and the mesh need no initial state. Valid until the next call. */
MMPAR_API const char *mmpar_options(Mmpar *simulation);

/* The cells of the whole mesh. With -tolerance, mmpar_run changes their number. */
MMPAR_API int mmpar_cells(const Mmpar *simulation);

/* The time reached: at first 0, or that of the checkpoint. */

MMPAR_API double mmpar_time(const Mmpar *simulation);

/* Why the last call did not return MMPAR_OK. Valid until the next call. */
MMPAR_API const char *mmpar_message(const Mmpar *simulation);

/* Collective. NULL is allowed. */
MMPAR_API void mmpar_destroy(Mmpar *simulation);

#ifdef __cplusplus
}
#endif

#endif
