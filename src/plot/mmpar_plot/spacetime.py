"""The map of h over space and time, with the cuts between ranks."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Sequence

import h5py
import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from . import style
from .run import Array, PlotError, Run

ENOUGH_SNAPSHOTS = 20  # with fewer, the map is drawn from the history
MOST_COLUMNS = 2000  # of the map; a finer mesh is sampled


@dataclass
class Map:
    times: Array
    h: Array  # one row for each time
    cuts: Array  # likewise, in cells; NaN where there is none
    label: str


def sampled_cells(cells: int) -> Array:
    columns = min(cells, MOST_COLUMNS)
    return np.asarray((np.arange(columns) + 0.5) * cells / columns)


def from_snapshots(run: Run, cells: int) -> Map:
    cuts = [np.flatnonzero(np.diff(snapshot["rank"])) + 1 for snapshot in run.snapshots]
    padded = np.full((len(cuts), max(map(len, cuts))), np.nan)
    for row, found in zip(padded, cuts):
        row[:len(found)] = found
    h = [snapshot["h"][sampled_cells(cells).astype(int)] for snapshot in run.snapshots]
    return Map(np.array([snapshot.time for snapshot in run.snapshots]), np.array(h), padded, "h")


def from_history(run: Run, cells: int) -> Map:
    """The history knows many more times than the snapshots, but only where h > 0."""
    with h5py.File(run.path / "history.h5", "r") as file:
        times, zones, cuts = (np.asarray(file[name]) for name in ("time", "zones", "cuts"))
    place = sampled_cells(cells)
    h = np.zeros((len(times), len(place)))
    for row, listed in zip(h, zones.reshape(len(times), -1, 3)):
        for begin, end, kinetic in listed[~np.isnan(listed[:, 0])]:
            row[(place >= begin) & (place < end)] = kinetic / (end - begin)
    return Map(times, h, cuts, "share of cells with h > 0")


def map_of(run: Run, cells: int) -> Map:
    if run.snapshots[0].is_timeless:
        raise PlotError(f"{run.path} was solved with -steady, and has no times to map")
    sparse = len(run.snapshots) < ENOUGH_SNAPSHOTS and (run.path / "history.h5").is_file()
    found = from_history(run, cells) if sparse else from_snapshots(run, cells)
    if len(found.times) < 2:
        raise PlotError(f"{run.path} has one time only; a map needs a run's whole directory")
    return found


def spacetime(runs: Sequence[Run]) -> Figure:
    figure, grid = style.new_figure(1, len(runs), 6.5, 4)
    colours = LinearSegmentedColormap.from_list("h", ["white", style.KINETIC])
    for axes, run in zip(grid[0], runs):
        faces = run.snapshots[0].faces()
        found = map_of(run, len(faces) - 1)
        times = found.times
        edges = np.concatenate([times[:1], 0.5 * (times[1:] + times[:-1]), times[-1:]])
        mesh = axes.pcolormesh(np.linspace(faces[0], faces[-1], found.h.shape[1] + 1), edges,
                               found.h, cmap=colours, vmin=0, vmax=1, rasterized=True)
        cuts = faces[0] + found.cuts[:, ~np.isnan(found.cuts).all(axis=0)] * (faces[1] - faces[0])
        if cuts.size:
            lines = axes.plot(np.repeat(cuts, 2, axis=0), np.repeat(edges, 2)[1:-1],
                              color=style.COLOURS[0], linewidth=0.8)
            axes.legend(lines[:1], ["cuts between ranks"], loc="lower right", fontsize="small")
        axes.set(xlabel="x [m]", ylabel="time [s]", title=style.plain(run.label))
        figure.colorbar(mesh, ax=axes, label=found.label)
    return figure
