/* The cells of the whole domain. */
#ifndef MMPAR_SCHEME_MESH_H
#define MMPAR_SCHEME_MESH_H

typedef struct {
  double left, right;
  int cells;
} Mesh;

static inline double mesh_length(const Mesh *mesh) { return mesh->right - mesh->left; }

static inline double mesh_step(const Mesh *mesh) { return mesh_length(mesh) / mesh->cells; }

static inline double mesh_centre(const Mesh *mesh, int cell) {
  return mesh->left + (cell + 0.5) * mesh_step(mesh);
}

#endif
