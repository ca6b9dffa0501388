#include "run/setup/petsc_session.h"

#include "input/option_table.h"
#include "input/petsc_options.h"
#include "parallel/timing.h"

#include <ctype.h>
#include <petscsys.h>
#include <string.h>

/* PETSc is global, so this is too. */
static struct {
  int sessions;
  bool is_ours;
  MPI_Comm world;
  int argc; /* PETSc keeps its command line until it is finalised */
  char **argv;

} petsc;

#define AMBIENT "PETSC_OPTIONS or .petscrc"

typedef struct {
  char text[160];
} Key;

static Key key_of(const char *name) {
  Key key;
  snprintf(key.text, sizeof key.text, "-%s", name);
  return key;
}

static bool set_option(Option option, Status *status) {
  CHECKED(
      PetscOptionsSetValue(NULL, key_of(option.name).text, *option.value ? option.value : NULL));
  return true;
}

/* Open MPI reads these when the process first opens a file. */
static void configure_open_mpi(bool is_ours) {
  /* Open MPI before 4.1.7 has reported corruption from data sieving (its issues 10546 and 12718).
   */
  setenv("OMPI_MCA_fbtl_posix_write_datasieving", "0", false);
  setenv("OMPI_MCA_fbtl_posix_read_datasieving", "0", false);
  /* The other kinds of shared file pointer take locks that outlive a killed run. The mmpar program
   * has turned them off altogether, but a library's host may have a use for them. */
  if (is_ours) setenv("OMPI_MCA_sharedfp", "individual", false);
}

static bool add_argument(const char *dash, const char *word) {
  if (asprintf(&petsc.argv[petsc.argc], "%s%s", dash, word) < 0) return false;
  petsc.argc++;
  return true;
}

static void release_arguments(void) {
  while (petsc.argc > 0) free(petsc.argv[--petsc.argc]);
  free((void *)petsc.argv);
  petsc.argv = NULL;
}

/* Only on a command line do options beat PETSC_OPTIONS and .petscrc, and act before PETSc reads
 * those. */
static bool make_arguments(const OptionList *options, Status *status) {
  size_t most = 3; /* the program's name, -no_signal_handler and NULL */
  Option option;
  for (size_t position = 0; option_list_next(options, &position, &option);) most += 2;
  release_arguments();
  petsc.argv = (char **)calloc(most, sizeof *petsc.argv);
  if (!petsc.argv || !add_argument("", "mmpar")) return out_of_memory(status);
  for (size_t position = 0; option_list_next(options, &position, &option);) {
    if (!petsc_option_named(option.name)) continue;
    if (!add_argument("-", option.name)) return out_of_memory(status);
    if (*option.value && !add_argument("", option.value)) return out_of_memory(status);
  }
  if (!add_argument("-", "no_signal_handler")) return out_of_memory(status);
  return true;
}

static bool check_own_options(const OptionList *options, Status *status) {
  Option option;
  for (size_t position = 0; option_list_next(options, &position, &option);)
    if (!petsc_option_check(option, false, status)) return false;
  return true;
}

static bool initialise(const Communicator *comm, const OptionList *options, Status *status) {
  if (comm->rank == 0) check_own_options(options, status);
  make_arguments(options, status);
  if (!comm_all_ok(comm, status)) return false;
  CHECKED(MPI_Comm_dup(comm->mpi, &petsc.world));
  PETSC_COMM_WORLD = petsc.world;
  CHECKED(PetscInitialize(&petsc.argc, &petsc.argv, NULL, NULL));
  petsc.is_ours = true;
  return true;
}

/* Collective. Checks the value that an option has in PETSc's database, whatever its `source`. */
static bool check_in_database(const Communicator *comm, const char *name, const char *source,
                              bool at_end, Status *status) {
  const char *value = NULL;
  PetscBool is_set;
  CHECKED(PetscOptionsFindPair(NULL, NULL, key_of(name).text, &value, &is_set));
  if (comm->rank == 0 && is_set)
    petsc_option_check((Option){name, value ? value : "", source, ""}, at_end, status);
  return comm_all_ok(comm, status);
}

static bool is_for_solvers(const char *name) {
  return strncmp(name, "snes_", strlen("snes_")) == 0 || strncmp(name, "ksp_", strlen("ksp_")) == 0;
}

bool petsc_session_check_solver_options(const Communicator *comm, Status *status) {
  for (const PetscOptionSpec *spec = petsc_option_table; spec->name; spec++)
    if (is_for_solvers(spec->name) && !check_in_database(comm, spec->name, AMBIENT, false, status))
      return false;
  return true;
}

/* Collective. Refuses what PETSc has found for itself, and takes that out of the database, where it
 * would fail again when PETSc is finalised. */
static bool check_ambient_options(const Communicator *comm, Status *status) {
  for (const PetscOptionSpec *spec = petsc_option_table; spec->name; spec++) {
    Status found = {0};
    if (is_for_solvers(spec->name)) continue;
    if (check_in_database(comm, spec->name, AMBIENT, false, &found)) continue;
    if (status_ok(status) || found.code == MMPAR_BROKEN) *status = found;
    if (found.code == MMPAR_BROKEN) return false;
    CHECKED(PetscOptionsClearValue(NULL, key_of(spec->name).text));
  }
  if (!status_ok(status)) CHECKED(PetscSetFPTrap(PETSC_FP_TRAP_OFF));
  return status_ok(status);
}

/* Of the options that PETSc has not used, takes mmpar's, misspelt or not. The others may be meant
 * for other programs, which read the same variable and files. */
static bool adopt_unused(OptionList *options, Status *status) {
  PetscInt count;
  char **names, **values;
  OptionList unused = {0};
  CHECKED(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt k = 0; k < count; k++) {
    char name[128];
    snprintf(name, sizeof name, "%s", names[k]);
    for (char *c = name; *c; c++) *c = (char)tolower((unsigned char)*c);
    const Option option = {name, values[k] ? values[k] : "", AMBIENT, ""};
    if (option_named(name) || option_is_misspelt(name)) option_list_add(&unused, option, status);
  }
  option_list_prepend(options, &unused, status);
  CHECKED(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  return status_ok(status);
}

bool petsc_session_open(const Communicator *comm, OptionList *options, bool *is_open,
                        Status *status) {
  PetscBool initialised;
  CHECKED(PetscInitialized(&initialised));
  configure_open_mpi(!initialised);
  if (!initialised && !initialise(comm, options, status)) return false;
  *is_open = true;
  petsc.sessions++;
  if (petsc.sessions == 1 && !events_register(status)) return false;
  if (!initialised && !check_ambient_options(comm, status)) return false;
  if (!petsc.is_ours || comm->rank != 0) return true;
  return adopt_unused(options, status);
}

static bool show_option(Option option, Status *status) {
  PetscBool present;
  if (!set_option(option, status)) return false;
  CHECKED(PetscOptionsHasName(NULL, NULL, key_of(option.name).text, &present)); /* marks it used */
  return true;
}

/* Collective. Where rank 0 cannot open a report's file, PETSc leaves the other ranks waiting. */
static bool redirect_unwritable_reports(Status *status) {
  Communicator world = {.mpi = petsc.world};
  CHECKED(MPI_Comm_rank(world.mpi, &world.rank));
  CHECKED(MPI_Comm_size(world.mpi, &world.size));
  for (const PetscOptionSpec *spec = petsc_option_table; spec->name; spec++) {
    Status found = {0};
    if (!spec->writes_at_end || check_in_database(&world, spec->name, "", true, &found)) continue;
    if (found.code == MMPAR_BROKEN) {
      *status = found;
      return false;
    }
    if (world.rank == 0)
      fprintf(stderr, "mmpar: warning: %s; it goes to standard output\n", found.message);
    if (!set_option((Option){spec->name, ""}, status)) return false;
  }
  return true;
}

bool petsc_session_close(const OptionList *options, Status *status) {
  petsc.sessions--;
  if (petsc.sessions > 0 || !petsc.is_ours) return true;
  if (!redirect_unwritable_reports(status)) return false;
  Option option;
  for (size_t position = 0; option_list_next(options, &position, &option);) {
    if (!option_named(option.name) || strcmp(option.name, "help") == 0) continue;
    if (!show_option(option, status)) return false;
  }
  petsc.is_ours = false;
  CHECKED(PetscFinalize());
  release_arguments();
  CHECKED(MPI_Comm_free(&petsc.world));
  PETSC_COMM_WORLD = MPI_COMM_NULL;
  return true;
}

#define TEXT_OF(number) #number
#define VERSION_TEXT(major, minor, patch) TEXT_OF(major) "." TEXT_OF(minor) "." TEXT_OF(patch)

const char *petsc_version(void) {
  return VERSION_TEXT(PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR);
}
