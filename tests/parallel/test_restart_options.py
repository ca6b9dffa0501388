"""What each option does at a restart, and what makes a run the same run."""
import re
import shutil
from pathlib import Path

import pytest

from harness import (assert_same_bits, attribute, command, execute, refusal, snapshots,
                     solve, succeed, times)
from runs import Result, words

pytest_plugins = ["harness"]

TUBE = dict(mesh_range=(0, 1), mesh_cells=40, initial_breaks=0.5, initial_density=(1e-3, 2e-4),
            initial_temperature=300, time_final=5e-4)
CASES = {
    "walls": dict(TUBE, collision="shakhov", left_boundary="diffuse", right_boundary="diffuse",
                  left_wall_velocity=-5, left_temperature=320, right_temperature=280),
    "inflows": dict(TUBE, left_boundary="inflow", right_boundary="inflow"),
    "published": dict(TUBE, scheme="split", criterion_thresholds=(1e-3, 1e-1)),
    "prescribed": dict(TUBE, criterion="prescribed", criterion_zones=(0.4, 0.6)),
}
SIDES = "left", "right"
CHANGING = {f"{side}_{name}": value for side in SIDES for name, value in dict(
    times=(0, 1e-3), temperature=(300, 320), frequency=1e3, temperature_amplitude=5).items()}
CASES.update({f"changing {name}": {**CASES[name], **CHANGING} for name in ("walls", "inflows")})

# Option: the case to try it on, and its new value.
CHANGE_THE_FLOW = dict(
    scheme_order=("published", 1), scheme_positivity=("published", "true"),
    scheme_variant=("published", "true"), criterion_convection=("published", "true"),
    criterion=("inflows", "knudsen"), criterion_thresholds=("inflows", (0.01, 0.1)),
    criterion_zones=("prescribed", (0.2, 0.6)), criterion_buffer=("prescribed", 0.1),
    criterion_scale=("inflows", 1e-4), fluid=("prescribed", "euler"), time_cfl=("inflows", 0.5),
    **{f"{side}_{name}": change for side in SIDES for name, change in dict(
        times=("changing walls", (0, 2e-3)), frequency=("changing walls", 500),
        phase=("changing walls", 90), temperature_amplitude=("changing walls", 0),
        wall_velocity_amplitude=("changing walls", 1), velocity_amplitude=("changing inflows", 1),
        density_amplitude=("changing inflows", 0.0001),
        density=("inflows", 0.0005), velocity=("inflows", 9), temperature=("walls", 310),
        wall_velocity=("walls", 3), accommodation=("walls", 0.5)).items()},
    tangential_acceleration=("walls", 1000), tangential_pressure_gradient=("walls", 1))

MAKE_ANOTHER_RUN = dict(
    model="kinetic", collision="es_bgk", scheme="split", gas="neon", gas_constant=200,
    gas_viscosity=3e-5, gas_reference_temperature=300, gas_viscosity_exponent=0.5, gas_prandtl=0.7,
    gas_internal_dof=2, mesh_range=(0, 2), mesh_cells=41, velocity_range=(-2e3, 2e3),
    velocity_nodes=60, initial_breaks=0.4, initial_density=1e-3, initial_velocity=1,
    initial_temperature=3000, initial_tangential_velocity=1, initial_file="table.txt",
    shock_mach=2, left_boundary="specular", right_boundary="inflow", steady="true",
    tangential_temperature_gradient=1, collision_order=8)

# Option: its new value, and what shows that it has acted.
CHANGE_THE_OUTPUT = dict(
    time_final=(6e-4, lambda run: run.summary["time"] == 6e-4),
    time_max_steps=(9, lambda run: run.summary["steps"] == 9),
    steady_tolerance=(1e-3, lambda run: run.summary["steady"] is False),
    output_times=(4e-4, lambda run: times("out")[1:] == [4e-4, 5e-4]),
    output_interval=(2e-4, lambda run: times("out")[1:] == [2e-4, 4e-4, 5e-4]),
    output_probes=(0.5, lambda run: Path("out/probes.csv").exists()),
    output_distribution=("true", lambda run: "g_F" in run.last))

# These steer one invocation, and no file records them.
STEER = set("options_file help version dry_run output balance kernels tile_kib checkpoint_steps "
            "checkpoint_seconds walltime restart tolerance "
            "tolerance_max_cells steady_max_iterations".split())


@pytest.fixture(scope="module")
def begun(tmp_path_factory, batch):
    """For each case a checkpoint at step 5, and the run that goes on from it unchanged."""
    runs = {}
    for name, case in CASES.items():
        directory = tmp_path_factory.mktemp(name)
        batch.solve(None, output=directory / "first", time_max_steps=5, **case)
        checkpoint = directory / "first/checkpoint.h5"
        runs[name] = checkpoint, batch.solve(None, restart=checkpoint, output=directory / "rest")
    return runs


def test_every_option_has_its_place_here(begun):
    listed = re.findall(r"(?m)^  -(\w+) <", succeed(command(None, "-help", output=None)))
    placed = [*CHANGE_THE_FLOW, *MAKE_ANOTHER_RUN, *CHANGE_THE_OUTPUT, *STEER]
    assert sorted(listed) == sorted(placed)
    assert not STEER & set(re.findall(r"(?m)^-(\w+)", begun["walls"][1].summary["options"]))


@pytest.mark.parametrize("option", CHANGE_THE_FLOW)
def test_an_option_of_the_flow_takes_effect(batch, begun, option):
    name, value = CHANGE_THE_FLOW[option]
    checkpoint, unchanged = begun[name]
    changed = batch.solve(None, restart=checkpoint, **{option: value})
    assert " ".join(words({option: value})) + "\n" in changed.summary["options"]
    assert any((changed.last[field] != unchanged.last[field]).any()
               for field in {"density", "tangential_velocity"} & set(changed.last))
    # The first snapshot here is the checkpoint's state, which the change has not touched.
    assert attribute(snapshots("out")[0], "options") == unchanged.summary["options"]


@pytest.mark.parametrize("option", MAKE_ANOTHER_RUN)
def test_an_option_of_another_run_is_refused_by_its_name(begun, option):
    Path("table.txt").write_text("x rho u T\n0 1e-3 0 300\n1 2e-4 0 300")
    message = refusal(None, restart=begun["walls"][0], **{option: MAKE_ANOTHER_RUN[option]})
    assert re.search(f"-{option}\\b", message)


@pytest.mark.parametrize("option", CHANGE_THE_OUTPUT)
def test_an_option_of_the_output_takes_effect(begun, option):
    value, has_acted = CHANGE_THE_OUTPUT[option]
    assert has_acted(solve(None, restart=begun["inflows"][0], **{option: value}))


@pytest.mark.parametrize("options, message", [
    (dict(left_temperature=9000), "cannot hold .* checkpoint: -left_temperature$"),
    (dict(left_temperature=310, time_max_steps=5), "-left_temperature 310: .* cannot act")])
def test_a_change_that_cannot_take_effect_is_refused_by_its_name(begun, options, message):
    assert re.search(message, refusal(None, restart=begun["walls"][0], **options))


def test_walls_may_come_to_rest_but_not_begin_to_slide(begun):
    resting = {**CASES["walls"], "left_wall_velocity": 0}
    assert solve(None, restart=begun["walls"][0], **resting).last["tangential_velocity"].any()
    solve(None, time_max_steps=5, **resting)
    assert re.search("has no tangential flow.* checkpoint: -left_wall_velocity$",
                     refusal(None, restart="auto", **CASES["walls"]))


def test_a_new_output_time_that_is_past_is_not_recorded(begun):
    run = solve(None, restart=begun["inflows"][0], output_times=(1e-9, 4e-4))
    assert "-output_times 0.0004\n" in run.summary["options"]
    assert "already past" in run.summary["warnings"][0]


def test_after_a_change_the_flow_converges_again():
    options = dict(mesh_cells=16, steady_tolerance=1e-5, restart="auto")
    first = solve("fourier", **options).summary
    assert solve("fourier", **options).summary["steps"] == first["steps"]
    stopped = solve("fourier", left_temperature=300, time_max_steps=first["steps"] + 1, **options)
    assert not stopped.summary["steady"]
    hot = solve("fourier", left_temperature=300, ranks=2, **options).summary
    fresh = solve("fourier", left_temperature=300, output="fresh", **options).summary
    assert hot["steady"]
    assert hot["walls"]["left"] == pytest.approx(fresh["walls"]["left"], rel=1e-4)


FROM_FILE = dict(initial_file="start.txt", mesh_range=(0, 1), mesh_cells=20, time_final=4e-4,
                 velocity_range=(-1500, 1500), velocity_nodes=16, output_interval=1e-4)
TABLE = "x rho u T\n0 1e-3 0 300\n0.5 2e-3 0 300\n1 1e-3 0 300\n"


def test_an_initial_file_counts_by_its_content():
    Path("start.txt").write_text(TABLE)
    whole = solve(None, output="whole", **FROM_FILE)
    solve(None, time_max_steps=7, **FROM_FILE)
    Path("start.txt").write_text(TABLE.replace("2e-3", "3e-3"))
    assert "-initial_file start.txt: is not the state" in refusal(None, restart="auto", **FROM_FILE)
    Path("moved.txt").write_text("# The same\n" + TABLE.replace(" ", ","))
    moved = solve(None, restart="auto", ranks=2, **{**FROM_FILE, "initial_file": "moved.txt"})
    assert_same_bits(moved.last, whole.last)


def test_the_snapshots_of_an_edited_file_do_not_pass_for_the_first_runs():
    Path("start.txt").write_text(TABLE)
    solve(None, time_max_steps=7, **FROM_FILE)
    shutil.copy("out/checkpoint.h5", "first.h5")
    Path("start.txt").write_text(TABLE.replace("2e-3", "3e-3"))
    solve(None, **FROM_FILE)
    done = execute(command(None, restart="first.h5", **FROM_FILE))
    assert done.returncode == 0 and "start.txt has changed since the run began" in done.stderr
    assert len(snapshots("out/previous.2")) == 5
    assert {attribute(path, "run_id") for path in snapshots("out")} == {
        attribute("first.h5", "run_id")} != {attribute("out/previous.2/checkpoint.h5", "run_id")}
    assert Result.read(Path("out")).last["density"].mean() == pytest.approx(1.5e-3, rel=0.05)


def test_a_run_that_has_replaced_its_own_initial_snapshot_goes_on():
    solve(None, time_max_steps=3, **TUBE)
    again = dict(initial_file="out/snapshot_0001.h5", mesh_range=(0, 1), mesh_cells=40,
                 time_final=5e-4)
    whole = solve(None, output="whole", **again)
    solve(None, time_max_steps=3, **again)
    assert_same_bits(solve(None, restart="auto", **again).last, whole.last)
