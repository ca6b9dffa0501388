"""Reading an output directory."""
from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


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
            raise PlotError(f"{path} is not a readable mmpar snapshot") from error

    def __getitem__(self, name: str) -> Array:
        if name not in self.units:
            raise PlotError(f"{self.path} has no field '{name}'; it has {', '.join(self.fields)}")
        with h5py.File(self.path, "r") as file:
            return np.asarray(file[name])

    def numbers(self, option: str) -> list[float]:
        return [float(value) for value in self.options[option].split(",")]

    def faces(self) -> Array:
        left, right = self.numbers("mesh_range")
        return np.linspace(left, right, int(self.options["mesh_cells"]) + 1)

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
        nearest = min(self.snapshots, key=lambda snapshot: abs(snapshot.time - time))
        return nearest if abs(nearest.time - time) <= 1e-4 * abs(time) else None

    def times(self, most: int) -> list[float]:
        """Up to `most` times, evenly picked and ending with the last. t = 0 only if alone."""
        later = [snapshot.time for snapshot in self.snapshots[1:] or self.snapshots]
        count = min(most, len(later))
        return [later[(k + 1) * len(later) // count - 1] for k in range(count)]


def snapshots_at(runs: Sequence[Run], time: float) -> list[tuple[int, Snapshot]]:
    """The index and the snapshot of each run that has this time."""
    found = [(k, snapshot) for k, run in enumerate(runs) if (snapshot := run.at(time))]
    if not found:
        known = ", ".join(f"{snapshot.time:g}" for snapshot in runs[0].snapshots[:50])
        raise PlotError(f"no snapshot at t = {time:g} s; {runs[0].path} has {known}")
    return found
