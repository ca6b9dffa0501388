/* The mmpar program: the first client of libmmpar. */
#include <mmpar/mmpar.h>

#include <malloc.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static Mmpar *volatile running;
static volatile sig_atomic_t was_signalled;

static void request_stop(int signal_number) {
  (void)signal_number;
  was_signalled = 1;
  mmpar_request_stop(running); // NOLINT(bugprone-signal-handler): it only sets a flag
}

static void handle_signals(void) {
  struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
  sigaction(SIGUSR1, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  signal(SIGXFSZ, SIG_IGN); /* a file past its size limit is an error to report, not a crash */
}

/* A repartition frees and allocates all cells. Were the memory handed back to the system in
 * between, page faults would nearly double its cost. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

/* HDF5 has no use for shared file pointers, but Open MPI makes files or locks for them whenever it
 * opens a file, and a killed run leaves those behind. It needs one kind to choose from, and does
 * without if that one's priority is negative. */
static void forgo_shared_file_pointers(void) {
  if (getenv("OMPI_MCA_sharedfp")) return;
  setenv("OMPI_MCA_sharedfp", "sm", false);
  setenv("OMPI_MCA_sharedfp_sm_priority", "-1", false);
}

int main(int argc, char **argv) {
  handle_signals();
  keep_freed_memory();
  forgo_shared_file_pointers();
  int rank;
  if (MPI_Init(NULL, NULL) != MPI_SUCCESS || MPI_Comm_rank(MPI_COMM_WORLD, &rank) != MPI_SUCCESS) {
    fputs("mmpar: error: MPI does not start; check the launcher and the MPI installation\n",
          stderr);
    return MMPAR_FAILED;
  }

  Mmpar *simulation;
  MmparCode code =
      mmpar_create(MPI_COMM_WORLD, argc - 1, (const char *const *)argv + 1, &simulation);
  running = simulation;
  if (was_signalled) mmpar_request_stop(simulation);
  if (code == MMPAR_OK) code = mmpar_run(simulation);
  running = NULL;

  const bool is_error = code != MMPAR_OK && code != MMPAR_STOPPED;
  if (is_error && (rank == 0 || code == MMPAR_BROKEN))
    fprintf(stderr, "mmpar: error: %s\n", mmpar_message(simulation));
  if (code == MMPAR_BROKEN) MPI_Abort(MPI_COMM_WORLD, MMPAR_FAILED);
  mmpar_destroy(simulation);
  fflush(NULL);
  return MPI_Finalize() == MPI_SUCCESS ? (int)code : MMPAR_FAILED;
}
