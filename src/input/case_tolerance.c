#include "input/case_tolerance.h"

/* The case is resolved once before the sequence begins, to check it. No run uses this mesh. */
enum { PROVISIONAL_CELLS = 100 };

bool case_check_tolerance(Settings *s, const Problem *problem, Status *status) {
  if (!s->tolerance.given) return true;
  setting_default(&s->mesh_cells, PROVISIONAL_CELLS);
  if (problem->scheme != SCHEME_HIGH_ORDER)
    return setting_refuse(s, &s->tolerance, status, "needs -scheme high_order");
  if (s->restart.given && !settings_restart_is_auto(s))
    return setting_refuse(s, &s->restart, status,
                          "must be auto with -tolerance, which makes several runs");
  if (problem->steady) return true;
  const CriterionName criterion = (CriterionName)s->criterion.number;
  if (criterion == CRITERION_HEAT_FLUX || criterion == CRITERION_KNUDSEN)
    return setting_refuse(s, &s->criterion, status,
                          "overlooks weak flows, so -tolerance cannot judge it; use departure or "
                          "nonequilibrium");
  if (s->steady_tolerance.given)
    return setting_refuse(s, &s->tolerance, status,
                          "cannot judge a march with -steady_tolerance; add -steady");
  if (s->time_max_steps.given)
    return setting_refuse(s, &s->time_max_steps, status,
                          "does not apply with -tolerance, whose runs must end at one time");
  if (s->time_final.given) return true;
  return setting_refuse(s, &s->time_final, status, "is required with -tolerance, or else -steady");
}
