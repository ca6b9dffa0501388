/* A program that uses the library as a host with its own PETSc might, mistakes included.
 *   host mistakes|function|other_function|busy [mmpar options]
 * It prints each expectation that fails. */
#include <mmpar/mmpar.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* All that the host needs of PETSc. */
int PetscInitializeNoArguments(void);
int PetscFinalize(void);

enum { CELLS = 20 };

static int failures;

static void expect(bool holds, const char *what, const Mmpar *simulation) {
  if (!holds) printf("not so: %s (%s)\n", what, mmpar_message(simulation));
  failures += !holds;
}

#define EXPECT(condition) expect(condition, #condition, m)
#define EXPECT_REFUSAL(call, words)                                                                \
  EXPECT((call) == MMPAR_BAD_INPUT && strstr(mmpar_message(m), words))

static MmparState slope(double x, void *temperature) {
  return (MmparState){1e-3 * (1 + x), 0, *(const double *)temperature, 0};
}

static double usual = 300, warmer = 310, negative = -1, too_hot_for_the_grid = 1e5;

static void make_mistakes(Mmpar *m, int rank) {
  double x[CELLS], temperature[CELLS];
  EXPECT(mmpar_read_field(m, "x", x) == MMPAR_OK && fabs(x[CELLS - 1] - 0.975) < 1e-15);
  EXPECT_REFUSAL(mmpar_read_field(m, "temperature", temperature), "-initial_density: is required");
  EXPECT_REFUSAL(mmpar_run(m), "-initial_density: is required");
  EXPECT_REFUSAL(mmpar_set_initial_state(m, slope, &negative), "temperature -1");
  EXPECT(mmpar_set_initial_state(m, slope, &warmer) == MMPAR_OK);
  EXPECT_REFUSAL(mmpar_read_field(m, "temprature", temperature), "'temprature' needs to be");
  EXPECT_REFUSAL(mmpar_read_field(m, "h", rank == 1 ? NULL : temperature), "an array to fill");
  EXPECT_REFUSAL(mmpar_advance(m, NAN), "must be finite");
  EXPECT(mmpar_set_initial_state(m, slope, &usual) == MMPAR_OK);
  EXPECT_REFUSAL(mmpar_set_initial_state(m, slope, rank == 1 ? &negative : &warmer), "-1");
  EXPECT_REFUSAL(mmpar_set_initial_state(m, slope, &too_hot_for_the_grid), "cannot hold");
  EXPECT(mmpar_run(m) == MMPAR_OK);
}

/* Whether Open MPI, which has by now opened files, has the switch off. */
static bool is_off(const char *name) {
  int provided, index, count;
  bool value = true;
  MPI_T_cvar_handle handle;
  if (MPI_T_init_thread(MPI_THREAD_SINGLE, &provided) != MPI_SUCCESS) return false;
  if (MPI_T_cvar_get_index(name, &index) != MPI_SUCCESS) return MPI_T_finalize() == MPI_SUCCESS;
  const bool is_read = MPI_T_cvar_handle_alloc(index, NULL, &handle, &count) == MPI_SUCCESS &&
                       MPI_T_cvar_read(handle, &value) == MPI_SUCCESS &&
                       MPI_T_cvar_handle_free(&handle) == MPI_SUCCESS;
  return MPI_T_finalize() == MPI_SUCCESS && is_read && !value;
}

static void run_from_function(Mmpar *m) {
  EXPECT(mmpar_set_initial_state(m, slope, &usual) == MMPAR_OK);
  EXPECT(mmpar_run(m) == MMPAR_OK);
  EXPECT(is_off("fbtl_posix_write_datasieving") && is_off("fbtl_posix_read_datasieving"));
}

static void resume_with_other_function(Mmpar *m) {
  EXPECT_REFUSAL(mmpar_set_initial_state(m, slope, &warmer), "began with another state");
  run_from_function(m);
}

/* The caller holds the lock, which goes with its file. */
static void wait_for_directory(Mmpar *m) {
  EXPECT(mmpar_set_initial_state(m, slope, &warmer) == MMPAR_OK);
  EXPECT_REFUSAL(mmpar_run(m), "is in use by another run");
  EXPECT(remove("out/.mmpar.lock") == 0);
  run_from_function(m);
}

int main(int argc, char **argv) {
  int rank;
  if (PetscInitializeNoArguments() || MPI_Comm_rank(MPI_COMM_WORLD, &rank)) return 1;
  Mmpar *m;
  EXPECT(mmpar_create(MPI_COMM_WORLD, argc - 2, (const char *const *)argv + 2, &m) == MMPAR_OK);
  if (strcmp(argv[1], "mistakes") == 0) make_mistakes(m, rank);
  if (strcmp(argv[1], "function") == 0) run_from_function(m);
  if (strcmp(argv[1], "other_function") == 0) resume_with_other_function(m);
  if (strcmp(argv[1], "busy") == 0) wait_for_directory(m);
  mmpar_destroy(m);
  return PetscFinalize() || failures;
}
