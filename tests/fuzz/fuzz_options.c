/* Any bytes as an options file must give an error with a message, or a case whose resolved options
 * read back as the same case. */
#include "input/case.h"
#include "input/text.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Returns the resolved options, or NULL. */
static char *resolve(char *text, Status *status) {
  OptionList options = {0};
  Settings settings = {0};
  Problem problem = {0};
  Profile profile = {0};
  char *resolved = NULL;
  if (option_list_add_text(&options, text, "fuzz", status) &&
      settings_parse(&options, &settings, status) &&
      case_resolve_method(&settings, &problem, status) &&
      case_profile_from_settings(&settings, &problem, &profile, status) &&
      case_resolve_gas_flow(&settings, &profile, &problem, status)) {
    if (!isfinite(profile_in_cell(&profile, &problem.gas, &problem.mesh, 0).of[ENERGY])) abort();
    resolved = settings_text(&settings);
  }
  velocity_grid_release(&problem.grid);
  boltzmann_release(&problem.boltzmann);
  profile_release(&profile);
  settings_release(&settings);
  option_list_release(&options);
  return resolved;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Status status = {0};
  char *text = text_decode((const char *)data, size, "fuzz", &status);
  char *resolved = text ? resolve(text, &status) : NULL;
  if (resolved) {
    char *copy = strdup(resolved), *again = resolve(copy, &status);
    if (!again || strcmp(again, resolved) != 0) {
      fprintf(stderr, "%s\n%s\n", resolved, again ? again : status.message);
      abort();
    }
    free(again);
    free(copy);
  } else if (status.code != MMPAR_BAD_INPUT || !*status.message) {
    abort();
  }
  free(resolved);
  free(text);
  return 0;
}
