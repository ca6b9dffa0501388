#include "run/tolerance/cut_cells.h"

#include "input/case.h"

#include <stdlib.h>

enum { LARGEST_UNIT = 25, MOST_MESHES_TRIED = 2000 };

/* A cell that holds two regions starts as one Maxwellian, with the mass and energy of both. That is
 * exact if they differ in density alone, and of second order if they differ little. The factor
 * covers the errors of hot layers in free flight, against the exact solution. */
static double strength_of_mixing(const Gas *gas, Primitive a, Primitive b, Primitive mean) {
  const double slip = relative_speed(a, b);
  const double spread = fabs(a.theta - b.theta) + slip * slip / gas_dof(gas);
  const double thinner_share = 2 * fmin(a.density, b.density) / (a.density + b.density);
  const double weight = fmax(1, 0.5 * (a.density + b.density) / mean.density);
  return 0.6 * thinner_share * weight * spread / mean.theta * fmin(spread / (a.theta + b.theta), 1);
}

/* A table or a function is read at points, which moves its jump to a face. */
static double strength_of_moving(Primitive a, Primitive b, Primitive mean) {
  const double slip = relative_speed(a, b);
  const double of_mass = fabs(a.density - b.density) / mean.density;
  return fmax(of_mass, fmax(fabs(a.theta - b.theta) / mean.theta, slip / sqrt(mean.theta)));
}

/* The change from point k to the next; 0 beyond the ends. */
static double step_after(const Profile *profile, int k) {
  if (k < 0 || k + 1 >= profile->count) return 0;
  return primitive_difference(profile->state[k], profile->state[k + 1]);
}

/* Between two points, a jump is a step that is far larger than those beside it. */
static bool jumps_after(const Profile *profile, int k) {
  if (profile->stepwise || profile->x[k] == profile->x[k + 1]) return step_after(profile, k) > 0;
  return step_after(profile, k) > 8 * fmax(step_after(profile, k - 1), step_after(profile, k + 1));
}

bool jumps_find(const Profile *profile, const Problem *problem, Jumps *jumps) {
  jumps->jump = calloc((size_t)profile->count, sizeof *jumps->jump);
  if (!jumps->jump) return false;
  const Primitive mean = case_mean_gas(problem, profile);
  const double length = mesh_length(&problem->mesh);
  for (int k = 0; k + 1 < profile->count; k++) {
    if (!jumps_after(profile, k)) continue;
    const Primitive a = profile->state[k], b = profile->state[k + 1];
    Jump jump = {.place = (profile->x[k] - problem->mesh.left) / length};
    if (profile->stepwise) {
      jump.strength = strength_of_mixing(&problem->gas, a, b, mean);
    } else {
      jump.half_width = 0.5 * (profile->x[k + 1] - profile->x[k]) / length;
      jump.place += jump.half_width;
      jump.strength = strength_of_moving(a, b, mean);
    }
    if (jump.place > 0 && jump.place < 1) jumps->jump[jumps->count++] = jump;
  }
  return true;
}

void jumps_release(Jumps *jumps) {
  free(jumps->jump);
  *jumps = (Jumps){0};
}

static double distance_to_face(Jump jump, int cells) {
  const double nearest_face = round(jump.place * cells) / cells;
  const double distance = fabs(jump.place - nearest_face) - jump.half_width;
  return distance > 1e-9 ? distance : 0;
}

static bool has_jumps_on_faces(const Jumps *jumps, int cells) {
  for (int k = 0; k < jumps->count; k++)
    if (distance_to_face(jumps->jump[k], cells) > 0) return false;
  return true;
}

int cut_cells_unit(const Jumps *jumps) {
  for (int unit = 1; unit <= LARGEST_UNIT; unit++)
    if (has_jumps_on_faces(jumps, unit)) return unit;
  return 1;
}

double cut_cells_error(const Jumps *jumps, int cells) {
  double error = 0;
  for (int k = 0; k < jumps->count; k++)
    error += jumps->jump[k].strength * distance_to_face(jumps->jump[k], cells);
  return error;
}

int cut_cells_best_mesh(const Jumps *jumps, int least, int most, double negligible) {
  int best = least;
  double least_error = HUGE_VAL;
  for (int cells = least; cells <= most && cells < least + MOST_MESHES_TRIED; cells++) {
    const double error = cut_cells_error(jumps, cells);
    if (error <= negligible) return cells;
    if (error < least_error) {
      least_error = error;
      best = cells;
    }
  }
  return best;
}
