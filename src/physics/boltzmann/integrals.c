#include "physics/boltzmann/integrals.h"

#include "physics/boltzmann/boltzmann.h"

#include <math.h>
#include <stdlib.h>

enum { SIZE = BOLTZMANN_ORDER_MAX + 1 };

struct Integrals {
  double s;
  double rotation[SIZE][SIZE][SIZE]; /* see rotation() */
  double product[SIZE][SIZE][SIZE];  /* see product() */
  double speed_moment[SIZE];         /* see fill_speed_moments() */
  int number[SIZE][SIZE][SIZE];      /* of each polynomial whose total degree is even */
  int count;                         /* of those polynomials */
  double *scattering;                /* between two of them; NaN until it is needed */
};

double factorial(int n) {
  double product = 1;
  for (int k = 2; k <= n; k++) product *= k;
  return product;
}

double binomial(double n, int k) {
  double product = 1;
  for (int i = 1; i <= k; i++) product = product * (n - k + i) / i;
  return product;
}

/* The mean of |c|^(2 s) over W. */
static double mean_speed_power(double s) { return pow(2, s) * tgamma(1.5 + s) / tgamma(1.5); }

static int least(int a, int b) { return a < b ? a : b; }

/* Along one axis, h_a(c) h_b(c*) = sum over k of rotation(a, b, k) h_k(V) h_(a + b - k)(G). This
 * follows from the generating function exp(t c - t^2 / 2), which keeps its form as (c, c*) turns.
 */
static double rotation(int a, int b, int k) {
  double sum = 0;
  for (int i = k > b ? k - b : 0; i <= least(a, k); i++)
    sum += ((b - k + i) % 2 ? -1 : 1) * binomial(a, i) * binomial(b, k - i);
  return sum * sqrt(binomial(a + b, a) / binomial(a + b, k) / pow(2, a + b));
}

/* Along one axis, h_a h_b is a sum of He_(2k) with 2k = a + b - 2i. Returns the coefficient of that
 * term, times (2k - 1)!!. */
static double product(int a, int b, int i) {
  const int k = (a + b) / 2 - i;
  return binomial(a, i) * binomial(b, i) * factorial(i) / sqrt(factorial(a) * factorial(b)) *
         factorial(2 * k) / (factorial(k) * pow(2, k));
}

/* The mean of |G|^(2 s) He_(2i) He_(2j) He_(2k) is (2i - 1)!! (2j - 1)!! (2k - 1)!! times
 * speed_moment[i + j + k]. */
static void fill_speed_moments(Integrals *t) {
  t->speed_moment[0] = mean_speed_power(t->s);
  for (int n = 1; n < SIZE; n++)
    t->speed_moment[n] = t->speed_moment[n - 1] * (t->s - n + 1) / (n + 0.5);
}

/* The mean of |G|^(2 s) h_a h_b. */
static double loss(const Integrals *t, Degrees a, Degrees b) {
  const double *x = t->product[a.of[0]][b.of[0]], *y = t->product[a.of[1]][b.of[1]];
  const double *z = t->product[a.of[2]][b.of[2]];
  const int half = (total_degree(a) + total_degree(b)) / 2;
  double sum = 0;
  for (int i = 0; i <= least(a.of[0], b.of[0]); i++)
    for (int j = 0; j <= least(a.of[1], b.of[1]); j++)
      for (int k = 0; k <= least(a.of[2], b.of[2]); k++)
        sum += x[i] * y[j] * z[k] * t->speed_moment[half - i - j - k];
  return sum;
}

/* The mean of h_a over all directions of G is this times (-1)^n L_n(|G|^2 / 2), where 2n is its
 * degree and L_n is Sonine's polynomial of index 1/2. */
static double isotropic_part(Degrees a) {
  double square = 1;
  for (int axis = 0; axis < AXES; axis++)
    square *= a.of[axis] % 2 ? 0 : binomial(a.of[axis], a.of[axis] / 2) / pow(2, a.of[axis]);
  const int n = total_degree(a) / 2;
  return sqrt(square) / binomial(n + 0.5, n);
}

/* The mean of |G|^(2 s) h_b times the isotropic part of h_a. Sonine's polynomials of index 1/2 are
 * written in those of index 1/2 + s, which are orthogonal with that weight. */
static double gain(const Integrals *t, Degrees a, Degrees b) {
  const double isotropic = isotropic_part(a) * isotropic_part(b);
  const int n = total_degree(a) / 2, m = total_degree(b) / 2;
  double sum = 0;
  for (int k = 0; isotropic != 0 && k <= least(n, m); k++)
    sum += binomial(t->s, n - k) * binomial(t->s, m - k) * binomial(k + 0.5 + t->s, k);
  return isotropic * t->speed_moment[0] * sum;
}

/* The rate at which collisions change h_a(G) in the distribution W h_b(G). */
static double scattering(Integrals *t, Degrees a, Degrees b) {
  const size_t row = (size_t)t->number[a.of[0]][a.of[1]][a.of[2]];
  double *known = t->scattering + row * (size_t)t->count + t->number[b.of[0]][b.of[1]][b.of[2]];
  if (isnan(*known)) *known = gain(t, a, b) - loss(t, a, b);
  return *known;
}

Integrals *integrals_new(int order, double s) {
  Integrals *t = calloc(1, sizeof *t);
  if (!t) return NULL;
  t->s = s;
  fill_speed_moments(t);
  for (int a = 0; a <= order; a++)
    for (int b = 0; b <= order; b++)
      for (int k = 0; k <= order; k++) {
        if (k <= a + b && a + b <= order) t->rotation[a][b][k] = rotation(a, b, k);
        if (k <= least(a, b) && (a + b) % 2 == 0) t->product[a][b][k] = product(a, b, k);
        if (a + b + k <= order && (a + b + k) % 2 == 0) t->number[a][b][k] = t->count++;
      }
  const size_t entries = (size_t)t->count * (size_t)t->count;
  t->scattering = malloc((entries + 1) * sizeof *t->scattering);
  if (!t->scattering) {
    free(t);
    return NULL;
  }
  for (size_t k = 0; k < entries; k++) t->scattering[k] = NAN;
  return t;
}

void integrals_release(Integrals *integrals) {
  if (integrals) free(integrals->scattering);
  free(integrals);
}

/* Both the test function and the pair are written in V and G. Collisions leave V alone, so only
 * terms with the same polynomial h_(i, j, k)(V) meet. Those that are odd in G cancel between the
 * two molecules. */
double collision_integral(Integrals *integrals, Degrees test, Degrees first, Degrees second) {
  const double *of_test[AXES], *of_pair[AXES];
  int pair[AXES];
  for (int axis = 0; axis < AXES; axis++) {
    pair[axis] = first.of[axis] + second.of[axis];
    if ((pair[axis] + test.of[axis]) % 2) return 0;
    of_test[axis] = integrals->rotation[test.of[axis]][0];
    of_pair[axis] = integrals->rotation[first.of[axis]][second.of[axis]];
  }
  double sum = 0;
  for (int i = 0; i <= least(test.of[0], pair[0]); i++)
    for (int j = 0; j <= least(test.of[1], pair[1]); j++)
      for (int k = (total_degree(test) + i + j) % 2; k <= least(test.of[2], pair[2]); k += 2) {
        const Degrees a = {{test.of[0] - i, test.of[1] - j, test.of[2] - k}};
        const Degrees b = {{pair[0] - i, pair[1] - j, pair[2] - k}};
        sum += of_test[0][i] * of_pair[0][i] * of_test[1][j] * of_pair[1][j] * of_test[2][k] *
               of_pair[2][k] * scattering(integrals, a, b);
      }
  return sum;
}
