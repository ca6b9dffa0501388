"""Ends that oscillate, follow a table or open to a vacuum, against exact solutions."""
import math
import re

import numpy as np
import pytest

import exact
from harness import probe_rows

pytest_plugins = ["harness"]

THETA = 208.24 * 273
OMEGA = 2e6 * math.pi


@pytest.mark.parametrize("amplitude, method", [
    (1e-6 * math.sqrt(THETA), {}), (1, dict(model="fluid", fluid="navier_stokes"))])
def test_a_plate_in_dense_gas_has_stokes_layer(batch, amplitude, method):
    result = batch.solve("oscillating_plate", left_wall_velocity_amplitude=amplitude, **method,
                         time_final=1.25e-6)
    assert result.summary["warnings"] == [] and result.share < 0.5
    diffusivity = 2.117e-5 / 1.78
    slip = 1.016191 * diffusivity * math.sqrt(2 / THETA)
    for x in 1e-6, 2e-6:
        rows = probe_rows("out", x)
        assert list(rows["step"]) == list(range(len(rows)))
        late = rows[rows["time"] > 5e-7][::20]
        expected = exact.stokes_layer(x, late["time"], OMEGA, diffusivity, slip)
        assert late["tangential_velocity"] / amplitude == pytest.approx(expected, abs=0.01)


def test_a_plate_without_collisions_has_the_exact_solution(batch):
    result = batch.solve("oscillating_plate_thin")
    speed, last = math.sqrt(THETA), result.last
    w, shear = exact.free_oscillating_plate(last["x"] / speed, 2.25e-6, OMEGA)
    assert last["tangential_velocity"] == pytest.approx(w, abs=2e-3)
    assert last["shear_stress"] / (1e-6 * speed) == pytest.approx(shear, abs=2e-3)
    assert result.summary["walls"]["left"]["shear_stress"] == pytest.approx(9.51e-5, rel=1e-3)
    assert result.summary["warnings"] == []


def test_grids_that_spoil_an_oscillation_are_reported_with_their_remedy(batch):
    for name, option, coarse in (("oscillating_plate", "mesh_cells", 10),
                                 ("oscillating_plate_thin", "velocity_nodes", 40)):
        warnings = batch.solve(name, **{option: coarse}, time_max_steps=1).summary["warnings"]
        [warning] = [text for text in warnings if "oscillation" in text]
        remedy = re.search(rf"-{option} (\d+)", warning).group(1)
        mended = batch.solve(name, **{option: remedy}, time_max_steps=1).summary["warnings"]
        assert "oscillation" not in " ".join(mended)


def test_a_wall_follows_its_table(batch):
    assert batch.solve("heated_wall").summary["warnings"] == []
    rows = np.genfromtxt("out/walls.csv", delimiter=",", names=True)
    middle = rows["time"] - 0.5 * rows["time"][0] / rows["step"][0]  # of the step
    warmer = np.interp(middle, [0, 1e-7], [0, 2]) * (middle < 3e-7)
    expected = 1e-6 * THETA * math.sqrt(2 * THETA / math.pi) * warmer / 273
    assert rows["left_heat_flux"] == pytest.approx(expected, abs=2e-5) and len(set(warmer)) > 2


@pytest.mark.parametrize("model", ["fluid", "hybrid", "kinetic"])
def test_a_supersonic_stream_carries_the_inflows_oscillation(batch, model):
    """Density and temperature swing against each other, so the pressure stays."""
    last = batch.solve(None, gas="dimensionless", gas_viscosity=1e-6, model=model, mesh_cells=200,
                       mesh_range=(0, 1), initial_density=1, initial_temperature=1, time_final=0.3,
                       initial_velocity=5, left_boundary="inflow", left_frequency=5, left_phase=30,
                       left_density_amplitude=1e-4, left_temperature_amplitude=-1e-4).last
    expected = np.sin(10 * math.pi * (0.3 - last["x"] / 5) + math.pi / 6)
    assert (last["density"] - 1) / 1e-4 == pytest.approx(expected, abs=5e-3)


def test_sound_from_a_reservoir_is_damped_as_kirchhoff_has_it(batch):
    assert batch.solve("sound_source").summary["warnings"] == []
    omega, sound = 10 * math.pi, math.sqrt(5 / 3)

    def phasor(x):
        rows = probe_rows("out", x)
        rows = rows[rows["time"] > 1.2]
        basis = np.column_stack([np.cos(omega * rows["time"]), -np.sin(omega * rows["time"])])
        return complex(*np.linalg.lstsq(basis, rows["velocity"], rcond=None)[0])

    damping = omega**2 * 1e-3 / (2 * sound**3) * (4 / 3 + 1)
    ratio = phasor(0.8) / phasor(0.2) * np.exp(0.6j * omega / sound)
    assert abs(ratio) == pytest.approx(math.exp(-0.6 * damping), rel=0.01)
    assert abs(np.angle(ratio)) < 2e-3 * 0.6 * omega / sound


def test_a_table_that_begins_late_stirs_gas_that_was_quiet(batch):
    """A reservoir whose gas moves and is compressed as in a sound wave sends just that wave."""
    sound = math.sqrt(5 / 3)
    times, pulse = (0.1, 0.3, 0.5), np.array([0, 1e-6, 0])
    last = batch.solve(None, gas="dimensionless", gas_viscosity=1e-6, mesh_range=(0, 1),
                       mesh_cells=100, initial_density=1, initial_temperature=1, time_final=0.7,
                       left_boundary="inflow", left_times=times, left_density=1 + pulse,
                       left_velocity=sound * pulse, left_temperature=1 + 2 / 3 * pulse).last
    expected = np.interp(0.7 - last["x"] / sound, times, pulse)
    assert abs(last["density"] - 1 - expected).mean() < 3e-3 * pulse.max()


def test_a_pulse_shorter_than_a_step_gives_all_its_momentum(batch):
    last = batch.solve(None, gas="dimensionless", gas_viscosity=1e9, mesh_range=(0, 1),
                       mesh_cells=16, initial_density=1, initial_temperature=1, time_final=0.05,
                       left_boundary="diffuse", left_times=(0.0101, 0.0102, 0.0103),
                       left_wall_velocity=(0, 0.01, 0)).last
    momentum = (last["density"] * last["tangential_velocity"]).mean()
    assert momentum == pytest.approx(1e-6 / math.sqrt(2 * math.pi), rel=1e-3)


def test_a_march_is_not_steady_before_its_table_ends(batch):
    summary = batch.solve("couette", mesh_cells=16, steady_tolerance=1e-4,
                          right_times=(2e-4, 2.1e-4), right_wall_velocity=(1, 3)).summary
    settled = batch.solve("couette", mesh_cells=16, steady_tolerance=1e-4, right_wall_velocity=3)
    assert summary["steady"] and summary["walls"]["left"]["shear_stress"] == pytest.approx(
        settled.summary["walls"]["left"]["shear_stress"], rel=1e-3)


def test_dense_gas_expands_into_vacuum_in_a_fan(batch):
    result = batch.solve("vacuum_expansion")
    density, _ = exact.fan_into_vacuum(result.last["x"] / 2e-4 / math.sqrt(THETA), 5 / 3)
    assert abs(result.last["density"] / 0.01 - density).mean() < 1e-3
    assert result.summary["warnings"] == []


def test_thin_gas_expands_into_vacuum_in_free_flight(batch):
    result = batch.solve("vacuum_expansion", initial_density=1e-12, mesh_cells=100, time_final=6e-5)
    density, velocity, theta = exact.free_flight(
        [exact.State(1e-12, 0, THETA), exact.State(0, 0, THETA)], [0], result.last["x"], 6e-5)
    assert abs(result.last["density"] / density - 1).mean() < 3e-4
    assert abs(result.last["temperature"] * 208.24 / theta - 1).mean() < 3e-4
    assert abs(result.last["velocity"] - velocity).mean() < 3e-4 * math.sqrt(THETA)
