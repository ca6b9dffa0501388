#include "run/setup/embedding.h"

#include "input/option_table.h"
#include "input/petsc_options.h"

static bool check_prints_nothing(const Settings *s, Status *status) {
  const Setting *printing[] = {&s->help, &s->version, &s->dry_run, NULL};
  for (int k = 0; printing[k]; k++)
    if (setting_is_on(printing[k]))
      return setting_refuse(s, printing[k], status, "only prints, and needs the mmpar program");
  return true;
}

static bool check_needs_no_directory(const Settings *s, Status *status) {
  const Setting *periods[] = {&s->checkpoint_steps, &s->checkpoint_seconds, NULL};
  for (int k = 0; periods[k]; k++)
    if (periods[k]->given)
      return setting_refuse(s, periods[k], status,
                            "needs -output, without which no file is written");
  if (settings_restart_is_auto(s))
    return setting_refuse(s, &s->restart, status, "needs -output, the directory to look in");
  return true;
}

/* PETSc reads its options once, as it starts. A file may serve the mmpar program too, and keep
 * them. */
static bool check_none_for_petsc(const OptionList *options, Status *status) {
  Option option;
  for (size_t position = 0; option_list_next(options, &position, &option);)
    if (!*option.file && !option_named(option.name) && petsc_option_named(option.name))
      return bad_input(status,
                       "-%s is PETSc's, and holds for the whole process; put it in the "
                       "environment variable PETSC_OPTIONS",
                       option.name);
  return true;
}

bool embedding_check(const OptionList *options, const Settings *settings, Status *status) {
  if (!check_prints_nothing(settings, status)) return false;
  if (!settings->output.given && !check_needs_no_directory(settings, status)) return false;
  return check_none_for_petsc(options, status);
}
