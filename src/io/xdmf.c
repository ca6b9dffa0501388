#include "io/xdmf.h"

#include "input/number.h"
#include "io/directory.h"
#include "io/snapshot.h"
#include "scheme/description.h"

typedef struct {
  const Problem *problem;
  const Series *series;
  const double *face; /* NULL if the cells are even */
} Content;

#define NUMBERS "NumberType=\"Float\" Precision=\"8\""

/* A row of boxes along x, thick enough to be seen. XDMF lists the axes as z, y, x. */
static void print_even_boxes(FILE *out, const Mesh *mesh, const char *thickness) {
  fprintf(out,
          "        <Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"2 2 %d\"/>\n"
          "        <Geometry GeometryType=\"ORIGIN_DXDYDZ\">\n"
          "          <DataItem Dimensions=\"3\" " NUMBERS " Format=\"XML\">0 0 %s</DataItem>\n"
          "          <DataItem Dimensions=\"3\" " NUMBERS " Format=\"XML\">%s %s %s</DataItem>\n",
          mesh->cells + 1, number_format(mesh->left).text, thickness, thickness,
          number_format(mesh_step(mesh)).text);
}

/* Here the geometry lists them as x, y, z. */
static void print_uneven_boxes(FILE *out, int cells, const double face[], const char *thickness) {
  fprintf(out,
          "        <Topology TopologyType=\"3DRectMesh\" Dimensions=\"2 2 %d\"/>\n"
          "        <Geometry GeometryType=\"VXVYVZ\">\n"
          "          <DataItem Dimensions=\"%d\" " NUMBERS " Format=\"XML\">\n",
          cells + 1, cells + 1);
  for (int i = 0; i <= cells; i++) fprintf(out, "            %.17g\n", face[i]);
  fputs("          </DataItem>\n", out);
  for (int axis = 0; axis < 2; axis++)
    fprintf(out,
            "          <DataItem Dimensions=\"2\" " NUMBERS " Format=\"XML\">0 %s</DataItem>\n",
            thickness);
}

static void print_field(FILE *out, const char *name, int cells, int index) {
  fprintf(out,
          "        <Attribute Name=\"%s\" Center=\"Cell\"><DataItem Dimensions=\"1 1 %d\" " NUMBERS
          " Format=\"HDF\">" SNAPSHOT_FILE_FORMAT ":/%s</DataItem></Attribute>\n",
          name, cells, index, name);
}

static void print_grid(FILE *out, const Content *content, int index) {
  const Mesh *mesh = &content->problem->mesh;
  /* Snapshots without a fingerprint are from a release that had no tangential heat flux. */
  const bool is_early = content->series->fingerprint[index] == 0;
  const NumberText thickness = number_format(0.05 * mesh_length(mesh));
  fprintf(out, "      <Grid Name=\"mesh\" GridType=\"Uniform\">\n        <Time Value=\"%s\"/>\n",
          number_format(content->series->time[index]).text);
  if (content->face)
    print_uneven_boxes(out, mesh->cells, content->face, thickness.text);
  else
    print_even_boxes(out, mesh, thickness.text);
  fputs("        </Geometry>\n", out);
  for (int k = 0; k < OUTPUTS; k++)
    if (is_present(content->problem, output_table[k].presence) &&
        !(is_early && k == OUTPUT_TANGENTIAL_HEAT_FLUX))
      print_field(out, output_table[k].name, mesh->cells, index);
  if (content->face) print_field(out, CELL_WIDTH_NAME, mesh->cells, index);
  fputs("      </Grid>\n", out);
}

static void print_series(FILE *out, const void *content) {
  const Content *c = content;
  fputs("<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n  <Domain>\n"
        "    <Grid Name=\"run\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
        out);
  for (int k = 0; k < c->series->count; k++)
    if (!isnan(c->series->time[k])) print_grid(out, c, k);
  fputs("    </Grid>\n  </Domain>\n</Xdmf>\n", out);
}

bool xdmf_write(const char *directory, const Problem *problem, const Series *series,
                Status *status) {
  const Path path = path_in(directory, XDMF_FILE);
  return file_write_text(&path, print_series, &(Content){problem, series}, status);
}

bool xdmf_write_uneven(const char *directory, const Problem *problem, const double face[],
                       Status *status) {
  const Path path = path_in(directory, XDMF_FILE);
  const Series one = {1, 1, .time = (double[]){0}, .fingerprint = (double[]){1}};
  return file_write_text(&path, print_series, &(Content){problem, &one, face}, status);
}
