/* What the Python package cannot do through ctypes: MPI's handles, a signal handler that acts while
 * the library runs, and a callback that returns a struct. Python lets one thread in at a time. */
#include <mmpar/mmpar.h>

#include <limits.h>
#include <locale.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

MMPAR_API const char *bridge_version(void) { return MMPAR_VERSION; }

/* ---- MPI and PETSc, which start once and last as long as the process */

static bool owns_mpi;
static char mpi_directory[PATH_MAX]; /* for Open MPI's temporary files, or empty */
static Mmpar *keeper; /* of PETSc, which would otherwise start and end with each simulation */

/* Which MPI this is, or NULL. mpi4py's must be the same. */
MMPAR_API const char *bridge_mpi_version(void) {
  static char version[MPI_MAX_LIBRARY_VERSION_STRING];
  int length;
  return MPI_Get_library_version(version, &length) == MPI_SUCCESS ? version : NULL;
}

MMPAR_API int bridge_mpi_has_ended(void) {
  int has_ended;
  return MPI_Finalized(&has_ended) != MPI_SUCCESS || has_ended;
}

static size_t count_variables(void) {
  size_t count = 0;
  while (environ[count]) count++;
  return count;
}

/* A new variable goes to the end of the environment. */
static void unset_variables_from(size_t first) {
  for (size_t count = count_variables(); count > first; count--) {
    char *name = strndup(environ[first], strcspn(environ[first], "="));
    if (name) unsetenv(name);
    free(name);
  }
}

/* As in the mmpar program. HDF5 has no use for them, and Open MPI leaks a kilobyte with each. */
static void forgo_shared_file_pointers(void) {
  if (getenv("OMPI_MCA_sharedfp")) return;
  setenv("OMPI_MCA_sharedfp", "sm", false);
  setenv("OMPI_MCA_sharedfp_sm_priority", "-1", false);
}

/* A process without a launcher needs no daemon, which Ctrl-C would kill. But all such processes
 * would share one directory, which the first to end removes. */
static void isolate(void) {
  if (getenv("PMIX_RANK") || getenv("PMI_RANK") || getenv("OMPI_COMM_WORLD_RANK")) return;
  const char *base = getenv("TMPDIR");
  snprintf(mpi_directory, sizeof mpi_directory, "%s/mmpar.XXXXXX", base ? base : "/tmp");
  if (!mkdtemp(mpi_directory)) return;
  setenv("OMPI_MCA_orte_tmpdir_base", mpi_directory, false);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", false);
}

/* Open MPI describes a process without a launcher in its environment. A child that inherited that
 * could not start MPI itself, so the environment is put back. */
static bool start_mpi(void) {
  forgo_shared_file_pointers();
  const size_t own_variables = count_variables();
  int provided, size;
  isolate();
  owns_mpi = MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided) == MPI_SUCCESS;
  if (!owns_mpi || MPI_Comm_size(MPI_COMM_WORLD, &size) != MPI_SUCCESS) return false;
  if (size == 1) unset_variables_from(own_variables);
  return true;
}

/* Starts MPI unless it runs, and PETSc. Sets *message if it fails. */
MMPAR_API MmparCode bridge_start(const char **message) {
  int is_running;
  *message = "MPI does not start; check the launcher and the MPI installation";
  if (MPI_Initialized(&is_running) != MPI_SUCCESS) return MMPAR_FAILED;
  if (!is_running && !start_mpi()) return MMPAR_FAILED;
  mmpar_destroy(keeper); /* of an attempt that failed */
  const MmparCode code = mmpar_create(MPI_COMM_SELF, 1, (const char *[]){"-version"}, &keeper);
  *message = mmpar_message(keeper);
  return code;
}

MMPAR_API MmparCode bridge_end(void) {
  if (!bridge_mpi_has_ended()) {
    mmpar_destroy(keeper);
    keeper = NULL;
    if (owns_mpi && MPI_Finalize() != MPI_SUCCESS) return MMPAR_FAILED;
  }
  if (*mpi_directory) rmdir(mpi_directory);
  return MMPAR_OK;
}

/* `comm` is a communicator's Fortran handle, or NULL for this process alone. */
MMPAR_API MmparCode bridge_create(const int *comm, int count, const char *const words[],
                                  Mmpar **simulation) {
  return mmpar_create_embedded(comm ? MPI_Comm_f2c(*comm) : MPI_COMM_SELF, count, words,
                               simulation);
}

/* ---- Numbers have a decimal point, whatever the host's locale */

/* Returns the thread's locale, for bridge_restore_locale. */
MMPAR_API locale_t bridge_use_plain_locale(void) {
  static locale_t plain;
  if (!plain) plain = newlocale(LC_ALL_MASK, "C", NULL);
  return uselocale(plain);
}

MMPAR_API void bridge_restore_locale(locale_t locale) { uselocale(locale); }

/* ---- Ctrl-C: the simulation stops, and Python raises KeyboardInterrupt once the call returns */

static Mmpar *volatile running;
static struct sigaction of_python;

static void stop_and_pass_on(int signal_number) {
  mmpar_request_stop(running);         // NOLINT(bugprone-signal-handler): it only sets a flag
  of_python.sa_handler(signal_number); // NOLINT(bugprone-signal-handler): it is a handler
}

/* Returns false if Python does not handle the signal, which then stays as it is. */
static bool catch_interrupts(Mmpar *simulation) {
  if (sigaction(SIGINT, NULL, &of_python) != 0 || (of_python.sa_flags & SA_SIGINFO)) return false;
  if (of_python.sa_handler == SIG_DFL || of_python.sa_handler == SIG_IGN) return false;
  running = simulation;
  const struct sigaction action = {.sa_handler = stop_and_pass_on, .sa_flags = SA_RESTART};
  return sigaction(SIGINT, &action, NULL) == 0;
}

static MmparCode release_interrupts(bool were_caught, MmparCode code) {
  if (were_caught) sigaction(SIGINT, &of_python, NULL);
  running = NULL;
  return code;
}

MMPAR_API MmparCode bridge_run(Mmpar *simulation) {
  const bool are_caught = catch_interrupts(simulation);
  return release_interrupts(are_caught, mmpar_run(simulation));
}

MMPAR_API MmparCode bridge_step(Mmpar *simulation, long long steps, double time) {
  const bool are_caught = catch_interrupts(simulation);
  return release_interrupts(are_caught, mmpar_step(simulation, steps, time));
}

MMPAR_API MmparCode bridge_inspect(Mmpar *simulation, int distribution) {
  const bool are_caught = catch_interrupts(simulation);
  return release_interrupts(are_caught, mmpar_inspect(simulation, distribution));
}

/* ---- The initial state */

typedef struct {
  void (*fill)(double x, MmparState *state);
} StateCallback;

/* A callback that fails leaves a state that the library refuses. */
static MmparState call_back(double x, void *context) {
  MmparState state = {0};
  ((const StateCallback *)context)->fill(x, &state);
  return state;
}

/* `callback` must outlive the simulation. */
MMPAR_API MmparCode bridge_set_initial_state(Mmpar *simulation, StateCallback *callback) {
  return mmpar_set_initial_state(simulation, call_back, callback);
}
