#include "io/xdmf.h"

#include "input/number.h"
#include "io/directory.h"
#include "scheme/description.h"

typedef struct {
  const Problem *problem;
  const Series *series;
} Content;

/* A row of boxes along x, thick enough to be seen. XDMF lists the axes as z, y, x. */
static void print_grid(FILE *out, const Problem *problem, const Series *series, int index) {
  const Mesh *mesh = &problem->mesh;
  const double time = series->time[index];
  /* Snapshots without a fingerprint are from a release that had no tangential heat flux. */
  const bool is_early = series->fingerprint[index] == 0;
  const NumberText thickness = number_format(0.05 * (mesh->right - mesh->left));
  fprintf(out,
          "      <Grid Name=\"mesh\" GridType=\"Uniform\">\n"
          "        <Time Value=\"%s\"/>\n"
          "        <Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"2 2 %d\"/>\n"
          "        <Geometry GeometryType=\"ORIGIN_DXDYDZ\">\n"
          "          <DataItem Dimensions=\"3\" NumberType=\"Float\" Precision=\"8\" "
          "Format=\"XML\">0 0 %s</DataItem>\n"
          "          <DataItem Dimensions=\"3\" NumberType=\"Float\" Precision=\"8\" "
          "Format=\"XML\">%s %s %s</DataItem>\n"
          "        </Geometry>\n",
          number_format(time).text, mesh->cells + 1, number_format(mesh->left).text, thickness.text,
          thickness.text, number_format(mesh_step(mesh)).text);
  for (int k = 0; k < OUTPUTS; k++)
    if (is_present(problem, output_table[k].presence) &&
        !(is_early && k == OUTPUT_TANGENTIAL_HEAT_FLUX))
      fprintf(out,
              "        <Attribute Name=\"%s\" Center=\"Cell\"><DataItem Dimensions=\"1 1 %d\" "
              "NumberType=\"Float\" Precision=\"8\" Format=\"HDF\">" SNAPSHOT_FILE_FORMAT
              ":/%s</DataItem></Attribute>\n",
              output_table[k].name, mesh->cells, index, output_table[k].name);
  fputs("      </Grid>\n", out);
}

static void print_series(FILE *out, const void *content) {
  const Content *c = content;
  fputs("<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n  <Domain>\n"
        "    <Grid Name=\"run\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
        out);
  for (int k = 0; k < c->series->count; k++)
    if (!isnan(c->series->time[k])) print_grid(out, c->problem, c->series, k);
  fputs("    </Grid>\n  </Domain>\n</Xdmf>\n", out);
}

bool xdmf_write(const char *directory, const Problem *problem, const Series *series,
                Status *status) {
  const Path path = path_in(directory, XDMF_FILE);
  return file_write_text(&path, print_series, &(Content){problem, series}, status);
}
