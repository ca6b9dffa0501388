"""The default hybrid model on flows whose diffusion an inviscid fluid would freeze."""
import math
from pathlib import Path

import numpy as np
import pytest

pytest_plugins = ["harness"]

UNIT = dict(gas_constant=1, gas_reference_temperature=1, gas_viscosity_exponent=0.5,
            mesh_range=(0, 1))
STILL = dict(initial_density=1, initial_temperature=1)
PERIODIC = dict(left_boundary="periodic", right_boundary="periodic")
FIELDS = ("density", "velocity", "temperature", "tangential_velocity")
WAVES = {"sound": (1, math.sqrt(5 / 3), 2 / 3, 0), "shear": (0, 0, 0, 1), "heat": (-1, 0, 1, 0)}


def table(**columns):
    np.savetxt("start.txt", np.column_stack(list(columns.values())), header=" ".join(columns))
    return Path("start.txt").resolve()


@pytest.mark.parametrize("wave", WAVES)
@pytest.mark.parametrize("amplitude", [1e-6, 1e-3, 0.1])
@pytest.mark.parametrize("viscosity, time", [(3e-4, 5), (2e-3, 5), (5e-3, 3), (0.03, 1), (10, 0.4)])
def test_waves_end_as_in_the_kinetic_model(batch, wave, amplitude, viscosity, time):
    forms_shock = wave == "sound" and amplitude > 100 * viscosity
    cells = 256 if forms_shock else 64  # the kinetic model itself needs these
    x = (np.arange(cells) + 0.5) / cells
    shape = amplitude * np.sin(2 * np.pi * x)
    start = table(x=x, **{name: rest + share * shape
                          for name, rest, share in zip(FIELDS, (1, 0, 1, 0), WAVES[wave])})
    options = dict(**UNIT, **PERIODIC, gas_viscosity=viscosity, collision="shakhov",
                   mesh_cells=cells, initial_file=start, time_final=time)
    kinetic = batch.solve(None, model="kinetic", **options).last
    hybrid = batch.solve(None, **options)
    for name in FIELDS:
        assert abs(hybrid.last.get(name, 0) - kinetic.get(name, 0 * x)).max() < 0.01 * amplitude
    if viscosity < 1e-3 and amplitude < 0.1:
        assert hybrid.share == 0


@pytest.mark.parametrize("viscosity", [1e-6, 1e-2, 100])
@pytest.mark.parametrize("ends", ["periodic", "outflow", "inflow", "specular"])
def test_round_off_opens_no_zone(batch, viscosity, ends):
    noise = 1 + 2e-16 * np.random.default_rng(1).integers(-2, 3, (2, 50))
    start = table(x=(np.arange(50) + 0.5) / 50, density=0.7 * noise[0], velocity=0 * noise[0],
                  temperature=1.3 * noise[1])
    result = batch.solve(None, **UNIT, gas_viscosity=viscosity, initial_file=start, mesh_cells=50,
                         left_boundary=ends, right_boundary=ends, time_final=1)
    assert result.share == 0 and np.ptp(result.last["density"]) < 1e-14


def test_a_weak_shear_layer_follows_the_heat_equation(batch):
    last = batch.solve(None, **UNIT, **STILL, **PERIODIC, gas_viscosity=1e-3, mesh_cells=64,
                       initial_breaks=0.5, initial_tangential_velocity=(0.01, -0.01),
                       time_final=75).last
    peak = 0.04 / math.pi * math.exp(-4 * math.pi**2 * 1e-3 * 75)
    assert last["tangential_velocity"].max() == pytest.approx(peak, rel=5e-3)


def test_a_warm_spot_cools_by_conduction(batch):
    """At a constant pressure, a Gaussian spreads with the diffusivity mu / (rho Pr)."""
    x = (np.arange(100) + 0.5) / 100

    def spot(variance):
        return 1e-4 * 0.05 / math.sqrt(variance) * np.exp(-(x - 0.5)**2 / (2 * variance))

    warm = 1 + spot(0.05**2)
    start = table(x=x, density=1 / warm, velocity=0 * x, temperature=warm)
    result = batch.solve(None, **UNIT, gas_viscosity=2e-5, collision="shakhov", mesh_cells=100,
                         initial_file=start, left_boundary="specular", right_boundary="specular",
                         time_final=50)
    assert result.last["temperature"] - 1 == pytest.approx(spot(0.05**2 + 2 * 3e-5 * 50), abs=3e-7)
    assert result.share == 0


def test_reservoirs_that_hardly_differ_drive_the_kinetic_models_flux(batch):
    options = dict(**UNIT, **STILL, gas_viscosity=0.0707, mesh_cells=100, left_boundary="inflow",
                   right_boundary="inflow", left_density=1.0001, time_final=20)
    hybrid, kinetic = (batch.solve(None, model=model, **options).last["velocity"]
                       for model in ("hybrid", "kinetic"))
    assert hybrid == pytest.approx(kinetic, rel=2e-3)


@pytest.mark.parametrize("end", [
    dict(left_times=(0, 1000), left_temperature=(1, 2)),
    dict(left_temperature=2, left_accommodation=1e-3),
    dict(left_temperature=1.5, left_accommodation=0.02),
    dict(left_wall_velocity_amplitude=1, left_frequency=1e-4),
    dict(left_boundary="evaporating", left_density=2, left_accommodation=1e-4)])
@pytest.mark.parametrize("viscosity", [1, 0.03])
def test_ends_that_deliver_far_less_than_their_values(batch, end, viscosity):
    options = dict(**UNIT, **STILL, gas_viscosity=viscosity, mesh_cells=100, time_final=0.4,
                   **{"left_boundary": "diffuse", **end})
    hybrid, kinetic = (batch.solve(None, model=model, **options).last
                       for model in ("hybrid", "kinetic"))
    size = max(np.ptp(kinetic[name]) for name in FIELDS if name in kinetic)
    for name in set(FIELDS) & set(kinetic):
        assert abs(hybrid[name] - kinetic[name]).max() < 0.01 * size


def test_gas_gives_the_heat_of_a_short_pulse_back_to_the_wall(batch):
    options = dict(**UNIT, **STILL, gas_viscosity=1, mesh_cells=100, time_final=0.4,
                   left_boundary="diffuse", left_times=(0, 0.01, 0.01, 0.0101, 0.0101),
                   left_temperature=(1, 1, 2, 2, 1))
    hybrid, kinetic = (batch.solve(None, model=model, **options).summary["walls"]["left"]
                       for model in ("hybrid", "kinetic"))
    assert kinetic["heat_flux"] < 0
    assert hybrid["heat_flux"] == pytest.approx(kinetic["heat_flux"], rel=0.02)
