#include "physics/boltzmann/boltzmann.h"

#include "physics/boltzmann/eigen.h"
#include "physics/boltzmann/integrals.h"
#include "physics/distributions.h"

#include <math.h>
#include <stdlib.h>

/* ---- The velocity space */

/* A mode as a sum of products of Hermite polynomials. With tangential flow it is one product.
 * Without, its transverse part is a Laguerre polynomial in c_y^2 + c_z^2, which holds all even
 * products of that degree. The first term is always that of the mode's distribution. */
typedef struct {
  int terms;
  Degrees degrees[BOLTZMANN_ORDER_MAX / 2 + 1];
  double weight[BOLTZMANN_ORDER_MAX / 2 + 1];
} Expansion;

static Expansion expansion_of(const Boltzmann *b, int x, int distribution) {
  const TransverseMoment moment = b->moment[distribution];
  if (b->tangential) return (Expansion){1, {{{x, moment.y, moment.z}}}, {1}};
  Expansion sum = {0};
  for (int y = 0, z = moment.z; z >= 0; y += 2, z -= 2) {
    sum.degrees[sum.terms] = (Degrees){{x, y, z}};
    sum.weight[sum.terms++] = sqrt(binomial(y, y / 2) * binomial(z, z / 2) / pow(2, y + z));
  }
  return sum;
}

/* The basic distributions come first. With tangential flow v_y^3 completes the degree 3, and then
 * all moments follow by degree; without, only those of v_z. */
static void list_moments(Boltzmann *b) {
  static const TransverseMoment first[] = {
      [DISTRIBUTION_F] = {0, 0}, [DISTRIBUTION_G] = {0, 2}, [DISTRIBUTION_H] = {1, 0},
      [DISTRIBUTION_P] = {2, 0}, [DISTRIBUTION_Q] = {1, 2}, [DISTRIBUTIONS] = {3, 0}};
  b->basic = b->tangential ? DISTRIBUTIONS : DISTRIBUTION_G + 1;
  b->distributions = b->tangential ? b->basic + 1 : b->basic;
  for (int d = 0; d < b->distributions; d++) b->moment[d] = first[d];
  for (int degree = 4; degree <= b->order; degree++)
    for (int z = 0; z <= degree; z += 2)
      if (b->tangential || z == degree)
        b->moment[b->distributions++] = (TransverseMoment){degree - z, z};
  for (int d = 0; d < b->distributions; d++) {
    TransverseMoment *moment = &b->moment[d];
    const double length = sqrt(factorial(moment->y) * factorial(moment->z));
    moment->norm = 1 / (length * expansion_of(b, 0, d).weight[0]);
  }
}

/* The generating function of the coefficients of a Maxwellian is exp(t |s|^2 / 2). That of Grad's
 * term (Comm. Pure Appl. Math. 2 (1949) 331) has the further factor s_x |s|^2 or s_y |s|^2. */
static double shape_of(Degrees a, int parity) {
  const int half = total_degree(a) / 2;
  double shape = pow(0.5, half);
  for (int axis = 0; axis < AXES; axis++)
    shape *= sqrt(factorial(a.of[axis])) / factorial(a.of[axis] / 2);
  if (parity == EVEN_MODES) return shape;
  return parity == ODD_IN_BOTH ? 0 : shape * 2 * half / sqrt(10);
}

static int parity_of(const Boltzmann *b, int x, int distribution) {
  return ODD_IN_X * (x % 2) + ODD_IN_Y * (b->moment[distribution].y % 2);
}

static void list_modes(Boltzmann *b, int parity) {
  b->parity[parity].first = b->modes;
  for (int d = 0; d < b->distributions; d++)
    for (int x = 0; x + b->moment[d].y + b->moment[d].z <= b->order; x++) {
      if (parity_of(b, x, d) != parity) continue;
      const Expansion sum = expansion_of(b, x, d);
      const int degree = total_degree(sum.degrees[0]);
      b->mode[b->modes++] =
          (Mode){x, d, degree, .shape = shape_of(sum.degrees[0], parity) / sum.weight[0],
                 .energy = parity == EVEN_MODES && degree == 2 ? 1 / sum.weight[0] : 0};
    }
  b->parity[parity].count = b->modes - b->parity[parity].first;
}

/* ---- The quadratic form */

/* Pairs are kept up to the order in their two degrees together. That projects f(c) f(c*) on the
 * polynomials in six variables, and Q of a Maxwellian is then zero at any temperature. Returns
 * their number; `pair` may be NULL. */
static int list_pairs(const Boltzmann *b, int parity, ModePair *pair) {
  int count = 0;
  for (int m = 0; m < b->modes; m++)
    for (int n = m; n < b->modes; n++) {
      const Mode one = b->mode[m], other = b->mode[n];
      const int together =
          parity_of(b, one.x, one.distribution) ^ parity_of(b, other.x, other.distribution);
      if (together != parity || one.degree + other.degree > b->order) continue;
      if (pair) pair[count] = (ModePair){m, n};
      count++;
    }
  return count;
}

static void fill_pair(const Boltzmann *b, Integrals *integrals, const Expansion *expansion,
                      const ParityClass *group, int p) {
  const ModePair pair = group->pair[p];
  const Expansion *first = &expansion[pair.first], *second = &expansion[pair.second];
  const double orders = pair.first == pair.second ? 1 : 2;
  for (int m = 0; m < group->count; m++) {
    const Expansion *test = &expansion[group->first + m];
    if (b->mode[group->first + m].degree < 2) continue; /* mass and momentum are conserved */
    double sum = 0;
    for (int i = 0; i < first->terms; i++)
      for (int j = 0; j < second->terms; j++)
        sum +=
            first->weight[i] * second->weight[j] *
            collision_integral(integrals, test->degrees[0], first->degrees[i], second->degrees[j]);
    group->coupling[m * group->pairs + p] = orders * sum / test->weight[0];
  }
}

static bool fill_couplings(Boltzmann *b, Integrals *integrals, const Expansion *expansion,
                           int parity) {
  ParityClass *group = &b->parity[parity];
  group->pairs = list_pairs(b, parity, NULL);
  group->pair = calloc((size_t)group->pairs + 1, sizeof *group->pair);
  group->coupling = calloc((size_t)group->pairs * (size_t)group->count + 1, sizeof(double));
  if (!group->pair || !group->coupling) return false;
  list_pairs(b, parity, group->pair);
  for (int p = 0; p < group->pairs; p++) fill_pair(b, integrals, expansion, group, p);
  return true;
}

/* ---- The linearised operator */

/* Mode 0 is the Maxwellian, so a class's first pairs, (0, n), are its linearised operator. */
static bool diagonalise(ParityClass *group) {
  const int n = group->count;
  const size_t entries = (size_t)n * (size_t)n + 1;
  group->eigenvector = calloc(entries, sizeof *group->eigenvector);
  group->rate = calloc((size_t)n + 1, sizeof *group->rate);
  if (!group->eigenvector || !group->rate) return false;
  double *matrix = calloc(entries, sizeof *matrix);
  if (!matrix) return false;
  for (int m = 0; m < n; m++)
    for (int k = 0; k <= m; k++)
      matrix[m * n + k] = matrix[k * n + m] = -group->coupling[m * group->pairs + k];
  eigen_decompose(n, matrix, group->rate, group->eigenvector);
  free(matrix);
  return true;
}

/* The coefficient of a mode in the unit vectors of the stress 2 c_x^2 - c_y^2 - c_z^2, which is
 * even, and of the heat flux along x. */
static double flux_component(Mode mode) {
  if (mode.degree == 3) return mode.shape;
  return (mode.x == 2 ? 2 : -1) * mode.energy / sqrt(6);
}

/* Chapman and Enskog's solution: a transport coefficient is p times the mean of 1 / rate over the
 * eigenvectors in its flux. Collision invariants have the rate zero, and no share in a flux. */
static double relaxation_time(const Boltzmann *b, int parity) {
  const ParityClass *group = &b->parity[parity];
  double time = 0;
  for (int k = 0; k < group->count; k++) {
    double share = 0;
    for (int m = 0; m < group->count; m++)
      share += group->eigenvector[k * group->count + m] * flux_component(b->mode[group->first + m]);
    if (group->rate[k] > 1e-6) time += share * share / group->rate[k];
  }
  return time;
}

/* Sets the cross-section so that mu / p = 1. */
static void normalise(Boltzmann *b) {
  const double tau = relaxation_time(b, EVEN_MODES);
  b->prandtl = tau / relaxation_time(b, ODD_IN_X);
  b->cross_section = tau / pow(2, b->exponent);
  for (ParityClass *group = b->parity; group < b->parity + PARITIES; group++) {
    for (int k = 0; k < group->count * group->pairs; k++) group->coupling[k] *= tau;
    for (int k = 0; k < group->count; k++) group->rate[k] = fmax(tau * group->rate[k], 0);
  }
}

/* `expansion` has room for that of each mode. */
static bool fill_classes(Boltzmann *b, Integrals *integrals, Expansion *expansion) {
  for (int m = 0; m < b->modes; m++)
    expansion[m] = expansion_of(b, b->mode[m].x, b->mode[m].distribution);
  for (int parity = 0; parity < PARITIES; parity++) {
    if (!fill_couplings(b, integrals, expansion, parity)) return false;
    if (!diagonalise(&b->parity[parity])) return false;
  }
  return true;
}

static bool fill_tables(Boltzmann *b) {
  Integrals *integrals = integrals_new(b->order, b->exponent);
  Expansion *expansion = calloc(BOLTZMANN_MODES_MAX, sizeof *expansion);
  bool filled = false;
  if (integrals && expansion) filled = fill_classes(b, integrals, expansion);
  free(expansion);
  integrals_release(integrals);
  return filled;
}

bool boltzmann_new(int order, bool tangential, double omega, Boltzmann *b) {
  *b = (Boltzmann){order,
                   tangential,
                   .exponent = 1 - omega,
                   .moment = calloc(BOLTZMANN_DISTRIBUTIONS_MAX, sizeof *b->moment),
                   .mode = calloc(BOLTZMANN_MODES_MAX, sizeof *b->mode),
                   .binomial = calloc(BOLTZMANN_ORDER_MAX + 1, sizeof *b->binomial)};
  if (!b->moment || !b->mode || !b->binomial) return false;
  for (int n = 0; n <= order; n++)
    for (int k = 0; k <= n; k++) b->binomial[n][k] = binomial(n, k);
  list_moments(b);
  for (int parity = 0; parity < PARITIES; parity++) list_modes(b, parity);
  if (!fill_tables(b)) return false;
  normalise(b);
  return true;
}

void boltzmann_release(Boltzmann *b) {
  for (ParityClass *group = b->parity; group < b->parity + PARITIES; group++) {
    free(group->pair);
    free(group->coupling);
    free(group->rate);
    free(group->eigenvector);
  }
  free(b->moment);
  free(b->mode);
  free(b->binomial);
  *b = (Boltzmann){0};
}
