"""The properties that the default scheme promises, seen from outside."""
import math
import re

import numpy as np
import pytest

from harness import command, execute, snapshots, solve
from runs import error, read_snapshot, reference

UNIT_GAS = dict(gas_constant=1, gas_reference_temperature=1, mesh_range=(0, 1))
PERIODIC = dict(left_boundary="periodic", right_boundary="periodic")


def smooth_flow(cells, **options):
    x = (np.arange(5120) + 0.5) / 5120
    wave = 2 * np.pi * x
    columns = [x, 1 + 0.2 * np.sin(wave), 0.3 + 0.1 * np.cos(wave), 1 + 0.1 * np.sin(wave + 1)]
    np.savetxt("smooth.txt", np.column_stack(columns), header="x density velocity temperature")
    return solve(None, initial_file="smooth.txt", mesh_cells=cells, time_final=0.2, **UNIT_GAS,
                 **PERIODIC, **options).last


@pytest.mark.parametrize("options", [
    dict(model="fluid"), dict(model="kinetic", gas_viscosity=1e-2),
    dict(model="kinetic", gas_viscosity=1e-7), dict(model="hybrid", gas_viscosity=1e-2),
    dict(model="kinetic", gas_viscosity=1e-3, collision="es_bgk"),
    dict(model="fluid", fluid="navier_stokes", gas_viscosity=1e-3),
    *(dict(fluid=fluid, gas_viscosity=1e-3, criterion="prescribed", criterion_zones=(0.4, 0.6),
           criterion_buffer=0.2) for fluid in ("euler", "navier_stokes"))])
def test_second_order_in_space_and_time(options):
    coarse, middle, fine = (smooth_flow(cells, **options) for cells in (160, 320, 640))
    assert math.log2(error(coarse, middle) / error(middle, fine)) > 1.9


@pytest.mark.parametrize("speed, most_cells", [(0, 0), (100, 8)])
def test_contacts_stay_sharp(speed, most_cells):
    density = solve("sod1", model="fluid", initial_density=(2e-5, 1e-5),
                    initial_temperature=(200, 400), initial_velocity=speed).last["density"]
    assert np.count_nonzero((density > 1.02e-5) & (density < 1.98e-5)) <= most_cells


def test_the_time_step_does_not_depend_on_the_collision_time():
    assert len({solve("sod1", model="kinetic", gas_viscosity=mu).summary["steps"]
                for mu in (2e-5, 2e-9, 2e-13)}) == 1


@pytest.mark.parametrize("name", ["shock1", "blast1"])
def test_hybrid_is_kinetic_where_h_is_one_and_fluid_where_it_is_zero(name):
    for model, zones in ("kinetic", (-99, 99)), ("fluid", (98, 99)):
        hybrid = solve(name, criterion="prescribed", criterion_zones=zones, mesh_cells=100,
                       fluid="euler" if model == "fluid" else "navier_stokes").last
        assert error(hybrid, solve(name, model=model, mesh_cells=100).last) < 1e-14


@pytest.mark.parametrize("scheme", ["high_order", "split", "unsplit"])
@pytest.mark.parametrize("model", ["hybrid", "kinetic", "fluid"])
def test_mass_and_energy_hold_between_specular_walls(scheme, model):
    result = solve("blast1", scheme=scheme, model=model, mesh_cells=150)
    first = read_snapshot(snapshots("out")[0])
    for total in (lambda f: f["density"].sum(),
                  lambda f: (1.5 * f["pressure"] + 0.5 * f["density"] * f["velocity"]**2).sum()):
        assert abs(total(result.last) / total(first) - 1) < 1e-12
    assert max(abs(result.summary["drift"][name]) for name in ("mass", "energy")) < 1e-12


def test_the_criterion_depends_on_neither_observer_nor_mesh():
    still = solve("sod2", mesh_cells=1200)
    moving = solve("sod2", mesh_cells=1200, initial_velocity=300, mesh_range=(-12.8, 27.2))
    assert abs(moving.share - still.share) < 0.05
    assert error(moving.last, reference("sod2")) < 2.5e-4  # the mesh is shifted by 300 m/s × t
    assert abs(solve("sod2", mesh_cells=9600).share - still.share) < 0.05


@pytest.mark.parametrize("jump", [
    dict(initial_density=(1e-5, 2e-5), initial_temperature=(400, 200)),
    dict(initial_density=1e-5, initial_temperature=300, initial_velocity=(1, -1)),
    dict(initial_density=1e-5, initial_temperature=300, initial_tangential_velocity=(1, -1))])
def test_the_criterion_sees_heat_flux_stress_and_shear_each_alone(jump):
    h = solve("sod1", time_max_steps=0, **jump).last["h"]
    assert h[150] > 0.5 and h[0] == 0


@pytest.mark.parametrize("name", ["sod1", "sod2", "shock1"])
@pytest.mark.parametrize("fluid, highs", [("euler", (1e-2, 1e-3, 1e-4, 1e-5)),
                                          ("navier_stokes", (1, 1e-2, 1e-4))])
def test_the_thresholds_are_an_accuracy_knob(name, fluid, highs):
    kinetic = solve(name, model="kinetic", mesh_cells=1200).last
    floor = error(kinetic, reference(name))
    distances = [error(solve(name, fluid=fluid, mesh_cells=1200,
                             criterion_thresholds=(high / 10, high)).last, kinetic)
                 for high in highs]
    assert distances[0] > floor > distances[-1]
    for larger, smaller in zip(distances, distances[1:]):
        assert smaller < max(larger / 3, floor)


EXTREMES = {
    "Mach 25, thin": dict(initial_density=1e-4, initial_velocity=-5800, initial_temperature=273,
                          left_boundary="specular", right_boundary="inflow", time_final=2e-4),
    "Mach 25, dense": dict(initial_density=1, initial_velocity=-5800, initial_temperature=273,
                           left_boundary="specular", right_boundary="inflow", time_final=2e-4),
    "1e5 by heat": dict(initial_density=1e-2, initial_temperature=(1e5, 1), time_final=3e-5),
    "1e5 by density": dict(initial_density=(1, 1e-5), initial_temperature=300, time_final=3e-4),
    "torn apart, dense": dict(initial_density=1, initial_velocity=(-2000, 2000),
                              initial_temperature=300, time_final=1.5e-4),
    "torn apart, thin": dict(initial_density=1e-4, initial_velocity=(-2000, 2000),
                             initial_temperature=300, time_final=1.5e-4),
    "into vacuum": dict(initial_density=(1e-2, 1e-14), initial_temperature=300, time_final=3e-4)}


@pytest.mark.parametrize("name", EXTREMES)
@pytest.mark.parametrize("options", [
    dict(model="fluid"), dict(model="fluid", fluid="navier_stokes"), dict(model="kinetic"),
    dict(collision="shakhov"), dict(collision="es_bgk"), dict(fluid="euler")])
def test_density_and_temperature_stay_positive(name, options):
    """mmpar itself checks every cell in every step, and would fail."""
    last = solve(None, mesh_range=(0, 1), mesh_cells=100, initial_breaks=0.5, **options,
                 **EXTREMES[name]).last
    assert last["density"].min() > 0 and last["temperature"].min() > 0
    if name.startswith("Mach"):
        compression = np.median(last["density"][5:25]) / last["density"][-1]
        assert compression == pytest.approx(3.98, rel=0.02)


@pytest.mark.parametrize("tube", [
    dict(gas="nitrogen", initial_density=(9.6e-6, 4.6e-6), initial_temperature=(215, 124),
         initial_velocity=(-10, -270), time_final=5e-4),
    dict(gas="hydrogen", initial_density=(2.8e-7, 6.8e-7), initial_temperature=265,
         initial_velocity=(-76, 89), time_final=7e-5)])
def test_the_grid_is_fine_enough_a_few_collision_times_after_a_jump(tube):
    options = dict(mesh_range=(0, 1), mesh_cells=400, initial_breaks=0.5, collision="es_bgk",
                   **PERIODIC, **tube)
    chosen = solve(None, **options)
    finer = solve(None, velocity_nodes=4 * chosen.summary["velocity_nodes"], **options)
    assert error(chosen.last, finer.last) < 2.5e-4


def test_an_outgrown_grid_is_reported_with_options_that_mend_it():
    narrow = command("shock2", velocity_range=(-1900, 1900), velocity_nodes=24, mesh_cells=100)
    done = execute(narrow)
    assert done.returncode == 0 and "too hot or fast for the velocity grid" in done.stderr
    assert "24 uniform nodes from -1900 to 1900 m/s" in done.stdout
    remedy = re.search(r"-velocity_range \S+ -velocity_nodes \d+", done.stdout).group()
    mended = solve("shock2", *remedy.split(), mesh_cells=100)
    assert mended.summary["warnings"] == []
    assert error(mended.last, reference("shock2")) < 1e-3


def test_thresholds_that_hide_the_walls_flow_are_reported():
    result = solve("fourier", initial_density=0.1255661, criterion_thresholds=(1e-4, 1e-3),
                   fluid="euler", time_max_steps=10)
    assert "thresholds may hide" in " ".join(result.summary["warnings"])


def test_plates_report_their_loads_and_pass_no_mass():
    result = solve("couette", left_accommodation=0.7, right_temperature=400,
                   right_wall_velocity=300, collision="shakhov", mesh_cells=40)
    summary, walls = result.summary, result.summary["walls"]
    assert summary["steady"] and summary["residual"] <= 1e-7 and summary["warnings"] == []
    assert abs(summary["drift"]["mass"]) < 1e-13
    for name in "pressure", "shear_stress":
        assert walls["left"][name] == pytest.approx(walls["right"][name], rel=1e-6)
    # The walls take up the work that friction does between them.
    assert walls["right"]["heat_flux"] - walls["left"]["heat_flux"] == pytest.approx(
        -301 * walls["left"]["shear_stress"], rel=1e-5)
    history = np.genfromtxt("out/walls.csv", delimiter=",", names=True)
    assert len(history) > 20 and np.all(np.diff(history["time"]) > 0)
    assert history["right_heat_flux"][-1] == walls["right"]["heat_flux"]


def test_a_standing_shock_stays_in_place_and_reports_its_thickness():
    result = solve("shock_mach8")
    summary, last = result.summary, result.last
    assert abs(summary["shock_position"]) < 0.05 * summary["shock_thickness"]
    slope = np.max(np.diff(last["density"]) / np.diff(last["x"]))
    assert summary["shock_thickness"] == pytest.approx(1e-4 * (4 * 64 / 67 - 1) / slope)
