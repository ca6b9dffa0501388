"""Forces, changing ends and probes on any ranks, in tiles, and across restarts."""
import shutil
from pathlib import Path

import numpy as np
import pytest

from harness import assert_same_bits, assert_same_series, probe_rows, snapshots, solve, times
from runs import read_snapshot

pytest_plugins = ["harness"]

GAS = dict(gas="dimensionless", mesh_range=(0, 1), initial_density=1, initial_temperature=1)
CASES = {
    "forced": dict(GAS, gas_viscosity=1e-5, mesh_cells=90, collision="es_bgk", time_max_steps=150,
                   tangential_acceleration=1, tangential_temperature_gradient=0.01,
                   left_boundary="evaporating", left_times=(0, 0.1), left_density=(1, 2),
                   left_wall_velocity=(0, 1), right_boundary="vacuum", steady_tolerance=1e-9,
                   criterion_scale=1),
    "moving zone": dict(GAS, gas_viscosity=1e-4, mesh_cells=1200, time_max_steps=1100,
                        left_boundary="inflow", left_frequency=5, left_velocity_amplitude=0.3,
                        right_boundary="specular")}
PROBES = dict(output_probes=(0, 0.05, 1 / 3, 0.5, 1), output_times=(0.03, 0.07))
SMALL = dict(GAS, mesh_cells=16, left_boundary="diffuse", right_boundary="diffuse",
             left_temperature=2, initial_tangential_velocity=0.1)


def text(directory, name="probes.csv"):
    return (Path(directory) / name).read_text()


@pytest.mark.parametrize("name", CASES)
def test_ranks_tiles_and_a_restart_change_no_bit(batch, name):
    options = dict(CASES[name], **PROBES)
    whole = batch.solve(None, "whole", **options, tile_kib=0)
    batch.solve(None, "parts", **dict(options, time_max_steps=45), tile_kib=1)
    parts = solve(None, **options, output="parts", restart="auto", ranks=3, tile_kib=1)
    series = dict(zip(times("parts"), snapshots("parts")))  # with one more, at the stop
    for time, path in zip(times("whole"), snapshots("whole")):
        assert_same_bits(read_snapshot(path), read_snapshot(series[time]))
    for file in "probes.csv", "walls.csv":
        assert text("whole", file) == text("parts", file)
    assert whole.summary.get("residual") == parts.summary.get("residual")
    assert not list(Path("parts").glob("previous*"))
    assert name == "forced" or parts.summary["repartitions"] > 0
    assert whole.last["h"].min() == 0 and whole.last["h"].max() == 1
    for field in "density", "temperature", "heat_flux":
        assert probe_rows("parts", 0.05)[field][-1] == pytest.approx(
            np.interp(0.05, parts.last["x"], parts.last[field]), rel=1e-9)


def test_probes_change_no_result_and_no_row_is_lost(batch):
    batch.solve(None, "plain", **SMALL, time_max_steps=20)
    batch.solve(None, **SMALL, time_max_steps=10, output_probes=0.3)
    shutil.copy("out/checkpoint.h5", "early.h5")
    early = Path("early.h5").resolve()
    batch.solve(None, restart="auto", time_max_steps=20)
    first = text("out")
    assert len(first.splitlines()) == 22

    batch.solve(None, restart=early, time_max_steps=20, left_temperature=3)
    assert text("out/previous.1") == first != text("out")
    assert text("out").splitlines()[:12] == first.splitlines()[:12]

    elsewhere = batch.solve(None, "elsewhere", restart=early, time_max_steps=20)
    assert "lacks this run's probes.csv" in " ".join(elsewhere.summary["warnings"])
    assert text("elsewhere").splitlines()[1:] == first.splitlines()[11:]

    batch.solve(None, **SMALL, time_max_steps=20)
    assert not Path("out/probes.csv").exists() and Path("out/previous.2/probes.csv").exists()
    assert batch.solve(None, "probed", **SMALL, time_max_steps=20, output_probes=0.3)
    assert_same_series("plain", "probed")


def test_a_restart_may_switch_a_force_on_and_off(batch):
    plain = batch.solve(None, "plain", **SMALL, time_max_steps=30).last
    batch.solve(None, **SMALL, time_max_steps=10)
    forced = batch.solve(None, restart="auto", time_max_steps=20, tangential_acceleration=1e-9)
    assert "tangential_heat_flux" in forced.last
    last = batch.solve(None, restart="auto", time_max_steps=30, tangential_acceleration=0).last
    assert last["shear_stress"] == pytest.approx(plain["shear_stress"], abs=1e-4)
