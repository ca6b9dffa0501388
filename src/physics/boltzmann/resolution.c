#include "physics/boltzmann/resolution.h"

#include "physics/boltzmann/integrals.h"

#include <float.h>

/* The moment of the tail, and its value in a Maxwellian with theta = 1. */
enum { TAIL_DEGREE = 6, MAXWELLIAN_MOMENT = 15 };

/* Shocks and walls keep their errors near 0.5% of their strength if the order rises from the usual
 * one by 2 for each doubling of the tail. docs/boltzmann.md has the measurements. */
enum { USUAL_ORDER = 8 };
static double order_needed(double tail) { return USUAL_ORDER + 2 * log2(fmax(tail, 1)); }

/* How far under that an order is chosen at most, and how far it may be without a warning. */
static const double CHOSEN_SHORTFALL = 0.7, WARNED_SHORTFALL = 1.5;

/* A far tail up to this times the order costs the bulk nothing. */
static const double RESOLVED_TAIL = 0.3;

/* Results are about a percent off where OrderDemand.bulk_error has these values. Gas stays beside a
 * wall, and only passes through a shock. */
static const double BULK_ERROR_AT_WALLS = 0.02, BULK_ERROR_ELSEWHERE = 0.4;

/* The round-off that the highest mode may have. It reaches the low modes much weakened. */
static const double MOST_ROUND_OFF = 1e-4;

static double axial_moment(const VelocityGrid *grid, double u, DistributionRows rows) {
  double moment = 0;
  for (int j = 0; j < grid->nodes; j++) {
    const double square = (grid->v[j] - u) * (grid->v[j] - u);
    moment += square * square * square * rows.first[j * rows.stride];
  }
  return moment;
}

static double tangential_moment(const Boltzmann *b, ptrdiff_t nodes, double w,
                                DistributionRows rows) {
  double moment = 0;
  for (int d = 0; d < b->distributions; d++) {
    const int y = b->moment[d].y;
    if (b->moment[d].z != 0 || y > TAIL_DEGREE) continue;
    double sum = 0;
    for (int j = 0; j < nodes; j++) sum += rows.first[(d * nodes + j) * rows.stride];
    moment += b->binomial[TAIL_DEGREE][y] * sum * pow(-w, TAIL_DEGREE - y);
  }
  return moment;
}

/* About the theta of the hottest molecules, over the gas's own, as the kernels' widening finds it.
 */
static double far_tail(const Boltzmann *b, const VelocityGrid *grid, Primitive s,
                       DistributionRows rows) {
  double moment = 0;
  for (int j = 0; j < grid->nodes; j++) {
    const double square = (grid->v[j] - s.velocity) * (grid->v[j] - s.velocity) / s.theta;
    double term = fabs(rows.first[j * rows.stride]);
    for (int k = 0; k < b->order; k++) term *= square;
    moment += term;
  }
  for (int k = 1; k < 2 * b->order; k += 2) moment /= k;
  return pow(moment / s.density, 1.0 / b->order);
}

/* The root mean square of ln F minus the parabola that fits it best, within the bulk. */
static double bulk_roughness(const VelocityGrid *grid, Primitive s, DistributionRows rows) {
  enum { TERMS = 4 }; /* 1, xi, xi^2 and ln F */
  const double scale = 1 / sqrt(s.theta);
  double products[TERMS][TERMS] = {{0}};
  for (int j = 0; j < grid->nodes; j++) {
    const double xi = (grid->v[j] - s.velocity) * scale, gaussian = exp(-0.5 * xi * xi);
    const double unit = s.density * grid->weight[j] * scale / sqrt(2 * M_PI);
    const double f = rows.first[j * rows.stride] / unit + (rows.has_equilibrium ? 0 : gaussian);
    if (!(f > 0)) continue;
    const double term[TERMS] = {1, xi, xi * xi, log(f)};
    for (int m = 0; m < TERMS; m++)
      for (int n = 0; n < TERMS; n++) products[m][n] += unit * f * f * term[m] * term[n];
  }
  const double total = products[0][0];
  for (int k = 0; k + 1 < TERMS; k++) /* Gauss's elimination leaves the least sum of squares */
    for (int m = k + 1; m < TERMS && products[k][k] > 1e-9 * total; m++)
      for (int n = k + 1; n < TERMS; n++)
        products[m][n] -= products[m][k] * products[k][n] / products[k][k];
  return total > 0 ? sqrt(fmax(products[TERMS - 1][TERMS - 1], 0) / total) : 0;
}

/* The basis resolves relative speeds down to about sqrt(its theta / order). */
static double bulk_error(const Boltzmann *b, const VelocityGrid *grid, Primitive s,
                         DistributionRows rows) {
  const double excess = far_tail(b, grid, s, rows) / b->order - RESOLVED_TAIL;
  return excess > 0 ? b->exponent * excess * bulk_roughness(grid, s, rows) : 0;
}

static double negative_share(const VelocityGrid *grid, Primitive s, DistributionRows rows) {
  double sum = 0;
  for (int j = 0; j < grid->nodes; j++) {
    const double square = (grid->v[j] - s.velocity) * (grid->v[j] - s.velocity) / s.theta;
    const double equilibrium = grid->weight[j] * exp(-0.5 * square) / sqrt(2 * M_PI * s.theta);
    const double f =
        rows.first[j * rows.stride] / s.density + (rows.has_equilibrium ? 0 : equilibrium);
    sum += square * fmax(-f, 0);
  }
  return sum;
}

OrderDemand order_demand_of(const Boltzmann *b, const VelocityGrid *grid, Primitive s,
                            DistributionRows rows) {
  double moment = axial_moment(grid, s.velocity, rows);
  if (b->tangential)
    moment = fmax(moment, tangential_moment(b, grid->nodes, s.tangential_velocity, rows));
  const double unit = MAXWELLIAN_MOMENT * s.density * s.theta * s.theta * s.theta;
  return (OrderDemand){cbrt(moment / unit + (rows.has_equilibrium ? 0 : 1)),
                       bulk_error(b, grid, s, rows), fabs(s.tangential_velocity) / sqrt(s.theta),
                       negative_share(grid, s, rows)};
}

static double sixth_moment(double mean, double theta) {
  const double m = mean * mean;
  return m * m * m + 15 * theta * (m * m + 3 * m * theta + theta * theta);
}

double order_tail_of_mixtures(double hot_theta, double speed) {
  double tail = 1;
  for (int halvings = 1; halvings < 64; halvings++) {
    const double hot = ldexp(1, -halvings), cold = 1 - hot;
    const double theta = cold + hot * hot_theta + hot * cold * speed * speed / 3;
    const double moment =
        cold * sixth_moment(hot * speed, 1) + hot * sixth_moment(cold * speed, hot_theta);
    tail = fmax(tail, cbrt(moment / MAXWELLIAN_MOMENT) / theta);
  }
  return tail;
}

/* Where the basis is widened, the orders between these are worse than either neighbour. */
int order_for_tail(double tail) {
  return 4 * (int)ceil(0.25 * (fmin(order_needed(tail), 1000) - CHOSEN_SHORTFALL));
}

bool order_is_outgrown(int order, double tail) {
  return order_needed(tail) > order + WARNED_SHORTFALL;
}

bool order_spoils_bulk(OrderDemand demand, bool has_wall) {
  return demand.bulk_error > (has_wall ? BULK_ERROR_AT_WALLS : BULK_ERROR_ELSEWHERE);
}

/* The Hermite coefficient of degree n is a sum of moments of v_y, whose terms add up to about
 * (2 sliding)^n / sqrt(n!) before they cancel. */
int order_limit(bool tangential, double sliding) {
  if (!tangential) return BOLTZMANN_ORDER_MAX;
  int order = BOLTZMANN_TANGENTIAL_ORDER_MAX;
  while (order > 0 &&
         DBL_EPSILON * pow(2 * sliding, order) > MOST_ROUND_OFF * sqrt(factorial(order)))
    order -= 2;
  return order;
}
