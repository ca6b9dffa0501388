#include "input/case_steady.h"

bool case_steady_method(Settings *s, Problem *problem, Status *status) {
  (void)problem;
  return setting_refuse(s, &s->steady, status, "is not available");
}

bool case_steady_flow(Settings *s, const Profile *profile, Problem *problem, Status *status) {
  (void)profile;
  return case_steady_method(s, problem, status);
}
