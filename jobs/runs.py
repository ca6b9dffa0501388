"""Running mmpar and measuring its error, for the benchmarks and the tests."""
from __future__ import annotations

import functools
import importlib.util
import json
import os
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Mapping, Sequence

# Debian's modules belong to the system interpreter, which need not be the first on PATH.
if importlib.util.find_spec("h5py") is None and sys.executable != "/usr/bin/python3":
    os.execv("/usr/bin/python3", ["/usr/bin/python3", *sys.argv])

# File locks fail on some cluster file systems. HDF5 may read this only once, on import.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

import h5py
import numpy as np

if TYPE_CHECKING:  # NumPy has this from 1.21 on
    from numpy.typing import NDArray
    Array = NDArray[np.float64]
else:
    Array = np.ndarray
Fields = Mapping[str, Array]

ROOT = Path(__file__).resolve().parent.parent
PAPER_CASES = ("shock1", "shock2", "sod1", "sod2", "blast1", "blast2")


def program(name: str) -> Path:
    usual = ROOT / "build/bin" if (ROOT / "CMakeLists.txt").exists() else ROOT / "../../bin"
    return Path(os.environ.get("MMPAR_BIN", usual)) / name


def case(name: str) -> list[str]:
    return ["-options_file", str(ROOT / "cases" / f"{name}.opts")]


@functools.lru_cache(maxsize=None)
def local_mpirun() -> Sequence[str]:
    """Open MPI needs an option to start more ranks than there are cores, which MPICH refuses."""
    answer = subprocess.run(["mpirun", "--version"], capture_output=True, text=True)
    is_open_mpi = re.search("Open ?(MPI|RTE)", answer.stdout + answer.stderr)
    return ("mpirun", "--oversubscribe") if is_open_mpi else ("mpirun",)


def launcher(ranks: int) -> list[str]:
    if os.geteuid() == 0:
        os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    os.environ.setdefault("OMPI_MCA_ess_singleton_isolated", "1")  # one rank needs no daemon
    if "MMPAR_LAUNCHER" in os.environ:
        return [*shlex.split(os.environ["MMPAR_LAUNCHER"]), "-n", str(ranks)]
    return [*local_mpirun(), "-n", str(ranks)] if ranks > 1 else []


def words(options: Mapping[str, Any]) -> list[str]:
    """{"mesh_range": (0, 1)} becomes -mesh_range 0,1."""
    return [word for name, value in options.items()
            for word in (f"-{name}", ",".join(map(str, value)) if np.ndim(value) else str(value))]


def read_snapshot(path: Path) -> dict[str, Array]:
    with h5py.File(path, "r") as file:
        return {name: np.asarray(data) for name, data in file.items()}


@dataclass
class Result:
    directory: Path
    summary: dict[str, Any]
    last: dict[str, Array]  # the last snapshot

    @staticmethod
    def read(directory: Path) -> Result:
        return Result(directory, json.loads((directory / "summary.json").read_text()),
                      read_snapshot(max(directory.glob("snapshot_[0-9]*.h5"))))

    @property
    def seconds(self) -> float:
        return float(self.summary["loop_seconds"])

    @property
    def step_seconds(self) -> float:
        return self.seconds / int(self.summary["steps"])

    @property
    def share(self) -> float:
        return float(self.summary["kinetic_share"])


def run(directory: Path, arguments: Sequence[str], ranks: int = 1, **options: Any) -> Result:
    command = [*launcher(ranks), str(program("mmpar")), *arguments, *words(options),
               f"-output={directory}"]
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if done.returncode != 0:
        raise RuntimeError(f"{shlex.join(command)} exited with {done.returncode}:\n{done.stderr}")
    return Result.read(directory)


def fastest(results: Iterable[Result]) -> Result:
    """Other work on a machine only ever slows a run, so the fastest of several is the truest."""
    return min(results, key=lambda result: result.seconds)


def reference(name: str) -> dict[str, Array]:
    columns = np.loadtxt(ROOT / "tests/reference" / f"{name}.txt", unpack=True)
    return dict(zip(("x", "density", "velocity", "temperature", "stress", "heat_flux"), columns))


def averaged(values: Array, cells: int) -> Array:
    if len(values) % cells == 0:
        return np.asarray(values.reshape(cells, -1).mean(axis=1))
    # Where faces do not meet, each cell is a straight line, or the averaging would add an error.
    place = np.linspace(0, len(values), cells + 1)
    cell = np.minimum(place.astype(int), len(values) - 1)
    part = place - cell
    inside = part * values[cell] + 0.5 * part * (part - 1) * np.gradient(values)[cell]
    return np.asarray(np.diff(np.append(0, np.cumsum(values))[cell] + inside) * cells / len(values))


def error(fields: Fields, truth: Fields) -> float:
    """The larger relative L1 error of density and temperature, on the coarser of the meshes."""
    cells = min(len(fields["density"]), len(truth["density"]))
    pairs = [(averaged(fields[name], cells), averaged(truth[name], cells))
             for name in ("density", "temperature")]
    return max(float(abs(ours - true).sum() / abs(true).sum()) for ours, true in pairs)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
