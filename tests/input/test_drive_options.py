"""Drives that make no sense, or do not go together, are refused by name."""
from pathlib import Path

import pytest

pytest_plugins = ["harness"]

GAP = dict(gas="dimensionless", mesh_range=(0, 1), mesh_cells=8, initial_density=1, time_final=1,
           initial_temperature=1, left_boundary="diffuse", right_boundary="diffuse")
SWINGS = dict(left_frequency=1, left_temperature_amplitude=0.1)
VISCOUS = dict(model="fluid", fluid="navier_stokes")
TABLE = dict(left_times=(0, 1), left_temperature=(1, 2))


@pytest.mark.parametrize("options, message", [
    (dict(left_temperature=(1, 5)), "has 2 values, but -left_times has 0"),
    (dict(left_times=(0, 1)), "with a value for each"),
    (dict(TABLE, left_times=(1, 0)), "must rise, but time number 2 is 0"),
    (dict(left_times=(1, 1, 1), left_temperature=(1, 2, 3)), "time number 3"),
    (dict(left_wall_velocity_amplitude=1), "needs -left_frequency"),
    (dict(right_frequency=1), "needs something to oscillate"),
    (dict(SWINGS, left_temperature_amplitude=-1), "must be less than -left_temperature"),
    (dict(SWINGS, left_boundary="inflow", left_density_amplitude=1), "less than -left_density"),
    (dict(SWINGS, left_velocity_amplitude=1), "applies only with -left_boundary inflow"),
    (dict(SWINGS, steady_tolerance=1e-3), "-left_frequency is never steady"),
    (dict(steady=True, model="fluid", tangential_pressure_gradient=1),
     "does not apply with -steady"),
    (dict(SWINGS, steady=True), "changes the end in time, which -steady cannot"),
    (dict(TABLE, scheme="split"), "-left_times 0,1: needs -scheme high_order"),
    (dict(TABLE, model="fluid"), "0,1: needs -model hybrid or kinetic, or -fluid navier_stokes"),
    (dict(VISCOUS, left_boundary="evaporating"), "evaporating: needs -model hybrid or kinetic"),
    (dict(VISCOUS, right_boundary="vacuum"), "vacuum: needs -model hybrid or kinetic"),
    (dict(VISCOUS, tangential_temperature_gradient=1), "temperature_gradient 1: needs -model hyb"),
    (dict(left_boundary="vacuum", model="fluid"), "vacuum: needs -model hybrid or kinetic"),
    (dict(left_boundary="evaporating", scheme="unsplit"), "evaporating: needs -scheme high_order"),
    (dict(left_boundary="vacuum", steady_tolerance=1e-3), "nothing replaces the gas"),
    (dict(tangential_acceleration=1, scheme="split"), "acceleration 1: needs -scheme high_order"),
    (dict(tangential_pressure_gradient=1, model="fluid"), "gradient 1: needs -model hybrid"),
    (dict(tangential_acceleration=1, right_boundary="outflow"), "beyond -right_boundary outflow"),
    (dict(tangential_acceleration=1, left_boundary="specular", right_accommodation=0,
          steady_tolerance=1e-3), "no end holds the gas back"),
    (dict(output_probes=(0.5, 2)), "2 lies outside -mesh_range 0,1"),
    (dict(output_probes=[0.5] * 101), "at most 100 points")])
def test_refusal(batch, options, message):
    code, answer = batch.attempt(None, **{**GAP, **options})
    assert code == 2 and message in answer and not list(Path().iterdir())
