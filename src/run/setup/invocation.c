#include "run/setup/invocation.h"

#include "run/setup/embedding.h"
#include "run/setup/petsc_session.h"

#include <stdlib.h>
#include <string.h>

/* Gives all ranks the options of rank 0, or its error. */
static bool broadcast_options(const Communicator *comm, OptionList *options, Status *status) {
  if (comm->rank != 0) option_list_release(options);
  if (!comm_all_ok(comm, status)) return false;
  void *strings = options->strings;
  const bool shared = comm_broadcast_new(comm, &strings, &options->size, status);
  *options = (OptionList){strings, strings ? options->size : 0, options->size};
  return shared;
}

static bool check_words(int count, const char *const words[], Status *status) {
  bool is_complete = count == 0 || (count > 0 && words);
  for (int k = 0; is_complete && k < count; k++) is_complete = words[k] != NULL;
  if (is_complete) return true;
  return bad_input(status, "mmpar_create needs %d words, none of them NULL", count);
}

bool invocation_read_options(const Communicator *comm, int count, const char *const words[],
                             Invocation *invocation, Status *status) {
  OptionList *options = &invocation->options;
  if (comm->rank == 0 && check_words(count, words, status))
    option_list_add_words(options, count, words, status);
  if (!broadcast_options(comm, options, status)) return false;
  petsc_session_open(comm, options, &invocation->uses_petsc, status);
  return broadcast_options(comm, options, status);
}

/* A new string: -output, or else the name of the options file without its ending. */
static char *name_output_directory(const Settings *settings) {
  if (settings->output.given) return strdup(settings->output.path);
  const char *name = settings->options_file.given ? settings->options_file.path : "mmpar_run";
  if (strrchr(name, '/')) name = strrchr(name, '/') + 1;
  const char *ending = strrchr(name, '.');
  return strndup(name, ending && ending > name ? (size_t)(ending - name) : strlen(name));
}

/* With -restart auto there is never a checkpoint to find. */
static bool check_steady(const Communicator *comm, const Settings *settings, Status *status) {
  const Setting *restart = &settings->restart;
  if (restart->given && !settings_restart_is_auto(settings))
    return setting_refuse(settings, restart, status,
                          "does not apply with -steady, which keeps no checkpoint");
  return petsc_session_check_solver_options(comm, status);
}

bool invocation_find_files(const Communicator *comm, const Settings *settings,
                           Invocation *invocation, Status *status) {
  if (invocation->recording) embedding_check(&invocation->options, settings, status);
  if (!invocation->recording || settings->output.given) {
    invocation->output_directory = name_output_directory(settings);
    if (!invocation->output_directory) (void)out_of_memory(status);
  }
  if (!comm_all_ok(comm, status)) return false;
  if (setting_is_on(&settings->steady)) return check_steady(comm, settings, status);
  if (settings->tolerance.given) return true; /* each of its runs looks for its own checkpoint */
  return restart_open(comm, settings, invocation->output_directory, &invocation->restart, status);
}

bool invocation_close(Invocation *invocation, Status *status) {
  if (!invocation->uses_petsc) return true;
  invocation->uses_petsc = false;
  return petsc_session_close(&invocation->options, status);
}

bool invocation_copy(const Invocation *own, Invocation *copy, Status *status) {
  *copy = *own;
  copy->options = (OptionList){0};
  copy->restart = (Restart){0};
  if (own->output_directory) {
    copy->output_directory = strdup(own->output_directory);
    if (!copy->output_directory) return out_of_memory(status);
  }
  Option option;
  for (size_t position = 0; option_list_next(&own->options, &position, &option);)
    if (!option_list_add(&copy->options, option, status)) return false;
  return true;
}

void invocation_release(Invocation *invocation) {
  free(invocation->output_directory);
  restart_release(&invocation->restart);
  option_list_release(&invocation->options);
}
