/* Numbers, durations, output times and profiles. tests/input tries whole files. */
#include "tube.h"

#include "input/number.h"
#include "input/profile.h"
#include "input/schedule.h"

#include <string.h>

TEST(numbers_print_and_parse_to_the_same_bits) {
  uint64_t seed = 9;
  for (int trial = 0; trial < 5000; trial++) {
    const double value = random_between(&seed, -1, 1) * exp(random_between(&seed, -600, 600));
    double parsed = 0;
    assert_true(number_parse(number_format(value).text, &parsed));
    assert_memory_equal(&parsed, &value, sizeof value);
  }
  assert_string_equal(number_format(0.024).text, "0.024");
  static const char *const wrong[] = {"",     "nan", "inf", "1e999", "1e-999",
                                      "0x10", "1 2", "1e",  "--1",   "."};
  for (size_t k = 0; k < sizeof wrong / sizeof *wrong; k++)
    assert_false(number_parse(wrong[k], &(double){0}));
}

typedef struct {
  OptionList list;
  Settings settings;
} Parsed;

static void parse(const char *text, Parsed *parsed) {
  char copy[256];
  Status status = {0};
  snprintf(copy, sizeof copy, "%s", text);
  parsed->list = (OptionList){0};
  assert_true(option_list_add_text(&parsed->list, copy, "test", &status) &&
              settings_parse(&parsed->list, &parsed->settings, &status) &&
              schedule_prepare(&parsed->settings, &status));
}

static void release(Parsed *parsed) {
  settings_release(&parsed->settings);
  option_list_release(&parsed->list);
}

TEST(durations_are_read_as_slurm_writes_them) {
  static const struct {
    const char *text;
    double seconds;
  } cases[] = {{"-walltime 90", 90},
               {"-walltime 1:30", 90},
               {"-walltime 2:00:05", 7205},
               {"-walltime 1-01:00:00", 90000}};
  for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
    Parsed parsed;
    parse(cases[k].text, &parsed);
    assert_near(parsed.settings.walltime.number, cases[k].seconds, 0);
    release(&parsed);
  }
}

TEST(an_interval_gives_each_multiple_once) {
  static const char *const texts[] = {
      "-output_interval 0.1 -time_final 100", "-output_interval 7e-5 -time_final 0.07",
      "-output_interval 0.3333333333333333 -time_final 333.3333333333333"};
  for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
    Parsed parsed;
    parse(texts[k], &parsed);
    int count = 0;
    double time = 0;
    while (time < schedule_end(&parsed.settings) && count < 2000) {
      time = schedule_next(&parsed.settings, time);
      count++;
    }
    assert_int_equal(count, 1000);
    release(&parsed);
  }
}

TEST(a_cell_that_a_break_cuts_gets_the_mean) {
  const Gas gas = gas_named(GAS_ARGON);
  const Mesh mesh = {0, 1, 10};
  Profile profile = {.stepwise = true};
  Status status = {0};
  assert_true(profile_add(&profile, 0.3, (Primitive){1, 0, 1, 0}, &status) &&
              profile_add(&profile, 0.525, (Primitive){2, 0, 1, 0}, &status) &&
              profile_add(&profile, HUGE_VAL, (Primitive){6, 0, 1, 0}, &status));
  static const double expected[] = {1, 1, 1, 2, 2, 5, 6, 6, 6, 6};
  for (int cell = 0; cell < mesh.cells; cell++)
    assert_near(profile_in_cell(&profile, &gas, &mesh, cell).of[MASS], expected[cell],
                cell == 5 ? 1e-14 : 0);
  profile_release(&profile);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(numbers_print_and_parse_to_the_same_bits),
                                     cmocka_unit_test(durations_are_read_as_slurm_writes_them),
                                     cmocka_unit_test(an_interval_gives_each_multiple_once),
                                     cmocka_unit_test(a_cell_that_a_break_cuts_gets_the_mean)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
