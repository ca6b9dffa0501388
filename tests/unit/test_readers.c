/* Numbers, durations, output times, tables and profiles. tests/input tries whole files. */
#include "tube.h"

#include "input/number.h"
#include "input/profile.h"
#include "input/schedule.h"
#include "input/table.h"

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

TEST(a_run_without_a_final_time_may_use_up_its_snapshots) {
  Parsed parsed;
  parse("-output_interval 1e-3 -steady_tolerance 1e-3", &parsed);
  assert_false(schedule_is_exhausted(&parsed.settings, SNAPSHOTS_MAX + 1, 1000));
  assert_true(schedule_is_exhausted(&parsed.settings, SNAPSHOTS_MAX + 3, 1000.002));
  /* After a restart with another interval, only one of the two counts is high. */
  assert_false(schedule_is_exhausted(&parsed.settings, SNAPSHOTS_MAX + 3, 1));
  assert_false(schedule_is_exhausted(&parsed.settings, 5, 2000));
  release(&parsed);
}

static const double TABLE_GAS_CONSTANT = 200;

static bool read_table(const char *text, Profile *profile, Status *status) {
  char copy[1024];
  snprintf(copy, sizeof copy, "%s", text);
  return table_parse(copy, "table", TABLE_GAS_CONSTANT, profile, &(TableColumns){""}, status);
}

TEST(tables_of_other_codes_give_the_same_state) {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long tables take two lines
  static const char *const tables[] = {
      /* pressure for temperature or density, and t as time or temperature */
      "x,rho,u,p\n0,1e-3,0,60\n0.5,2e-3,-5,120",
      "x p u T\n0 60 0 300\n0.5 120 -5 300",
      "t,x,rho,u,p\n0.2,0,1e-3,0,60\n0.2,0.5,2e-3,-5,120",
      "T,X,RHO,U,P\n0.2,0,1e-3,0,60\n0.2,0.5,2e-3,-5,120",
      "x,rho,u,p,t\n0,1e-3,0,60,0\n0.5,2e-3,-5,120,0",
      "x,rho,u,p,t [s]\n0,1e-3,0,60,7\n0.5,2e-3,-5,120,7",
      "t x rho u T\n0.2 0 1e-3 0 300\n0.2 0.5 2e-3 -5 300",
      "x,rho,u,t\n0,1e-3,0,300\n0.5,2e-3,-5,300",
      "x,t,rho,u,p\n0,300,1e-3,0,60.1\n0.5,300,2e-3,-5,120.1",
      "x,rho,u,T,p [psi],p\n0,1e-3,0,300,n/a,1\n0.5,2e-3,-5,300,n/a,1",
      /* units */
      "# x rho u T\n# [cm] [g/cm3] [cm/s] [K]\n0 1e-6 0 300\n50 2e-6 -500 300",
      "# units: mm, g/m^3, km/s, degC\n# x, rho, u, T\n0,1,0,26.85\n500,2,-5e-3,26.85",
      "x (\u00B5m);\u03C1 (kg\u00B7m\u207B\u00B3);u;p [mPa]\n0;1e-3;0;6e4\n5e5;2e-3;-5;12e4",
      "x rho u p/MPa\n0 1e-3 0 6e-5\n0.5 2e-3 -5 12e-5",
      "x,rho,u,T,Ma\nm,-,m/s,K,-\n0,1e-3,0,300,0\n0.5,2e-3,-5,300,0",
      "x[-] rho[-] u[-] T[-]\n- - - -\n0 1e-3 0 300\n0.5 2e-3 -5 300",
      "x rho vel.x u[J/kg] T\n0 1e-3 0 9e4 300\n0.5 2e-3 -5 9e4 300",
      /* remarks that only look like a header or like units */
      "# density, velocity, pressure, x\n# x rho u v T\n0 1e-3 0 1 300\n0.5 2e-3 -5 1 300",
      "A gap of 500 mm, in SI units\nx rho u T\n# in the shock tube\n0 1e-3 0 300\n.5 2e-3 -5 300",
      "Shock tube in argon\n# SI units, c is sound\nx rho u T\n0 1e-3 0 300\n.5 2e-3 -5 300",
      "# [1] [2] [3] [4]\n# x rho u T\n0 1e-3 0 300\n0.5 2e-3 -5 300",
      /* Tecplot, Basilisk, Athena, ParaView, Fortran */
      "TITLE = \"tube\"\nVARIABLES = \"x\", \"rho\", \"u\", \"T\"\nZONE T=\"t = 1\", I=2, F=POINT\n"
      "0 1e-3 0 300\n0.5, 2e-3, -5, 300",
      "variables=\"X [m]\"\n\"Density\"\n\"U\"\n\"P\"\nZONE\n I=2, J=1\n DATAPACKING=POINT\n"
      " DT=(DOUBLE DOUBLE DOUBLE DOUBLE )\n0 1e-3 0 60\n0.5 2e-3 -5 120",
      "# 1:x(m) 2:rho(kg/m**3) 3:u(m/s) 4:T(K)\n0 1e-3 0 300\n0.5 2e-3 -5 300",
      "# [1]=i [2]=x1 [3]=d [4]=V1 [5]=V2 [6]=P\n4 0 1e-3 0 0 60\n5 0.5 2e-3 -5 0 120",
      "\"p\",\"U:0\",\"U:1\",\"rho\",\"arc_length\",\"Points:0\",\"Points:1\"\n"
      "60,0,0,1e-3,0,0,0\n120,-5,0,2e-3,0.5,0.5,0",
      "x,density,velocity,temperature,Points:0\n0,1e-3,0,300,1\n0.5,2e-3,-5,300,2",
      "```\n| x | rho | u | T |\n|---|---|---|---|\n| 0 | 1e-3 | 0 | 300 |\n| .5 | 2e-3 | -5 | 300 "
      "|\n```",
      "x rho u T\n--- --- --- ---\n0.25-104 0.1D-02 0.25-400 0.3+003\n0.5 2e-3 -5 300",
  };
  // NOLINTEND(bugprone-suspicious-missing-comma)
  for (size_t k = 0; k < sizeof tables / sizeof *tables; k++) {
    Profile profile = {0};
    Status status = {0};
    if (!read_table(tables[k], &profile, &status)) fail_msg("%s\n%s", tables[k], status.message);
    assert_int_equal(profile.count, 2);
    for (int row = 0; row < profile.count; row++) {
      assert_near(profile.x[row], 0.5 * row, 1e-15);
      assert_near(profile.state[row].density, 1e-3 * (1 + row), 1e-18);
      assert_near(profile.state[row].velocity, -5 * row, 1e-14);
      assert_near(profile.state[row].theta, 300 * TABLE_GAS_CONSTANT, 1e-10);
    }
    profile_release(&profile);
  }
}

TEST(tables_that_would_take_a_guess_are_refused) {
  static const struct {
    const char *text, *message;
  } cases[] = {
      {"x rho vel.x u T\n0 1 0 9e4 300", "line 1: two columns give velocity, 'vel.x' and 'u'"},
      {"x rho v u T\n0 1 0 9e4 300", "line 1: two columns give velocity, 'u' and 'v'"},
      {"x rho u p P\n0 1 0 1 2", "line 1: two columns give pressure, 'p' and 'P'"},
      {"x rho u p t\n0 1 0 1 300", "line 1: column 't' may be the time or the temperature"},
      {"t x rho u e\n0.2 0 1 0 9e4", "line 1: column 't' may be the time or the temperature"},
      {"x rho u t\nm kg/m3 m/s s\n0 1 0 1", "line 1: by their units, no column gives temperature"},
      {"x u p\n0 0 1", "no header line with a column named density"},
      {"x rho u[J/kg] T\n0 1 0 300", "line 1: velocity is given in '[J/kg]'; convert it to m/s"},
      {"x rho u p[mpa]\n0 1 0 1", "line 1: pressure is given in '[mpa]'; convert it to Pa"},
      {"# x rho u T\n# [pc] [Msun/pc3] [c] [eV]\n0 1 0 1", "line 1: x is given in '[pc]'"},
      {"x[m] rho u T\ncm - - K\n0 1 0 1", "line 2: column 'x' is given both in '[m]' and in 'cm'"},
      {"# x in cm\nx rho u T\n0 1 0 1", "line 1: this remark gives the unit 'cm'"},
      {"x rho u T\n# all in cgs\n0 1 0 1", "line 2: this remark gives the unit 'cgs'"},
      {"# x rho u T\n# [cm] [g/cm3] [K]\n0 1 0 1", "line 2: this remark gives the unit 'g/cm3'"},
      {"VARIABLES = x rho u T\nZONE\n0 1 0 1\nZONE\n1 1 0 1", "has more than one ZONE"},
      {"VARIABLES = x rho u T\nZONE F=BLOCK\n0 1 2 3", "is packed by blocks"},
      {"VARIABLES = \"x\"\n\"rho\" \"u\"\n\"T\"\n0 1 0 1\n1 1 0 1-2", "line 5: temperature '1-2'"},
  };
  for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
    Profile profile = {0};
    Status status = {0};
    assert_false(read_table(cases[k].text, &profile, &status));
    if (!strstr(status.message, cases[k].message))
      fail_msg("%s\n%s", cases[k].text, status.message);
    profile_release(&profile);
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
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(numbers_print_and_parse_to_the_same_bits),
      cmocka_unit_test(durations_are_read_as_slurm_writes_them),
      cmocka_unit_test(an_interval_gives_each_multiple_once),
      cmocka_unit_test(a_run_without_a_final_time_may_use_up_its_snapshots),
      cmocka_unit_test(tables_of_other_codes_give_the_same_state),
      cmocka_unit_test(tables_that_would_take_a_guess_are_refused),
      cmocka_unit_test(a_cell_that_a_break_cuts_gets_the_mean)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
