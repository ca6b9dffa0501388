"""Results in the form in which mmpar_plot draws output directories."""
from __future__ import annotations

import io
from contextlib import contextmanager, redirect_stderr
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np
import xarray
from mmpar_plot.frames import Frame, frames_at
from mmpar_plot.run import Array, PlotError, Run, Snapshot, open_runs

from .errors import warn
from .options import FilePath, parse
from .result import Result


@dataclass(frozen=True)
class SnapshotInMemory(Snapshot):
    data: xarray.Dataset

    def read(self, name: str) -> Array:
        values = np.asarray(self.data[name])
        return values[self["h"] > 0] if name.startswith("g_") else values  # as in a file


def run_of(result: Result, name: str) -> Run:
    path, fields = result.directory or Path(name), result.fields
    if not fields.sizes["time"]:
        raise PlotError(f"{path} has no snapshot")
    options = parse(result.summary["options"])
    units = {str(key): data.attrs.get("units", "1") for key, data in fields.variables.items()}
    profiles = [str(key) for key, data in fields.items() if data.dims == ("time", "x")]
    return Run(path, [SnapshotInMemory(path, float(time), options, units, profiles,
                                       fields.isel(time=index))
                      for index, time in enumerate(fields["time"].values)], path.name)


def open_sources(sources: Sequence[Result | FilePath], labels: Sequence[str] | None) -> list[Run]:
    if not sources:
        raise PlotError("a picture needs a result or an output directory")
    if labels is not None and len(labels) != len(sources):
        raise PlotError("labels needs one name for each run")
    on_disk = iter(open_runs([Path(source) for source in sources
                              if not isinstance(source, Result)], None))
    runs = [run_of(source, f"run {number}") if isinstance(source, Result) else next(on_disk)
            for number, source in enumerate(sources, 1)]
    for run, label in zip(runs, labels or []):
        run.label = label
    return runs


@contextmanager
def drawing(sources: Sequence[Result | FilePath],
            labels: Sequence[str] | None) -> Iterator[list[Run]]:
    """Gives the runs. mmpar-plot's errors become ValueError, and its warnings Python's."""
    with redirect_stderr(io.StringIO()) as printed:
        try:
            yield open_sources(sources, labels)
        except PlotError as error:
            raise ValueError(str(error)) from None
    for line in printed.getvalue().splitlines():
        warn(line.removeprefix("mmpar-plot: warning: "))


def chosen_frames(runs: Sequence[Run], times: Sequence[float | str] | None) -> list[Frame]:
    """Empty if the user has chosen no times."""
    if times is None:
        return []
    return frames_at(runs, [None if time == "last" else float(time)
                            for time in np.atleast_1d(np.array(times, dtype=object))])
