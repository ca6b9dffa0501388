"""Whose files an output directory holds, and who may use it."""
import ctypes
import json
import os
import re
import shutil
import signal
import struct
from pathlib import Path

import pytest

from harness import (attribute, command, error_of, files_below, snapshots, solve, start, succeed,
                     times, wait_for)
from runs import read_snapshot

SMALL = dict(mesh_cells=40)


def contents(directory):
    return {path.name: path.read_bytes() for path in Path(directory).iterdir() if path.is_file()}


def set_aside(directory, files):
    """Which of the files, as they were, are in this previous.N. Nothing else may be."""
    moved = contents(directory)
    assert moved == {name: files[name] for name in moved}
    return set(moved)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    directory = tmp_path_factory.mktemp("finished")
    solve("sod1", time_final=0.006, output=directory / "out", **SMALL)
    shutil.copy(directory / "out/checkpoint.h5", directory / "early.h5")
    solve("sod1", restart="auto", output=directory / "out", **SMALL)
    return directory


@pytest.fixture
def before(finished):
    """The files of a finished run in out. early.h5 is its checkpoint at the second snapshot."""
    shutil.copytree(finished, ".", dirs_exist_ok=True)
    assert not Path("out/previous.1").exists()
    return contents("out")


REPORTS = {"checkpoint.h5", "history.h5", "run.xdmf", "summary.json"}
LATER = {"snapshot_0002.h5", "snapshot_0003.h5", "snapshot_0004.h5"}


def test_later_snapshots_that_no_longer_belong_are_kept_apart(before):
    solve("sod1", restart="early.h5", output_times=(0.012, 0.02), **SMALL)
    assert times("out") == [0, 0.006, 0.012, 0.02, 0.024]
    assert set_aside("out/previous.1", before) == REPORTS | LATER - {"snapshot_0002.h5"}


@pytest.mark.parametrize("options", [dict(output_distribution=True), dict(time_cfl=0.5),
                                     dict(time_max_steps=7)])
def test_an_early_checkpoint_overwrites_nothing_later(before, options):
    solve("sod1", restart="early.h5", ranks=2, **SMALL, **options)
    assert set_aside("out/previous.1", before) == REPORTS | LATER
    assert ("g_F" in read_snapshot(snapshots("out")[2])) == ("output_distribution" in options)


def test_an_early_checkpoint_put_in_place_of_the_last(before):
    shutil.copy("early.h5", "out/checkpoint.h5")
    solve("sod1", restart="auto", **SMALL)
    assert set_aside("out/previous.1", before) == REPORTS - {"checkpoint.h5"}


def test_another_case_is_moved_away_whole(before):
    solve("shock1", **SMALL)
    other = contents("out")
    solve(None, restart="early.h5", time_final=0.024)
    assert set_aside("out/previous.2", other) == set(other)
    assert times("out") == [0.006, 0.012, 0.018, 0.024]


def test_the_snapshots_of_another_branch_of_the_run_are_not_this_ones(before):
    shutil.copy("out/checkpoint.h5", "late.h5")
    solve("sod1", restart="early.h5", criterion_thresholds=(0.1, 0.5), **SMALL)
    branch = contents("out")
    solve(None, restart="late.h5")
    assert set_aside("out/previous.2", branch) == REPORTS | LATER
    assert times("out") == [0, 0.006, 0.024]


def test_a_finished_run_can_still_be_asked_for_its_distribution(before):
    assert "g_F" in solve("sod1", restart="auto", output_distribution=True, **SMALL).last
    assert set_aside("out/previous.1", before) == {"snapshot_0004.h5"}


ENDLESS = dict(initial_density=1, time_max_steps=1e9)


@pytest.fixture(params=["locks", "no locks"])
def environment(request):
    if request.param == "locks":
        return dict(os.environ)
    succeed(["cc", "-shared", "-fPIC", Path(__file__).with_name("no_locks.c"), "-o", "no_locks.so"])
    return {**os.environ, "LD_PRELOAD": str(Path("no_locks.so").resolve())}


def test_a_directory_in_use_is_left_alone_until_its_run_is_killed(environment):
    first = start(command("couette", **ENDLESS), env=environment)
    try:
        wait_for(Path("out/run.xdmf").exists)
        files = files_below(".")
        message = error_of(command("sod1", ranks=2, restart="auto"), 2, env=environment)
        assert f"-output out is in use by another run, process {first.pid} on " in message
        assert files_below(".") == files and first.poll() is None
    finally:
        first.kill()
    os.waitid(os.P_PID, first.pid, os.WEXITED | os.WNOWAIT)  # dead, but not yet reaped
    succeed(command("couette", restart="auto", time_max_steps=1), env=environment)
    assert first.wait() == -signal.SIGKILL and not list(Path("out").glob(".*"))


def test_of_two_runs_started_at_once_one_goes_ahead(environment):
    runs = [start(command("couette", **ENDLESS), env=environment) for _ in range(2)]
    try:
        [refused] = wait_for(lambda: [run for run in runs if run.poll() is not None])
        assert refused.returncode == 2 and "is in use by another run" in refused.stderr.read()
        [going] = set(runs) - {refused}
        going.send_signal(signal.SIGUSR1)
        assert going.wait(60) == 75
    finally:
        for run in runs:
            run.kill()
    assert json.loads(Path("out/summary.json").read_text())["status"] == "stopped"
    assert not Path("out/previous.1").exists()


def test_a_run_that_resumes_from_elsewhere_survives_an_early_kill():
    solve("couette", output="first", initial_density=1, time_max_steps=10)
    launched = start(command("couette", restart="first/checkpoint.h5", **ENDLESS))
    try:
        wait_for(Path("out/checkpoint.h5").exists)
    finally:
        launched.kill()
        launched.wait()
    assert attribute("out/checkpoint.h5", "step") == 10


def names_created_by(action, directory):
    """Those of all files that appear in the directory, however briefly; see inotify(7)."""
    libc, in_create = ctypes.CDLL(None), 0x100
    with open(libc.inotify_init1(os.O_NONBLOCK), "rb", buffering=0) as queue:
        assert libc.inotify_add_watch(queue.fileno(), directory.encode(), in_create) >= 0
        action()
        events = queue.read()
    while events:
        [length] = struct.unpack_from("I", events, 12)
        yield events[16:16 + length].rstrip(b"\0").decode()
        events = events[16 + length:]


def test_open_mpi_makes_no_scratch_files_and_old_ones_are_removed():
    Path("out").mkdir()
    Path("out/checkpoint.h5.part.data.1").touch()
    Path("out/checkpoint.h5.part.notes").touch()
    created = list(names_created_by(lambda: solve("sod1", ranks=2, **SMALL), "out"))
    assert len(created) > 8
    assert [name for name in created if re.search("data|locktest|lock$", name)] == [".mmpar.lock"]
    assert [path.name for path in Path("out").glob("*.part*")] == ["checkpoint.h5.part.notes"]
