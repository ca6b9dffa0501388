/* Any bytes as a table must give an error with a message, or a sorted profile of physical states.
 */
#include "input/table.h"
#include "input/text.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const Gas gas = gas_named(GAS_ARGON);
  const Mesh mesh = {0, 1, 7};
  Status status = {0};
  Profile profile = {0};
  char *text = text_decode((const char *)data, size, "fuzz", &status);
  if (text && table_parse(text, "fuzz", gas.constant, &profile, &(TableColumns){""}, &status) &&
      profile_covers(&profile, &mesh, "fuzz", &status)) {
    for (int k = 0; k < profile.count; k++)
      if (!profile_state_allowed(profile.state[k]) || (k > 0 && profile.x[k] < profile.x[k - 1]))
        abort();
    for (int cell = 0; cell < mesh.cells; cell++)
      if (!(profile_in_cell(&profile, &gas, &mesh, cell).of[MASS] > 0)) abort();
  } else if (status.code != MMPAR_BAD_INPUT || !*status.message) {
    abort();
  }
  profile_release(&profile);
  free(text);
  return 0;
}
