"""Reading an output directory."""
from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Sequence

import h5py
import numpy as np

if TYPE_CHECKING:  # NumPy has this from 1.21 on
    from numpy.typing import NDArray
    Array = NDArray[np.float64]
else:
    Array = np.ndarray

FORCES = ("tangential_acceleration", "tangential_pressure_gradient",
          "tangential_temperature_gradient")


class PlotError(Exception):
    """Something that the user can mend. The message says how."""


@dataclass(frozen=True)
class Snapshot:
    path: Path
    time: float
    options: dict[str, str]
    units: dict[str, str]  # of every dataset
    fields: list[str]  # the datasets with one value for each cell

    @staticmethod
    def open(path: Path) -> Snapshot:
        try:
            with h5py.File(path, "r") as file:
                lines = file.attrs["options"].splitlines()
                units = {name: data.attrs["units"] for name, data in file.items()}
                fields = [name for name, data in file.items() if "x" in data.dims[0].keys()]
                return Snapshot(path, float(file.attrs["time"]),
                                dict(line[1:].split(" ", 1) for line in lines), units, fields)
        except (OSError, KeyError, TypeError) as error:
            raise PlotError(f"{path} is not a readable mmpar snapshot: {error}") from error

    def __getitem__(self, name: str) -> Array:
        if name not in self.units:
            raise PlotError(f"{self.path} has no field '{name}'; it has {', '.join(self.fields)}")
        return self.read(name)

    def read(self, name: str) -> Array:
        with h5py.File(self.path, "r") as file:
            return np.asarray(file[name])

    def numbers(self, option: str) -> list[float]:
        return [float(value) for value in self.options[option].split(",")]

    def faces(self) -> Array:
        left, right = self.numbers("mesh_range")
        if "cell_width" in self.units:
            inner = (self["x"] + 0.5 * self["cell_width"])[:-1]
            return np.concatenate([[left], inner, [right]])
        return np.linspace(left, right, int(self.options["mesh_cells"]) + 1)

    def cell_at(self, x: float) -> int:
        faces = self.faces()
        if not faces[0] <= x <= faces[-1]:
            raise PlotError(f"--x {x:g} lies outside the mesh, {faces[0]:g} to {faces[-1]:g}")
        return int(np.searchsorted(faces[1:-1], x))

    @property
    def has_force(self) -> bool:
        return any(any(self.numbers(option)) for option in FORCES if option in self.options)

    @property
    def is_timeless(self) -> bool:
        """Whether it was solved for with -steady."""
        return self.options.get("steady") == "true"

    @property
    def moment(self) -> str:
        return "steady state" if self.is_timeless else f"t = {self.time:.4g} s"

    def axis_label(self, name: str) -> str:
        unit = self.units[name].replace("^2", "²").replace("^3", "³").replace("^4", "⁴")
        return name.replace("_", " ") + ("" if unit == "1" else f" [{unit}]")


@dataclass
class Run:
    """An output directory, or one snapshot."""
    path: Path
    snapshots: list[Snapshot]
    label: str

    @staticmethod
    def open(path: Path) -> Run:
        files = [path] if path.is_file() else list(path.glob("snapshot_[0-9]*.h5"))
        if not files:
            raise PlotError(f"{path} holds no snapshots; give mmpar's output directory")
        snapshots = sorted(map(Snapshot.open, files), key=lambda snapshot: snapshot.time)
        return Run(path, snapshots, path.resolve().name)

    def at(self, time: float) -> Snapshot | None:
        """The snapshot whose time agrees to about four digits, if there is one."""
        nearest = min(self.snapshots, key=lambda snapshot: abs(snapshot.time - time))
        return nearest if abs(nearest.time - time) <= 1e-4 * abs(time) else None

    @property
    def times(self) -> list[float]:
        return [snapshot.time for snapshot in self.snapshots]

    @property
    def is_steady(self) -> bool:
        """Whether it sought a steady state, so that the time of its end means nothing."""
        return "steady_tolerance" in self.snapshots[-1].options


def open_runs(paths: Sequence[Path], labels: Sequence[str] | None) -> list[Run]:
    """Runs are named after their directories, or by their paths where those would be confused."""
    runs = [Run.open(path) for path in paths]
    names = [run.label for run in runs]
    distinct = [name if names.count(name) == 1 else str(path) for name, path in zip(names, paths)]
    for run, label in zip(runs, labels or distinct):
        run.label = label
    return runs
