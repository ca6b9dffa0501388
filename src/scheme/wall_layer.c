/* The weights here are fitted to random wall flows on cells of 0.3 to 700 mean free paths: growing
 * layers against finer meshes, and steady ones against Navier and Stokes' solution.
 * docs/method.md says how well they do. */
#include "scheme/wall_layer.h"

static const double ERROR_AIMED_AT = 0.01;

WallLayer wall_layer_of(const Slab *slab, Side side) {
  WallLayer layer;
  for (int depth = 0; depth < 2; depth++) {
    layer.gas[depth] = slab_primitive(slab, slab_from_end(slab, side, depth));
    layer.deviation[depth] = slab_deviation(slab, slab_from_end(slab, side, depth));
  }
  return layer;
}

/* A flux at the wall and in the two cells, over the largest of them. */
typedef struct {
  double wall, near, next;
} Fluxes;

static Fluxes scaled(double wall, const double cell[2]) {
  const double size = fmax(fabs(wall), fmax(fabs(cell[0]), fabs(cell[1])));
  return (Fluxes){wall / size, cell[0] / size, cell[1] / size};
}

/* On a mesh that resolves a layer, the flux changes little from cell to cell, and runs on into the
 * wall's. What it misses there, the scheme's own diffusion has carried. Both matter only in cells
 * wider than a mean free path: they are `paths` wide. */
static double growing_layer_error(Fluxes f, double paths) {
  const double missed = fabs(1.5 * f.near - 0.5 * f.next - f.wall), change = f.near - f.next;
  return missed * paths / (paths + 30) + change * change * paths / (paths + 10);
}

/* Once the layers fill the gap, the cell at the wall is but one of many that resist the flux. */
static double filled_gap_error(Fluxes f, int cells) {
  const double missed = fabs(f.near - f.wall);
  return missed * (0.4 * missed + 1.2 / cells);
}

/* A layer starts thinner than any cell, and the scheme spreads it over about one. That head start
 * shows until the layer, `thickness` cells by now, is much thicker. */
static double head_start_error(double thickness, double paths) {
  return 0.5 / (thickness * thickness) * paths / (paths + 30);
}

/* The shear stress and heat flux in a cell as the moving wall sees them. The load on an evaporating
 * surface also holds what the vapour carries. */
static WallLoad load_in_cell(const Problem *problem, Side side, Primitive s, CellDeviation d) {
  const Boundary *wall = &problem->boundary[side];
  const double u = s.velocity, w = s.tangential_velocity - wall->state.tangential_velocity;
  WallLoad load = {.shear_stress = d.shear_stress, .heat_flux = d.heat_flux + d.shear_stress * w};
  if (!boundary_is_reservoir(wall)) return load;
  const double enthalpy = 0.5 * ((gas_dof(&problem->gas) + 2) * s.theta + u * u + w * w);
  load.shear_stress += s.density * u * w;
  load.heat_flux += u * (s.density * enthalpy + d.stress);
  return load;
}

LayerVerdict wall_layer_judge(const Problem *problem, Side side, WallLayer layer, WallLoad load,
                              double time) {
  const Primitive gas = layer.gas[0];
  const double dx = mesh_step(&problem->mesh), speed = sqrt(gas.theta);
  const double diffusivity = gas_viscosity(&problem->gas, gas.theta) / gas.density;
  const double paths = dx * speed / diffusivity, thickness = sqrt(diffusivity * time) / dx;
  double shear[2], heat[2];
  for (int k = 0; k < 2; k++) {
    const WallLoad seen = load_in_cell(problem, side, layer.gas[k], layer.deviation[k]);
    shear[k] = seen.shear_stress;
    heat[k] = seen.heat_flux;
  }

  /* Loads that are round-off, or the last remains of one that ends at zero, are not judged. */
  const WallDrive drive = isinf(time) ? boundary_drive(problem, side) : (WallDrive){true, true};
  const double least = 1e-11 * gas.density * gas.theta;
  const bool judged[2] = {drive.shears && fabs(load.shear_stress) > least,
                          drive.heats && fabs(load.heat_flux) > least * speed};
  if (time == 0 || (!judged[0] && !judged[1])) return (LayerVerdict){0, problem->mesh.cells};

  const Fluxes fluxes[2] = {scaled(load.shear_stress, shear), scaled(load.heat_flux, heat)};
  const bool fills_gap = 2 * thickness > problem->mesh.cells && boundary_drive(problem, side).heats;
  const double steepness = log(layer.gas[1].theta / gas.theta);
  double present = 0;
  for (int k = 0; k < 2; k++)
    if (judged[k])
      present = fmax(present, fills_gap ? filled_gap_error(fluxes[k], problem->mesh.cells)
                                        : growing_layer_error(fluxes[k], paths) +
                                              0.1 * steepness * steepness);

  double finer = fmax(sqrt(present / ERROR_AIMED_AT), 1); /* the scheme is of second order */
  while (head_start_error(thickness * finer, paths / finer) > ERROR_AIMED_AT) finer *= 1.1;
  return (LayerVerdict){fmax(present, head_start_error(thickness, paths)),
                        finer * problem->mesh.cells};
}
