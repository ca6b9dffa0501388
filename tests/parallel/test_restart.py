"""Checkpoints, signals and resuming."""
import json
import os
import random
import shutil
import signal
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness import (assert_same_bits, assert_same_series, attribute, command, execute, files_below,
                     ranks_of, refusal, snapshots, solve, start, times, wait_for)
from runs import ROOT, Result, error, read_snapshot

LONG = dict(mesh_cells=2400, output_interval=0.002)  # about a second


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    return solve("shock1", output=tmp_path_factory.mktemp("unbroken"), **LONG).directory


def steps_where_zones_change(name, options):
    """A step at which a zone has just appeared or split, and one at which one has just gone."""
    dt = attribute(snapshots(solve(name, time_max_steps=1, output="scan", **options).directory)[1],
                   "time")
    solve(name, output_interval=dt, time_max_steps=120, output="scan", **options)
    found = {}
    previous = 0
    for path in snapshots("scan"):
        count = np.count_nonzero(np.diff(np.append(False, read_snapshot(path)["h"] > 0) * 1) == 1)
        if count != previous and attribute(path, "step") > 0:
            found.setdefault(count > previous, int(attribute(path, "step")))
        previous = count
    return found[True], found[False]


TWO_JUMPS = dict(collision="shakhov", initial_breaks=(-10, 10), initial_velocity=(0, 0, 220),
                 initial_density=(2e-4, 2.5e-5, 2.5e-5), initial_temperature=(273, 218, 218))


@pytest.mark.parametrize("options", [
    dict(scheme="split"), dict(scheme="unsplit"), dict(TWO_JUMPS, gas_viscosity=2e-4),
    dict(TWO_JUMPS, fluid="euler", criterion_thresholds=(1e-2, 3e-2))])
def test_stops_where_zones_appear_and_vanish_change_no_bit(options):
    appears, vanishes = steps_where_zones_change("sod1", options)
    whole = solve("sod1", output="whole", **options)
    stops = sorted({appears - 1, appears, vanishes - 1, vanishes, 128, 129})
    for step, ranks in zip(stops, (2, 1, 3, 1, 7, 1)):
        solve("sod1", time_max_steps=step, restart="auto", ranks=ranks, **options)
    resumed = solve("sod1", restart="auto", ranks=2, **options)
    assert_same_bits(resumed.last, whole.last)
    assert resumed.share == whole.share
    assert set(times("whole")) <= set(times("out")) and len(set(times("out"))) == len(times("out"))


def test_a_steady_run_ends_at_the_same_step_across_a_restart():
    options = dict(mesh_cells=24, collision="es_bgk")
    whole = solve("couette", output="whole", **options)
    for step in 100, whole.summary["steps"] - 32, whole.summary["steps"] - 5:
        solve("couette", time_max_steps=step, restart="auto", **options)
    resumed = solve("couette", restart="auto", ranks=3, **options)
    assert_same_bits(resumed.last, whole.last)
    assert Path("out/walls.csv").read_text() == Path("whole/walls.csv").read_text()


def test_a_restart_does_not_need_the_initial_file():
    Path("start.txt").write_text("x rho u T tangential_velocity\n-1 1e-3 0 280 0\n"
                                 "0.5 4e-3 9 300 5\n1 2e-3 -3 290 0")
    options = dict(initial_file="start.txt", mesh_range=(0, 1), mesh_cells=30, time_final=0.01,
                   left_boundary="diffuse", right_boundary="inflow")
    whole = solve(None, output="whole", **options)
    solve(None, time_max_steps=70, **options)
    Path("start.txt").unlink()
    resumed = solve(None, restart="auto", ranks=2, **options)
    assert_same_bits(resumed.last, whole.last)
    assert resumed.summary["options"] == whole.summary["options"]


def test_a_restart_may_extend_the_run_and_change_its_output_times():
    solve("sod1", time_final=0.012)
    before = {path: path.stat().st_mtime_ns for path in snapshots("out")}
    solve(None, restart="out/checkpoint.h5", time_final=0.03, output_times=(0.001, 0.02), ranks=2)
    solve("sod1", time_final=0.03, output_times=(0.006, 0.012, 0.02), output="whole")
    assert_same_series("out", "whole")
    assert {path: path.stat().st_mtime_ns for path in before} == before
    solve("sod1", restart="auto", time_final=0.03)  # nothing is left to do
    assert_same_series("out", "whole")


@pytest.mark.parametrize("options, message", [
    (dict(mesh_cells=301), "has -mesh_cells 300, but this run has 301"),
    (dict(gas="neon"), "has -gas argon, but this run has neon"),
    (dict(initial_density=(8e-5, 1e-5)), "has -initial_density 2e-05,2.5e-06, but this run has 8e"),
    (dict(time_final=0.001), "lies before the checkpoint's time")])
def test_a_checkpoint_that_does_not_fit_is_refused(options, message):
    solve("sod1", time_final=0.006)
    assert message in refusal("sod1", restart="auto", **options)


def alter(name, change):
    def damage(path):
        with h5py.File(path, "r+") as file:
            change(file if name == "/" else file[name])
    return damage


def nudge(data):
    data[3, 2] = np.nextafter(data[3, 2], np.inf)


@pytest.mark.parametrize("damage, message", [
    (Path.unlink, "cannot be read: No such file"),
    (lambda path: path.write_bytes(b""), "is empty"),
    (lambda path: path.write_text("text"), "is not an HDF5 file"),
    (lambda path: os.truncate(path, path.stat().st_size - 100), "is truncated or damaged"),
    (lambda path: shutil.copy(path.with_name("snapshot_0001.h5"), path), "not the right kind"),
    (alter("cells", nudge), "dataset 'cells' does not match its checksum"),
    (alter("fingerprints", lambda data: data.write_direct(np.zeros(2))), "'fingerprints' does not"),
    (alter("g", nudge), "dataset 'g' does not match its checksum"),
    (alter("/", lambda file: file.attrs.modify("time", 0.0)), "do not match their checksum"),
    (alter("/", lambda file: file.attrs.modify("format_version", 9)), "has format version 9")])
def test_a_damaged_checkpoint_gets_a_clear_error_on_all_ranks(damage, message):
    solve("sod1", time_final=0.006)
    damage(Path("out/checkpoint.h5"))
    assert message in refusal("sod1", restart="out/checkpoint.h5", ranks=3)


def test_no_flipped_byte_gives_a_wrong_result():
    options = dict(mesh_cells=16, velocity_nodes=12, output_times=1)
    whole = solve("sod1", output="whole", **options).last
    solve("sod1", time_max_steps=5, output="first", **options)
    good, generator, refused = Path("first/checkpoint.h5").read_bytes(), random.Random(1), 0
    for _ in range(40):
        flipped = bytearray(good)
        flipped[generator.randrange(len(good))] ^= 1 << generator.randrange(8)
        Path("flipped.h5").write_bytes(flipped)
        done = execute(command("sod1", restart="flipped.h5", **options), timeout=60)
        if done.returncode == 0:  # the byte was padding
            assert_same_bits(Result.read(Path("out")).last, whole)
        else:
            assert done.returncode == 2 and "-restart: checkpoint flipped.h5" in done.stderr
            refused += 1
    assert refused > 15


@pytest.mark.parametrize("number, target", [(signal.SIGUSR1, "mpirun"), (signal.SIGUSR1, 2),
                                            (signal.SIGTERM, 1)])
def test_a_signal_gives_one_checkpoint_and_exit_75(unbroken, number, target):
    launched = start(command("shock1", ranks=3, time_final=10, **LONG))
    wait_for(Path("out/snapshot_0002.h5").exists)
    os.kill(launched.pid if target == "mpirun" else ranks_of(launched)[target], number)
    assert launched.wait(60) == 75
    assert json.loads(Path("out/summary.json").read_text())["status"] == "stopped"
    solve("shock1", restart="auto", **LONG)
    assert_same_series("out", unbroken)


def test_walltime_stops_the_run_with_a_checkpoint():
    done = execute(command("couette", walltime=1.5, initial_density=1, ranks=2), timeout=60)
    assert done.returncode == 75 and "-restart auto" in done.stdout
    summary = json.loads(Path("out/summary.json").read_text())
    assert attribute("out/checkpoint.h5", "step") == summary["steps"]


def test_checkpoints_come_by_the_clock():
    launched = start(command("couette", checkpoint_seconds=0.05, initial_density=1))
    try:
        first = wait_for(lambda: files_below("out").get(Path("out/checkpoint.h5")))
        wait_for(lambda: Path("out/checkpoint.h5").stat().st_mtime_ns != first[1])
    finally:
        launched.kill()
    assert attribute("out/checkpoint.h5", "step") > 0 and launched.wait() == -signal.SIGKILL


def test_kill_in_mid_write_loses_and_rewrites_nothing(unbroken):
    written = {}
    for victim in "checkpoint.h5", "snapshot_0008.h5", "checkpoint.h5", "snapshot_0015.h5":
        launched = start(command("shock1", checkpoint_steps=1000, restart="auto", **LONG))
        draft = Path("out", victim + ".part")
        wait_for(lambda: not draft.exists() and Path("out/checkpoint.h5").exists())
        wait_for(lambda: draft.exists() or Path("out", victim).exists() and "snap" in victim
                 or launched.poll() is not None)
        launched.kill()
        launched.wait()
        assert attribute("out/checkpoint.h5", "step") > 0
        for path in snapshots("out"):
            assert read_snapshot(path)["density"].min() > 0
            written.setdefault(path, path.stat().st_mtime_ns)
    solve("shock1", restart="auto", ranks=2, **LONG)
    assert_same_series("out", unbroken)
    assert {path: path.stat().st_mtime_ns for path in written} == written
    assert not list(Path("out").glob("previous.*")) and not list(Path("out").glob("*.part*"))


def test_files_of_format_version_1_open_and_resume():
    stored = ROOT / "tests/formats"
    snapshot = read_snapshot(stored / "snapshot_v1.h5")
    resumed = solve(None, restart=stored / "checkpoint_v1.h5", time_max_steps=0, ranks=2).last
    for name in "density", "velocity", "temperature", "h", "heat_flux", "shear_stress", "g_F":
        assert resumed[name] == pytest.approx(snapshot[name], rel=1e-12, abs=1e-25)
    Path("case.opts").write_text(attribute(stored / "snapshot_v1.h5", "options"))
    whole = solve(None, options_file="case.opts", fluid="euler", output="whole").last
    # The file's steps were an earlier scheme's, which differs by a small part of the mesh's error.
    finer = solve(None, options_file="case.opts", fluid="euler", mesh_cells=320,
                  output="finer").last
    continued = solve(None, restart=stored / "checkpoint_v1.h5")
    assert "-fluid euler\n" in continued.summary["options"]
    assert error(continued.last, whole) < 0.1 * error(whole, finer)
    started = solve(None, initial_file=stored / "snapshot_v1.h5", mesh_range=(-20, 20),
                    mesh_cells=40, time_max_steps=0).last
    assert error(started, snapshot) < 1e-14


def test_a_checkpoint_of_format_version_2_opens_and_resumes():
    stored = ROOT / "tests/formats"
    snapshot = read_snapshot(stored / "snapshot_of_v2.h5")
    resumed = solve(None, restart=stored / "checkpoint_v2.h5", time_max_steps=0, ranks=2).last
    for name in "density", "temperature", "h", "tangential_heat_flux", "g_F", "g_Q":
        assert resumed[name] == pytest.approx(snapshot[name], rel=1e-12, abs=1e-25)
    theirs, ours = (read_snapshot(path) for path in (stored / "checkpoint_v2.h5",
                                                     Path("out/checkpoint.h5")))
    for name in "left_exterior", "right_exterior":
        assert len(theirs[name]) > 1 and np.array_equal(ours[name], theirs[name])
    assert solve(None, restart="out/checkpoint.h5").summary["time"] == 0.1


def test_a_directory_of_format_version_1_goes_on_with_its_case():
    stored = ROOT / "tests/formats"
    last = attribute(stored / "checkpoint_v1.h5", "snapshots") - 1
    Path("out").mkdir()
    shutil.copy(stored / "checkpoint_v1.h5", "out/checkpoint.h5")
    kept = Path(shutil.copy(stored / "snapshot_v1.h5", f"out/snapshot_{last:04}.h5"))
    options = dict(mesh_cells=40, initial_tangential_velocity=(0, 50), collision="shakhov",
                   output_distribution=True, output_times=0.024, restart="auto")
    assert "has -initial_velocity 0,0" in refusal("sod2", initial_velocity=1, **options)
    solve("sod2", time_max_steps=20, **options)
    summary = solve("sod2", **options).summary
    assert summary["time"] == 0.024 and "-fluid euler\n" in summary["options"]
    assert kept.read_bytes() == (stored / "snapshot_v1.h5").read_bytes()
    assert not list(Path("out").glob("previous.*"))
