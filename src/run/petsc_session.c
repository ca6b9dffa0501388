#include "run/petsc_session.h"

#include "input/option_table.h"

#include <ctype.h>
#include <petscsys.h>

/* PETSc is global, so this is too. */
static struct {
  int sessions;
  bool is_ours;
  MPI_Comm world;
  PetscLogEvent event[EVENTS];
} petsc;

static bool set_option(Option option, Status *status) {
  char name[160];
  snprintf(name, sizeof name, "-%s", option.name);
  CHECKED(PetscOptionsSetValue(NULL, name, *option.value ? option.value : NULL));
  return true;
}

static bool initialise(const Team *team, const OptionList *options, Status *status) {
  /* Open MPI before 4.1.7 has reported corruption from data sieving (its issues 10546 and 12718).
   * HDF5 has no use for shared file pointers, whose locks outlive a killed run. */
  setenv("OMPI_MCA_fbtl_posix_write_datasieving", "0", false);
  setenv("OMPI_MCA_fbtl_posix_read_datasieving", "0", false);
  setenv("OMPI_MCA_sharedfp", "individual", false);

  Option option;
  for (size_t position = 0; option_list_next(options, &position, &option);)
    if (option_is_petsc(option.name) && !set_option(option, status)) return false;
  if (!set_option((Option){"no_signal_handler", ""}, status)) return false;
  CHECKED(MPI_Comm_dup(team->comm, &petsc.world));
  PETSC_COMM_WORLD = petsc.world;
  CHECKED(PetscInitializeNoArguments());
  petsc.is_ours = true;
  return true;
}

/* Options of the database that PETSc has not used are mmpar's, or else mistakes. */
static bool adopt_unused(OptionList *options, Status *status) {
  PetscInt count;
  char **names, **values;
  OptionList unused = {0};
  CHECKED(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt k = 0; k < count; k++) {
    char name[128];
    snprintf(name, sizeof name, "%s", names[k]);
    for (char *c = name; *c; c++) *c = (char)tolower((unsigned char)*c);
    const Option option = {name, values[k] ? values[k] : "", "PETSC_OPTIONS or .petscrc", ""};
    if (!option_is_petsc(name)) option_list_add(&unused, option, status);
  }
  option_list_prepend(options, &unused, status);
  CHECKED(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  return status_ok(status);
}

static bool register_events(Status *status) {
  static const char *const names[EVENTS] = {[PHASE_FLUID] = "MmparFluid",
                                            [PHASE_CRITERION] = "MmparCriterion",
                                            [PHASE_STREAM] = "MmparStream",
                                            [PHASE_RELAX] = "MmparRelax",
                                            [EVENT_GHOSTS] = "MmparGhosts",
                                            [EVENT_MONITOR] = "MmparMonitor",
                                            [EVENT_REPARTITION] = "MmparRepartition",
                                            [EVENT_SNAPSHOT] = "MmparSnapshot",
                                            [EVENT_CHECKPOINT] = "MmparCheckpoint"};
  PetscClassId class_id;
  CHECKED(PetscClassIdRegister("mmpar", &class_id));
  for (int k = 0; k < EVENTS; k++)
    CHECKED(PetscLogEventRegister(names[k], class_id, &petsc.event[k]));
  return true;
}

bool petsc_session_open(const Team *team, OptionList *options, Status *status) {
  PetscBool initialised;
  CHECKED(PetscInitialized(&initialised));
  if (!initialised && !initialise(team, options, status)) return false;
  if (petsc.sessions++ == 0 && !register_events(status)) return false;
  return !petsc.is_ours || team->rank != 0 || adopt_unused(options, status);
}

static bool show_option(Option option, Status *status) {
  char name[160];
  PetscBool present;
  snprintf(name, sizeof name, "-%s", option.name);
  if (!set_option(option, status)) return false;
  CHECKED(PetscOptionsHasName(NULL, NULL, name, &present)); /* marks it as used */
  return true;
}

bool petsc_session_close(const OptionList *options, Status *status) {
  if (--petsc.sessions > 0 || !petsc.is_ours) return true;
  Option option;
  for (size_t position = 0; option_list_next(options, &position, &option);)
    if (option_named(option.name) && strcmp(option.name, "help") != 0 &&
        !show_option(option, status))
      return false;
  petsc.is_ours = false;
  CHECKED(PetscFinalize());
  CHECKED(MPI_Comm_free(&petsc.world));
  PETSC_COMM_WORLD = MPI_COMM_NULL;
  return true;
}

bool event_begin(int event, Status *status) {
  CHECKED(PetscLogEventBegin(petsc.event[event], 0, 0, 0, 0));
  return true;
}

bool event_end(int event, Status *status) {
  CHECKED(PetscLogEventEnd(petsc.event[event], 0, 0, 0, 0));
  return true;
}

#define TEXT_OF(number) #number
#define VERSION_TEXT(major, minor, patch) TEXT_OF(major) "." TEXT_OF(minor) "." TEXT_OF(patch)

const char *petsc_version(void) {
  return VERSION_TEXT(PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR);
}
