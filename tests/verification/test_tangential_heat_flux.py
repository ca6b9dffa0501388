"""Shakhov's tangential heat flux. jobs/validation.py has the shear stresses that it changes."""
from pathlib import Path

import numpy as np
import pytest

from harness import assert_same_bits, attribute, solve
from runs import ROOT, read_snapshot

CARRIED = {"tangential_heat_flux", "g_P", "g_Q"}
PLATES = dict(collision="shakhov", mesh_cells=32, left_wall_velocity=-100, right_wall_velocity=100,
              output_distribution=True)


@pytest.mark.parametrize("gas", ["argon", "nitrogen"])
def test_an_observer_who_slides_along_the_walls_sees_the_same_flow(gas):
    fixed = dict(PLATES, gas=gas, velocity_range=(-2000, 2000), velocity_nodes=40)
    resting = solve("couette", output="resting", **fixed).last
    sliding = solve("couette", **dict(fixed, initial_tangential_velocity=700,
                                      left_wall_velocity=600, right_wall_velocity=800)).last
    sliding["tangential_velocity"] -= 700
    assert abs(resting["tangential_heat_flux"]).max() > 10 * abs(resting["shear_stress"]).max()
    for name in ("density", "temperature", "tangential_velocity", "shear_stress", "heat_flux",
                 "tangential_heat_flux"):
        assert sliding[name] == pytest.approx(resting[name], abs=1e-6 * abs(resting[name]).max())


@pytest.mark.parametrize("options, carried", [
    ({}, CARRIED), (dict(collision="bgk"), set()), (dict(collision="es_bgk"), set()),
    (dict(left_wall_velocity=0, right_wall_velocity=0), set())])
def test_only_shakhovs_model_with_tangential_flow_carries_it(options, carried):
    last = solve("couette", time_max_steps=1, **{**PLATES, **options}).last
    assert CARRIED & set(last) == carried


def test_it_keeps_its_bits_on_other_ranks_and_across_a_restart():
    options = dict(collision="shakhov", mesh_cells=60, initial_tangential_velocity=(-20, 50),
                   left_boundary="diffuse", time_final=0.08, output_distribution=True)
    whole = solve("sod2", output="whole", **options)
    assert whole.last["tangential_heat_flux"].any()
    solve("sod2", ranks=3, time_max_steps=2 * whole.summary["steps"] // 3, **options)
    assert_same_bits(solve("sod2", ranks=2, restart="auto", **options).last, whole.last)


def isotropic_estimate(run):
    """g_P and g_Q of argon from the other three, were g alike in v_y and v_z."""
    kinetic = run["h"] > 0
    w, theta = run["tangential_velocity"][kinetic, None], 208.24 * run["temperature"][kinetic, None]
    f, g, h = run["g_F"], run["g_G"], run["g_H"]
    drift, heat = h - w * f, g - w * h + w**2 / 2 * f
    return {"g_P": heat + 2 * w * drift + w**2 * f,
            "g_Q": w * g + 2 * theta * drift + w * heat + w**2 / 2 * drift}


def test_a_checkpoint_without_it_is_completed():
    stored = ROOT / "tests/formats"
    resumed = solve(None, restart=stored / "checkpoint_v1.h5", time_max_steps=0, ranks=2).last
    saved = read_snapshot(stored / "snapshot_v1.h5")
    for name in "g_F", "g_G", "g_H":
        assert resumed[name] == pytest.approx(saved[name], rel=1e-12, abs=1e-25)
    for name, expected in isotropic_estimate(saved).items():
        assert abs(resumed[name] - expected).max() < 1e-10 * abs(expected).max()
    # In a run with all five distributions, that estimate is near the P and Q that it carries.
    Path("case.opts").write_text(attribute(stored / "snapshot_v1.h5", "options"))
    carried = solve(None, options_file="case.opts", output="carried",
                    time_max_steps=attribute(stored / "checkpoint_v1.h5", "step")).last
    for name, estimate in isotropic_estimate(carried).items():
        ours, theirs = (np.abs(g).sum(axis=0) for g in (estimate, carried[name]))
        assert abs(ours - theirs).sum() < 0.1 * theirs.sum()


@pytest.mark.parametrize("viscosity", [1e-3, 1e-4])
def test_a_sharp_shear_layer_is_the_same_for_a_fast_observer(viscosity):
    resting, sliding = (solve(None, gas="dimensionless", collision="shakhov", model="kinetic",
                              mesh_range=(0, 1), mesh_cells=200, gas_viscosity=viscosity,
                              initial_density=1, initial_temperature=1, initial_breaks=0.5,
                              initial_tangential_velocity=(speed + 0.5, speed - 0.5),
                              time_final=0.2).last for speed in (0, 50))
    for name in "density", "temperature", "tangential_heat_flux":
        assert abs(sliding[name] - resting[name]).max() < 1e-3 * np.ptp(resting[name])


def test_the_index_lists_only_what_each_snapshot_holds():
    stored = ROOT / "tests/formats"
    last = attribute(stored / "checkpoint_v1.h5", "snapshots") - 1
    Path("out").mkdir()
    Path(f"out/snapshot_{last:04}.h5").write_bytes((stored / "snapshot_v1.h5").read_bytes())
    solve(None, restart=stored / "checkpoint_v1.h5")
    index = Path("out/run.xdmf").read_text()
    assert f"snapshot_{last:04}.h5:/density" in index
    assert f"snapshot_{last:04}.h5:/tangential_heat_flux" not in index
    assert f"snapshot_{last + 1:04}.h5:/tangential_heat_flux" in index
