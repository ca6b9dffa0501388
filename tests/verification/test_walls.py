"""Marching to a steady state between walls, and layers that the mesh does not resolve."""
import math
import re

import pytest

from exact import between_plates
from harness import assert_same_bits, assert_same_series, attribute, snapshots, solve, times
from runs import read_snapshot

VISCOSITY = 7.071e-4
GAS = dict(gas="dimensionless", gas_viscosity_exponent=0.5, mesh_range=(0, 1), initial_density=1,
           initial_temperature=1, left_boundary="diffuse")
DENSE = dict(GAS, gas_viscosity=VISCOSITY, collision="shakhov", right_boundary="diffuse")
LAYER = "the mesh does not resolve the layer"


def loads_of(plates):
    return dict(plates._asdict(), mass_flux=0)


def test_fast_walls_in_dense_gas_have_navier_and_stokes_loads_on_24_cells():
    summary = solve(None, **DENSE, mesh_cells=24, left_wall_velocity=-3.873,
                    right_wall_velocity=3.873, steady_tolerance=1e-3).summary
    expected = between_plates((1, 1), (-3.873, 3.873), VISCOSITY, 0.5)
    assert expected.shear_stress == pytest.approx(-0.00829, rel=1e-3)
    assert summary["walls"]["left"] == pytest.approx(loads_of(expected), rel=0.015)
    assert summary["steady"] and summary["warnings"] == []


@pytest.mark.parametrize("walls", [dict(left_wall_velocity=-12.91, right_wall_velocity=12.91),
                                   dict(left_temperature=25), dict(right_temperature=25)])
def test_steady_loads_that_the_mesh_spoils_are_reported(walls):
    summary = solve(None, **DENSE, **walls, mesh_cells=12, steady_tolerance=1e-2).summary
    expected = between_plates(
        *([walls.get(f"{side}_{name}", usual) for side in ("left", "right")]
          for name, usual in (("temperature", 1), ("wall_velocity", 0))), VISCOSITY, 0.5)
    assert summary["walls"]["left"] != pytest.approx(loads_of(expected), rel=0.05)
    assert LAYER in " ".join(summary["warnings"])


@pytest.mark.parametrize("viscosity, time", [(1e-4, 1), (1e-5, 2)])
def test_a_thin_growing_layer_is_reported_with_the_cells_that_resolve_it(viscosity, time):
    options = dict(GAS, gas_viscosity=viscosity, left_wall_velocity=0.01, time_final=time,
                   mesh_range=(0, 0.2), right_boundary="specular")
    rayleigh = 0.01 * math.sqrt(viscosity / (math.pi * time))
    coarse = solve(None, **options, mesh_cells=16).summary
    assert coarse["walls"]["left"]["shear_stress"] != pytest.approx(rayleigh, rel=0.05)
    [warning] = coarse["warnings"]
    cells = re.search(LAYER + r" at the left wall.*-mesh_cells (\d+)", warning).group(1)
    fine = solve(None, **options, mesh_cells=cells).summary
    assert fine["walls"]["left"]["shear_stress"] == pytest.approx(rayleigh, rel=0.03)
    assert fine["warnings"] == []


@pytest.mark.parametrize("name", ["shock1", "sod1", "nitrogen_tube", "blast1"])
def test_a_shock_on_a_coarse_mesh_is_no_cause_for_a_warning(name):
    assert solve(name, mesh_cells=40).summary["warnings"] == []


@pytest.mark.parametrize("name, options", [
    (None, dict(DENSE, mesh_cells=20, right_temperature=10)),
    ("fourier", dict(mesh_cells=32, left_temperature=80)),
    ("fourier", dict(mesh_cells=16, left_temperature=2000, initial_density=1e-9)),
    ("fourier", dict(mesh_cells=16, initial_density=1e-2, initial_temperature=300)),
    ("couette", dict(mesh_cells=16, initial_density=1e-6, left_accommodation=0.3,
                     right_wall_velocity=500, left_temperature=150))])
def test_at_the_stop_the_loads_are_within_three_tolerances(name, options):
    final = solve(name, **options, steady_tolerance=1e-8).summary
    assert final["steady"]
    for tolerance in 1e-2, 1e-3, 1e-5:
        walls = solve(name, **options, steady_tolerance=tolerance).summary["walls"]
        for side, loads in final["walls"].items():
            assert walls[side] == pytest.approx(loads, rel=3 * tolerance)


def test_sound_does_not_hide_slow_diffusion_from_the_residual():
    last = solve(None, **dict(GAS, left_boundary="inflow"), left_temperature=2, mesh_cells=12,
                 right_boundary="specular", gas_viscosity=2e-3, steady_tolerance=1e-3,
                 model="kinetic").last
    assert last["temperature"] == pytest.approx(2, rel=3e-3)


def test_a_layer_that_grows_for_ever_is_not_called_steady():
    summary = solve(None, **GAS, left_wall_velocity=0.1, gas_viscosity=0.1, mesh_cells=10,
                    steady_tolerance=1e-3).summary
    assert not summary["steady"] and "has stalled" in " ".join(summary["warnings"])


def test_output_leaves_a_march_as_it_is():
    options = dict(mesh_cells=16, initial_density=1.255661e-2)
    quiet = solve("fourier", output="quiet", **options)
    busy = solve("fourier", output_interval=2e-5, output_times=(1e-9, 2e-9), **options)
    assert_same_bits(busy.last, quiet.last)
    assert busy.summary["steps"] == quiet.summary["steps"]
    assert times("out")[:5] == [0, 1e-9, 2e-9, 2e-5, 4e-5]

    # An interpolated snapshot is what a run that ends there has.
    ended = solve("fourier", time_final=2e-5, output="ended", **options).last
    between = read_snapshot(snapshots("out")[3])
    assert between["temperature"] == pytest.approx(ended["temperature"], abs=2e-4)


def test_a_march_with_output_resumes_on_the_same_snapshots():
    options = dict(mesh_cells=16, output_interval=1e-5, output_distribution=True)
    solve("fourier", output="whole", **options)
    for step, ranks in (239, 2), (500, 1):
        solve("fourier", time_max_steps=step, restart="auto", ranks=ranks, **options)
    solve("fourier", restart="auto", **options)
    for path in snapshots("out"):
        if attribute(path, "time") not in times("whole"):
            path.unlink()  # of a stop
    assert_same_series("out", "whole")


@pytest.mark.parametrize("options, cause", [
    (dict(GAS, gas_viscosity=0.1, mesh_cells=8, left_temperature=2), "it hardly falls"),
    (dict(DENSE, mesh_cells=6, right_temperature=7.1), "it swings and no longer falls")])
def test_a_march_that_stalls_ends_by_itself_and_says_so(options, cause):
    summary = solve(None, **options, steady_tolerance=1e-9).summary
    assert not summary["steady"]
    assert re.search("the run has stalled.*" + cause, " ".join(summary["warnings"]))
