"""Waves leave through an outflow as they would travel on in a longer domain."""
from pathlib import Path

import numpy as np
import pytest

from harness import assert_same_bits, solve

UNIT = dict(gas="dimensionless", gas_viscosity_exponent=0.5, initial_density=1,
            initial_temperature=1)
SOD = dict(initial_density=(1, 0.125), initial_temperature=(1, 0.8), gas_internal_dof=2)


def test_a_contact_leaves_the_gas_behind_it_as_it_was():
    last = solve(None, mesh_range=(0, 1), mesh_cells=100, initial_breaks=0.5, time_final=0.03,
                 initial_density=(1e-3, 5e-4), initial_temperature=(300, 600),
                 initial_velocity=50).last
    for name, value in ("pressure", 62.472), ("velocity", 50), ("temperature", 300):
        assert last[name] == pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize("model", ["hybrid", "kinetic", "fluid"])
def test_sods_shock_leaves_sods_pressure(model):
    last = solve(None, **{**UNIT, **SOD}, gas_viscosity=1e-6, mesh_range=(0, 1), mesh_cells=200,
                 initial_breaks=0.5, time_final=0.4, model=model).last
    assert last["pressure"][-40:] == pytest.approx(0.30313, rel=2e-3)


@pytest.mark.parametrize("knudsen, model", [(1e-6, "fluid"), (1e-4, "hybrid"), (0.03, "hybrid")])
@pytest.mark.parametrize("flow", [
    dict(SOD, initial_breaks=0.5),
    dict(initial_breaks=(0.4, 0.6), initial_temperature=(1, 20, 1), initial_velocity=-0.5),
    dict(initial_breaks=(0.3, 0.7), initial_density=(1, 1.001, 1), collision="shakhov"),
    dict(initial_breaks=0.5, initial_velocity=(-1, 2), initial_tangential_velocity=(0, 1))])
def test_what_remains_is_what_a_long_domain_has(flow, knudsen, model):
    options = {**UNIT, **flow, "gas_viscosity": knudsen, "model": model, "time_final": 0.8}
    short = solve(None, mesh_range=(0, 1), mesh_cells=50, **options)
    long = solve(None, mesh_range=(-2, 3), mesh_cells=250, **options,
                 velocity_nodes=short.summary["velocity_nodes"]).last
    for name in "density", "velocity", "temperature":
        assert abs(short.last[name] - long[name][100:150]).mean() < 3e-3 * np.ptp(long[name])
    assert short.summary["warnings"] == []


def test_a_layer_wider_than_the_mesh_has_the_heat_flux_of_a_long_domain():
    summary = solve(None, mesh_range=(0, 1), mesh_cells=50, initial_density=1e-5, time_final=0.1,
                    initial_temperature=300, left_boundary="diffuse", left_temperature=400).summary
    assert summary["walls"]["left"]["heat_flux"] == pytest.approx(1.38, rel=5e-3)


def test_the_gas_beyond_the_ends_survives_restarts_and_tiles():
    options = dict(mesh_cells=1200, initial_breaks=(-19, 19), initial_density=(4e-6, 1e-6, 3e-6),
                   initial_temperature=300, initial_velocity=0, time_final=0.012, output_times=1)
    whole = solve("sod2", output="whole", tile_kib=0, **options)
    for step, ranks in (3, 2), (150, 3):
        solve("sod2", time_max_steps=step, restart="auto", ranks=ranks, tile_kib=32, **options)
    assert_same_bits(solve("sod2", restart="auto", tile_kib=32, **options).last, whole.last)


def test_gas_that_still_varies_at_an_open_end_is_reported():
    Path("slope.txt").write_text("x rho u T\n0 1 0 1\n0.5 1 0 1\n1 2 0 1\n")
    [warning] = solve(None, gas="dimensionless", gas_viscosity=1e-3, initial_file="slope.txt",
                      mesh_range=(0, 1), mesh_cells=50, time_final=0.1).summary["warnings"]
    assert "still varies at the open right end" in warning


def test_an_inflow_is_a_reservoir_whose_flow_does_not_depend_on_the_model():
    options = dict(mesh_range=(0, 1), mesh_cells=100, initial_density=1e-3, time_final=0.002,
                   initial_temperature=300, left_boundary="inflow", left_velocity=100)
    hybrid, kinetic = (solve(None, model=model, **options).last["velocity"][10:40]
                       for model in ("hybrid", "kinetic"))
    assert hybrid == pytest.approx(kinetic, rel=1e-3) and hybrid == pytest.approx(50, rel=0.1)


def test_a_weak_flow_between_reservoirs_is_that_of_the_kinetic_model():
    last = solve(None, **UNIT, gas_viscosity=0.0707, mesh_range=(0, 1), mesh_cells=100,
                 left_boundary="inflow", right_boundary="inflow", left_density=1.0001,
                 time_final=20).last
    assert last["density"] * last["velocity"] == pytest.approx(3.36e-5, rel=0.01)
