#include "run/tolerance/first_mesh.h"

enum { LARGEST_UNIT = 25 };
static const double SEEN_SHARE = 0.75;

static bool has_jumps_on_faces(const Profile *profile, const Mesh *mesh, int cells) {
  for (int k = 0; k + 1 < profile->count; k++) {
    const bool jumps = profile->stepwise || profile->x[k] == profile->x[k + 1];
    const double place = (profile->x[k] - mesh->left) / (mesh->right - mesh->left) * cells;
    if (jumps && fabs(place - round(place)) > 1e-6) return false;
  }
  return true;
}

int first_mesh_unit(const Profile *profile, const Mesh *mesh) {
  for (int unit = 1; unit <= LARGEST_UNIT; unit++)
    if (has_jumps_on_faces(profile, mesh, unit)) return unit;
  return 1;
}

static double variation_of_profile(const Profile *profile, const Mesh *mesh) {
  double sum = 0;
  for (int k = 0; k + 1 < profile->count; k++)
    if (profile->x[k] > mesh->left && profile->x[k + !profile->stepwise] < mesh->right)
      sum += primitive_difference(profile->state[k], profile->state[k + 1]);
  return sum;
}

static double variation_on_mesh(const Profile *profile, const Gas *gas, const Mesh *mesh) {
  double sum = 0;
  Primitive before = {0};
  for (int cell = 0; cell < mesh->cells; cell++) {
    const Primitive here = primitive_of(gas, profile_in_cell(profile, gas, mesh, cell));
    if (cell > 0) sum += primitive_difference(before, here);
    before = here;
  }
  return sum;
}

int first_mesh_cells(const Profile *profile, const Problem *problem, int least, int most) {
  Mesh mesh = {problem->mesh.left, problem->mesh.right, least};
  const double wanted = SEEN_SHARE * variation_of_profile(profile, &mesh) - 1e-9;
  while (2 * mesh.cells <= most && variation_on_mesh(profile, &problem->gas, &mesh) < wanted)
    mesh.cells *= 2;
  return mesh.cells;
}
