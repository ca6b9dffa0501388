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

static Fluxes scaled(double wall, double near, double next) {
  const double size = fmax(fabs(wall), fmax(fabs(near), fabs(next)));
  return (Fluxes){wall / size, near / size, next / size};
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

/* The error of one of a wall's loads, from its flux in the two cells beside it. */
static double load_error(Fluxes f, WallLayer layer, bool fills_gap, int cells, double paths) {
  if (fills_gap) return filled_gap_error(f, cells);
  const double steepness = log(layer.gas[1].theta / layer.gas[0].theta);
  return growing_layer_error(f, paths) + 0.1 * steepness * steepness;
}

LayerVerdict wall_layer_judge(const Problem *problem, Side side, WallLayer layer, WallLoad load,
                              double time) {
  const Primitive gas = layer.gas[0];
  const int cells = problem->mesh.cells;
  const double dx = mesh_step(&problem->mesh), speed = sqrt(gas.theta);

  /* Loads that are round-off, or the last remains of one that ends at zero, are not judged. */
  const WallDrive drive = isinf(time) ? boundary_drive(problem, side) : (WallDrive){true, true};
  const double least = 1e-11 * gas.density * gas.theta;
  const bool judges_shear = drive.shears && fabs(load.shear_stress) > least;
  const bool judges_heat = drive.heats && fabs(load.heat_flux) > least * speed;
  if (time == 0 || (!judges_shear && !judges_heat)) return (LayerVerdict){0, cells};

  const WallLoad near = load_in_cell(problem, side, layer.gas[0], layer.deviation[0]);
  const WallLoad next = load_in_cell(problem, side, layer.gas[1], layer.deviation[1]);
  const Fluxes shear = scaled(load.shear_stress, near.shear_stress, next.shear_stress);
  const Fluxes heat = scaled(load.heat_flux, near.heat_flux, next.heat_flux);
  const double diffusivity = gas_viscosity(&problem->gas, gas.theta) / gas.density;
  const double paths = dx * speed / diffusivity, thickness = sqrt(diffusivity * time) / dx;
  const bool fills_gap = 2 * thickness > cells && boundary_drive(problem, side).heats;
  double present = 0;
  if (judges_shear) present = fmax(present, load_error(shear, layer, fills_gap, cells, paths));
  if (judges_heat) present = fmax(present, load_error(heat, layer, fills_gap, cells, paths));

  double finer = fmax(sqrt(present / ERROR_AIMED_AT), 1); /* the scheme is of second order */
  while (head_start_error(thickness * finer, paths / finer) > ERROR_AIMED_AT) finer *= 1.1;
  return (LayerVerdict){fmax(present, head_start_error(thickness, paths)), finer * cells};
}
