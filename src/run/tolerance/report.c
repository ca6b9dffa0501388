#include "run/tolerance/report.h"

#include "run/tolerance/estimator.h"

#include <string.h>

/* The resolved options that set the resolution, on one line. */
typedef struct {
  char text[256];
} ChosenOptions;

static ChosenOptions chosen_options(const Setup *setup) {
  static const char *const names[] = {
      "-mesh_cells ",      "-velocity_range ",  "-velocity_nodes ",  "-criterion_thresholds ",
      "-criterion_scale ", "-collision_order ", "-steady_tolerance "};
  ChosenOptions chosen = {""};
  for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
    const char *line = strstr(setup->resolved_options, names[k]);
    const size_t used = strlen(chosen.text);
    if (line)
      snprintf(chosen.text + used, sizeof chosen.text - used, "%s%.*s", used ? " " : "",
               (int)strcspn(line, "\n"), line);
  }
  return chosen;
}

static double seconds_of_all_runs(const Record *record) {
  double sum = 0;
  for (int k = 0; k < record->count; k++)
    if (record->frame[k]->is_last != 0) sum += record->frame[k]->seconds;
  return sum;
}

static int count_runs(const Record *record) {
  int count = 0;
  for (int k = 0; k < record->count; k++) count += record->frame[k]->is_last != 0;
  return count;
}

void report_estimate_in_summary(Json *json, const Setup *setup) {
  const Estimator *estimator = setup->estimator;
  Estimate estimate;
  if (!estimator || !estimator_estimate(estimator, &estimate)) return;
  json_number(json, "error_estimate", estimate.total);
  json_open(json, "error_parts", '{');
  for (Part part = PART_MESH; part < PARTS; part++)
    json_number(json, part_names[part], estimate.part[part]);
  json_close(json, '}');
  json_number(json, "tolerance", estimator->tolerance);
  json_boolean(json, "tolerance_met", estimate.total <= estimator->tolerance);
  json_number(json, "mesh_order", estimate.order.believed);
  json_text(json, "chosen_options", chosen_options(setup).text);
  json_number(json, "runs", count_runs(&estimator->record));
  json_number(json, "sequence_seconds", seconds_of_all_runs(&estimator->record));
}

void report_estimate_on_console(const Setup *setup) {
  const Estimator *estimator = setup->estimator;
  Estimate estimate;
  if (!estimator || !estimator_estimate(estimator, &estimate)) return;
  printf("  error       about %.2g, %s -tolerance %g:", estimate.total,
         estimate.total <= estimator->tolerance ? "within" : "ABOVE", estimator->tolerance);
  for (Part part = PART_MESH; part < PARTS; part++)
    if (part == PART_MESH || estimator->part[part].factor > 0)
      printf("%s %s %.2g", part == PART_MESH ? "" : ",", part_names[part], estimate.part[part]);
  printf("\n              That is the numerical error, not the %s. It is of %s.\n",
         setup->problem.model == MODEL_FLUID ? "fluid model's" : "collision model's",
         setup->problem.steady ? "density, temperature, wall loads and flow rates"
                               : "density and temperature");
  printf("  to repeat   replace -tolerance by %s\n", chosen_options(setup).text);
}
