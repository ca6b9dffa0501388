/* Prints a line for each way in which the compiler departs from IEEE arithmetic in the order
 * written. The operands are volatile, so that the compiler knows the formulas but not the values.
 */
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

static volatile double zero = 0, quarter = 0.25, five = 5, smallest_normal = DBL_MIN;
static volatile double near_one = 1 + 0x1p-30, near_one_squared = 1 + 0x1p-29;

static double rounded(double x) {
  volatile double stored = x;
  return stored;
}

static bool has_wider_numbers(void) { return FLT_EVAL_METHOD == 2; }

static bool shortens_constants(void) { return sizeof 0.1 != sizeof(double); }

static bool reorders(void) { return rounded((quarter + 0x1.8p52) - 0x1.8p52) != 0; }

static bool multiplies_by_reciprocals(void) {
  return rounded(five / 3) != rounded(five / (five - 2));
}

static bool ignores_nan(void) { return !isnan(rounded(zero / zero)); }

static bool ignores_the_sign_of_zero(void) { return signbit(rounded(rounded(-zero) + 0.0)); }

static bool flushes_to_zero(void) { return rounded(rounded(smallest_normal / 4) * 4) != DBL_MIN; }

/* On x86-64 only the fast kernels are compiled for processors that can fuse. */
#ifdef __x86_64__
#define AS_FAST_KERNELS __attribute__((target("fma"), noinline))
#define CAN_FUSE __builtin_cpu_supports("fma")
#else
#define AS_FAST_KERNELS
#define CAN_FUSE true
#endif

AS_FAST_KERNELS static double product_less(double a, double b, double c) { return a * b - c; }

static bool fuses(void) {
  if (!CAN_FUSE || has_wider_numbers()) return false;
  return product_less(near_one, near_one, near_one_squared) != 0;
}

int main(void) {
  const struct {
    bool found;
    const char *fault;
  } checks[] = {{has_wider_numbers(), "computes with numbers wider than doubles"},
                {shortens_constants(), "shortens constants to single precision"},
                {reorders(), "reorders sums"},
                {multiplies_by_reciprocals(), "turns divisions into products"},
                {ignores_nan(), "assumes that there is no NaN"},
                {ignores_the_sign_of_zero(), "ignores the sign of zero"},
                {flushes_to_zero(), "flushes tiny numbers to zero in the whole program"},
                {fuses(), "fuses products into sums"}};
  for (size_t k = 0; k < sizeof checks / sizeof *checks; k++)
    if (checks[k].found) printf("  it %s\n", checks[k].fault);
  return 0;
}
