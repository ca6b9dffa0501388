"""Viscous fluid cells against exact solutions of the Navier-Stokes equations."""
import math
from pathlib import Path

import numpy as np
import pytest

from harness import snapshots
from runs import error, read_snapshot, reference

pytest_plugins = ["harness"]

UNIT = dict(gas_constant=1, gas_reference_temperature=1, mesh_range=(0, 1))
FLUID = dict(model="fluid", fluid="navier_stokes", **UNIT)
PERIODIC = dict(left_boundary="periodic", right_boundary="periodic")
PLATES = dict(left_boundary="diffuse", right_boundary="diffuse", initial_density=1,
              initial_temperature=1)


def table(**columns):
    np.savetxt("start.txt", np.column_stack(list(columns.values())), header=" ".join(columns))
    return Path("start.txt").resolve()


def becker(mach, dof, viscosity):
    """x, density, velocity and theta in a standing shock whose gas has a constant viscosity and
    equal diffusivities of momentum and enthalpy. Becker, Z. Phys. 8 (1922) 321."""
    gamma = 1 + 2 / dof
    fast = mach * math.sqrt(gamma)
    slow = fast * (gamma - 1 + 2 / mach**2) / (gamma + 1)
    place = np.linspace(-30, 30, 20001)
    drop, rest = (fast - slow) / (1 + np.exp(-place)), (fast - slow) / (1 + np.exp(place))
    length = 2 * gamma / (gamma + 1) * (2 - 2 / dof) * viscosity / fast
    x = length * (fast * np.log(drop) - slow * np.log(rest)) / (fast - slow)
    velocity = fast - drop
    theta = 1 + (gamma - 1) / (2 * gamma) * (fast**2 - velocity**2)
    return x - x[10000], fast / velocity, velocity, theta


@pytest.mark.parametrize("mach, dof, drift", [(2, 3, 0), (2, 5, 0), (3, 3, -2), (8, 3, 1)])
def test_beckers_shock_keeps_its_shape(batch, mach, dof, drift):
    viscosity = 0.01 * mach
    x, density, velocity, theta = becker(mach, dof, viscosity)
    start, time = 0.55 - 0.05 * drift, 0.1
    last = batch.solve(None, **FLUID, collision="shakhov", gas_prandtl=1 / (2 - 2 / dof),
                       gas_internal_dof=dof - 3, gas_viscosity=viscosity, gas_viscosity_exponent=0,
                       mesh_cells=500, time_final=time, initial_file=table(
                           x=np.r_[-1, x + start, 2], **{
                               name: np.r_[field[0], field, field[-1]] for name, field in dict(
                                   density=density, velocity=velocity + drift,
                                   temperature=theta).items()})).last
    at = last["x"] - start - drift * time
    stress = -(2 - 2 / dof) * viscosity * np.gradient(velocity, x)
    for name, exact in dict(density=density, temperature=theta, stress=stress,
                            heat_flux=-velocity * stress).items():
        allowed = 0.004 if name in ("density", "temperature") else 0.02
        assert abs(last[name] - np.interp(at, x, exact)).max() < allowed * np.ptp(exact), name


@pytest.mark.parametrize("model", ["fluid", "hybrid"])
def test_rayleighs_plate(batch, model):
    """With slip, the layer is that of a plate which lies a slip length further back."""
    viscosity, time, speed = 1e-3, 20, 1e-3
    result = batch.solve(None, **dict(FLUID, model=model), initial_density=1, initial_temperature=1,
                         gas_viscosity=viscosity, left_boundary="diffuse", left_wall_velocity=speed,
                         right_boundary="specular", mesh_cells=100, time_final=time)
    depth = 2 * math.sqrt(viscosity * time)
    scaled = (result.last["x"] + 1.016191 * math.sqrt(2) * viscosity) / depth
    shear = 2 * viscosity * speed / (math.sqrt(math.pi) * depth)
    assert result.last["tangential_velocity"] == pytest.approx(
        speed * np.vectorize(math.erfc)(scaled), abs=2e-3 * speed)
    beyond_knudsen_layer = result.last["shear_stress"][1:]
    assert beyond_knudsen_layer == pytest.approx(shear * np.exp(-scaled[1:]**2), abs=0.01 * shear)
    assert result.summary["walls"]["left"]["shear_stress"] == pytest.approx(shear, rel=3e-3)
    assert result.share < 0.2 and result.summary["warnings"] == []


@pytest.mark.parametrize("collision, dof, prandtl", [
    ("bgk", 3, 1), ("shakhov", 3, 2 / 3), ("es_bgk", 5, 14 / 19), ("bgk", 9, 1)])
@pytest.mark.parametrize("viscosity, cells", [(2e-4, 64), (2e-3, 64), (2e-3, 1000)])
def test_sound_decays_at_the_collision_models_rate(batch, collision, dof, prandtl, viscosity,
                                                   cells):
    """The rate is k² (2 - 2 / D + (γ - 1) / Pr) ν / 2, bulk viscosity included."""
    x = (np.arange(cells) + 0.5) / cells
    gamma, wave = 1 + 2 / dof, 1e-5 * np.sin(2 * np.pi * x)
    last = batch.solve(None, **FLUID, **PERIODIC, collision=collision, gas_internal_dof=dof - 3,
                       gas_viscosity=viscosity, mesh_cells=cells, time_final=2, initial_file=table(
                           x=x, density=1 + wave, velocity=math.sqrt(gamma) * wave,
                           temperature=1 + (gamma - 1) * wave)).last
    rightward = 0.5 * (last["velocity"] / math.sqrt(gamma) + last["pressure"] / gamma)
    rate = -math.log(abs(np.fft.rfft(rightward)[1] / np.fft.rfft(wave)[1])) / 2
    assert rate == pytest.approx(
        2 * math.pi**2 * (2 - 2 / dof + (gamma - 1) / prandtl) * viscosity, rel=0.01)


@pytest.mark.parametrize("collision, prandtl, jump", [("bgk", 1, 1.302716),
                                                      ("shakhov", 2 / 3, 1.954073)])
def test_diffuse_walls_have_slip_and_jump(batch, collision, prandtl, jump):
    """The coefficients are those of Siewert and Sharipov, Phys. Fluids 14 (2002) 4123."""
    viscosity = 0.05
    path = math.sqrt(2) * viscosity
    summary = batch.solve(None, **FLUID, **PLATES, collision=collision, gas_viscosity=viscosity,
                          right_wall_velocity=1e-5, right_temperature=1.0001, mesh_cells=20,
                          steady_tolerance=1e-6).summary
    wall = summary["walls"]["left"]
    assert summary["steady"] and summary["warnings"] == []
    assert wall["shear_stress"] == pytest.approx(-1e-5 * viscosity / (1 + 2 * 1.017 * path),
                                                 rel=1e-3)
    assert wall["heat_flux"] == pytest.approx(
        -1e-4 * 2.5 / prandtl * viscosity / (1 + 2 * jump * path), rel=1e-3)


def test_partly_accommodating_walls_are_those_of_the_kinetic_model(batch):
    options = dict(**UNIT, **PLATES, gas_viscosity=0.02, collision="shakhov", mesh_cells=40,
                   left_accommodation=0.3, right_accommodation=0.7, right_wall_velocity=0.1,
                   right_temperature=1.1, steady_tolerance=1e-5)
    kinetic = batch.solve(None, model="kinetic", **options).summary["walls"]["left"]
    fluid = batch.solve(None, model="fluid", fluid="navier_stokes", **options).summary["walls"]
    for name in "shear_stress", "heat_flux", "pressure":
        assert fluid["left"][name] == pytest.approx(kinetic[name], rel=5e-3)


@pytest.mark.parametrize("model", ["fluid", "hybrid"])
def test_narrow_cells_are_stable_with_a_step_that_falls_as_their_width(batch, model):
    """A mean free path is 4 and 16 cells long. The stress has built up by the first snapshot."""
    x = np.linspace(0, 1, 16001)
    start = table(x=x, density=1 + 0 * x, velocity=0 * x, temperature=1 + 0 * x,
                  tangential_velocity=1e-3 * np.cos(2 * np.pi * x))
    steps = []
    for cells in 2000, 8000:
        result = batch.solve(None, **dict(FLUID, model=model), **PERIODIC, gas_viscosity=2e-3,
                             initial_file=start, mesh_cells=cells, time_final=0.015,
                             output_times=0.01)
        early, late = (read_snapshot(path)["tangential_velocity"].max()
                       for path in snapshots("out")[1:])
        assert math.log(early / late) / 0.005 == pytest.approx(4 * math.pi**2 * 2e-3, rel=0.01)
        assert result.share == 0
        steps.append(result.summary["steps"])
    assert steps[1] < 4.1 * steps[0]


def test_the_fluid_model_is_close_to_the_kinetic_solution_in_dense_gas(batch):
    last = batch.solve("sod1", model="fluid", fluid="navier_stokes", mesh_cells=1200).last
    assert error(last, reference("sod1")) < 5e-4


@pytest.mark.parametrize("options, message", [
    (dict(scheme="split", fluid="navier_stokes"), "-fluid navier_stokes: needs -scheme high_order"),
    (dict(fluid="euler", criterion="departure"), "needs -fluid navier_stokes"),
    (dict(model="kinetic", fluid="euler"), "-model hybrid or fluid")])
def test_pairs_that_cannot_work_are_refused(batch, options, message):
    code, text = batch.attempt("sod1", **options)
    assert code == 2 and message in text


@pytest.mark.parametrize("options, fluid", [
    ({}, "navier_stokes"), (dict(criterion="knudsen"), "navier_stokes"),
    (dict(model="fluid"), "euler"), (dict(scheme="split"), "euler")])
def test_which_fluid_is_the_default(batch, options, fluid):
    summary = batch.solve("sod1", time_max_steps=0, **options).summary
    assert f"-fluid {fluid}\n" in summary["options"]


def test_slip_beyond_first_order_is_reported(batch):
    summary = batch.solve(None, **FLUID, **PLATES, gas_viscosity=0.01, mesh_cells=20, time_final=1,
                          right_wall_velocity=3, right_accommodation=0.01).summary
    assert "right wall differs from it too much" in " ".join(summary["warnings"])
