"""Starting mmpar as a user would, and comparing what it writes."""
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from many_runs import Batch
from runs import Result, case, launcher, program, read_snapshot, words


def command(name, *extra, ranks=1, output="out", **options):
    return [*launcher(ranks), str(program("mmpar")), *(case(name) if name else []),
            *words(options), *map(str, extra), *(["-output", str(output)] if output else [])]


def execute(arguments, timeout=240, **keywords):
    return subprocess.run(list(map(str, arguments)), capture_output=True, text=True,
                          errors="replace", timeout=timeout, stdin=subprocess.DEVNULL, **keywords)


def succeed(arguments, **keywords):
    done = execute(arguments, **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def solve(name, *extra, output="out", **options):
    succeed(command(name, *extra, output=output, **options))
    return Result.read(Path(output))


@pytest.fixture(scope="module")
def batch():
    """A suite gets it by pytest_plugins = ["harness"]."""
    with Batch() as runs:
        yield runs
    assert runs.process.returncode == 0


def error_of(arguments, code, **keywords):
    """The one message with which the command fails, promptly and without a library's trace."""
    done = execute(arguments, timeout=60, **keywords)
    assert done.returncode == code, done.stdout + done.stderr
    assert "PETSC ERROR" not in done.stderr and "HDF5-DIAG" not in done.stderr
    [message] = [line for line in done.stderr.splitlines() if line.startswith("mmpar: error: ")]
    return message


def refusal(name, *extra, **options):
    """Bad input must change no file."""
    before = files_below(".")
    message = error_of(command(name, *extra, **options), 2)
    assert files_below(".") == before
    return message


def identity_of(path):
    try:
        return path.is_file() and (path.stat().st_ino, path.stat().st_mtime_ns)
    except FileNotFoundError:  # a draft that a running mmpar has just renamed
        return False


def files_below(directory):
    return {path: identity_of(path) for path in Path(directory).rglob("*")}


def snapshots(directory):
    return sorted(Path(directory).glob("snapshot_*.h5"))


def attribute(path, name):
    with h5py.File(path, "r") as file:
        return file.attrs[name]


def times(directory):
    return [attribute(path, "time") for path in snapshots(directory)]


def probe_rows(directory, x):
    rows = np.genfromtxt(Path(directory) / "probes.csv", delimiter=",", names=True)
    return rows[rows["x"] == x]


def assert_same_bits(ours, theirs):
    assert ours.keys() == theirs.keys()
    assert [name for name in ours
            if name != "rank" and ours[name].tobytes() != theirs[name].tobytes()] == []


def assert_same_series(ours, theirs):
    assert times(ours) == times(theirs)
    for one, other in zip(snapshots(ours), snapshots(theirs)):
        assert_same_bits(read_snapshot(one), read_snapshot(other))


def assert_same_figures(ours, theirs):
    """Those of two summaries that depend on the flow alone."""
    for key in "steps", "kinetic_share", "drift", "walls", "residual":
        assert ours.get(key) == theirs.get(key)


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.002)
    return result


def start(arguments, **keywords):
    return subprocess.Popen(arguments, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE, text=True, **keywords)


def ranks_of(launched):
    """The process ids of the ranks that an mpirun has started."""
    return sorted(int(child) for task in Path(f"/proc/{launched.pid}/task").iterdir()
                  for child in (task / "children").read_text().split())
