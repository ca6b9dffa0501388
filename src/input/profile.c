#include "input/profile.h"

#include <stdlib.h>

bool profile_reserve(Profile *profile, int capacity, Status *status) {
  if (capacity <= profile->capacity) return true;
  double *x = realloc(profile->x, (size_t)capacity * sizeof *x);
  if (x) profile->x = x;
  Primitive *state = realloc(profile->state, (size_t)capacity * sizeof *state);
  if (state) profile->state = state;
  if (!x || !state) return out_of_memory(status);
  profile->capacity = capacity;
  return true;
}

bool profile_add(Profile *profile, double x, Primitive state, Status *status) {
  if (profile->count == profile->capacity &&
      !profile_reserve(profile, 2 * profile->count + 8, status))
    return false;
  profile->x[profile->count] = x;
  profile->state[profile->count++] = state;
  return true;
}

void profile_release(Profile *profile) {
  free(profile->x);
  free(profile->state);
  *profile = (Profile){0};
}

bool profile_state_allowed(Primitive s) {
  return s.density >= 1e-30 && s.density <= 1e30 && s.theta >= 1e-60 && s.theta <= 1e60 &&
         fabs(s.velocity) <= 1e30 && fabs(s.tangential_velocity) <= 1e30;
}

bool profile_covers(const Profile *profile, const Mesh *mesh, const char *label, Status *status) {
  const double *x = profile->x, half_cell = 0.5 * mesh_step(mesh);
  const int last = profile->count - 1;
  if (last < 1) return bad_input(status, "%s needs at least two rows of numbers", label);
  /* Points may be the centres of cells, which stop half a step short of the ends. */
  if (x[0] - mesh->left <= 1.01 * fmax(0.5 * (x[1] - x[0]), half_cell) &&
      mesh->right - x[last] <= 1.01 * fmax(x[last] - x[last - 1], half_cell) &&
      x[0] < mesh->right && x[last] > mesh->left)
    return true;
  return bad_input(status, "%s covers x from %g to %g only, but -mesh_range is %g,%g", label, x[0],
                   x[last], mesh->left, mesh->right);
}

double profile_least_density(const Profile *profile) {
  double least = HUGE_VAL;
  for (int k = 0; k < profile->count; k++) least = fmin(least, profile->state[k].density);
  return least;
}

/* The number of points at or left of x. */
static int points_up_to(const Profile *profile, double x) {
  int low = 0, high = profile->count;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (profile->x[middle] <= x)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

Primitive profile_at(const Profile *profile, double x) {
  const int k = points_up_to(profile, x);
  if (k == profile->count) return profile->state[k - 1];
  if (k == 0 || profile->stepwise) return profile->state[k];
  const Primitive a = profile->state[k - 1], b = profile->state[k];
  const double t = (x - profile->x[k - 1]) / (profile->x[k] - profile->x[k - 1]);
  return (Primitive){a.density + t * (b.density - a.density),
                     a.velocity + t * (b.velocity - a.velocity), a.theta + t * (b.theta - a.theta),
                     a.tangential_velocity + t * (b.tangential_velocity - a.tangential_velocity)};
}

static void accumulate(Conserved *sum, double share, Conserved q) {
  for (int k = 0; k < QUANTITIES; k++) sum->of[k] += share * q.of[k];
}

/* A break that lies within round-off of a face counts as lying on it. */
static Conserved mean_of_regions(const Profile *profile, const Gas *gas, double left, double dx) {
  const double slack = 1e-6;
  Conserved mean = {0};
  double done = 0;
  for (int k = points_up_to(profile, left + slack * dx); done < 1; k++) {
    const double end = k + 1 < profile->count ? (profile->x[k] - left) / dx : 1;
    const double reached = end > 1 - slack ? 1 : end;
    accumulate(&mean, reached - done,
               conserved_of(gas, profile->state[k < profile->count ? k : profile->count - 1]));
    done = reached;
  }
  return mean;
}

Conserved profile_in_cell(const Profile *profile, const Gas *gas, const Mesh *mesh, int cell) {
  const double dx = mesh_step(mesh), centre = mesh_centre(mesh, cell), left = centre - 0.5 * dx;
  if (profile->stepwise) return mean_of_regions(profile, gas, left, dx);
  const int first = points_up_to(profile, left), points = points_up_to(profile, left + dx) - first;
  if (points == 1 && fabs(profile->x[first] - centre) < 1e-3 * dx)
    return conserved_of(gas, profile->state[first]);
  /* As many samples as the profile has points here: a finer snapshot keeps its totals. */
  const int samples = points > 1 ? points : 1;
  Conserved mean = {0};
  for (int k = 0; k < samples; k++)
    accumulate(&mean, 1.0 / samples,
               conserved_of(gas, profile_at(profile, left + (k + 0.5) * dx / samples)));
  return mean;
}

/* Of density, velocity, pressure and tangential velocity. */
static void slopes_towards(const Profile *cells, int k, int neighbour, double slope[QUANTITIES]) {
  const Primitive s = cells->state[k], t = cells->state[neighbour];
  const double change[] = {t.density - s.density, t.velocity - s.velocity,
                           t.density * t.theta - s.density * s.theta,
                           t.tangential_velocity - s.tangential_velocity};
  for (int n = 0; n < QUANTITIES; n++) slope[n] = change[n] / (cells->x[neighbour] - cells->x[k]);
}

static double minmod(double a, double b) {
  if (a * b < 0) return 0;
  return fabs(b) < fabs(a) ? b : a;
}

/* The line through cell k, at x. Each of density, velocities and pressure takes the lesser of its
 * slopes towards the two neighbours, so that no new extremum arises. */
static Primitive limited_line(const Profile *cells, int k, double x) {
  const Primitive s = cells->state[k];
  if (k == 0 || k == cells->count - 1) return s;
  double left[QUANTITIES], right[QUANTITIES], slope[QUANTITIES];
  slopes_towards(cells, k, k - 1, left);
  slopes_towards(cells, k, k + 1, right);
  for (int n = 0; n < QUANTITIES; n++) slope[n] = minmod(left[n], right[n]);
  const double dx = x - cells->x[k], density = s.density + slope[0] * dx;
  const double moved = dx * s.density / density; /* keeps the momenta linear */
  return (Primitive){density, s.velocity + slope[1] * moved,
                     (s.density * s.theta + slope[2] * dx) / density,
                     s.tangential_velocity + slope[3] * moved};
}

static bool check_cells(const Profile *cells, const double width[], const Mesh *mesh,
                        const char *label, Status *status) {
  const int last = cells->count - 1;
  const double left = cells->x[0] - 0.5 * width[0], right = cells->x[last] + 0.5 * width[last];
  for (int k = 0; k <= last; k++) {
    const double gap = k ? cells->x[k] - cells->x[k - 1] - 0.5 * (width[k] + width[k - 1]) : 0;
    if (!(width[k] > 0 && fabs(gap) <= 1e-9 * (right - left) && isfinite(right - left)))
      return bad_input(status, "%s, cell %d: widths must be positive, and cells must adjoin", label,
                       k);
  }
  const double slack = 0.5 * mesh_step(mesh);
  if (left < mesh->left + slack && right > mesh->right - slack) return true;
  return bad_input(status, "%s covers x from %g to %g only, but -mesh_range is %g,%g", label, left,
                   right, mesh->left, mesh->right);
}

bool profile_from_cells(Profile *profile, const double width[], const Problem *problem,
                        const char *label, Status *status) {
  const Mesh *mesh = &problem->mesh;
  if (!check_cells(profile, width, mesh, label, status)) return false;
  Profile even = {0};
  for (int cell = 0, k = 0; cell < mesh->cells && status_ok(status); cell++) {
    const double centre = mesh_centre(mesh, cell), dx = mesh_step(mesh);
    Conserved mean = {0};
    for (double done = 0; done < 1;) {
      const double face = (profile->x[k] + 0.5 * width[k] - centre) / dx + 0.5;
      const double reached = k + 1 < profile->count ? fmin(face, 1) : 1;
      const double x = centre + 0.5 * (done + reached - 1) * dx;
      if (reached > done)
        accumulate(&mean, reached - done, conserved_of(&problem->gas, limited_line(profile, k, x)));
      done = fmax(done, reached);
      if (done < 1) k++;
    }
    profile_add(&even, centre, primitive_of(&problem->gas, mean), status);
  }
  profile_release(profile);
  *profile = even;
  return status_ok(status);
}
