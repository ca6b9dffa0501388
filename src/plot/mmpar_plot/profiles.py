"""Profiles along x, still or moving, with shaded kinetic zones and bands of error."""
from __future__ import annotations

from pathlib import Path
from typing import Any, Sequence

import numpy as np
from matplotlib import animation
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from . import style
from .frames import Frame
from .run import PlotError, Run, Snapshot

MOVIE_WRITERS = {".gif": "pillow", ".mp4": "ffmpeg"}  # Matplotlib's, by the file's ending


def shade_zones(axes: Any, snapshot: Snapshot) -> None:
    """The shading is as high as h."""
    heights = np.concatenate([[0], np.repeat(snapshot["h"], 2), [0]])
    outline = np.column_stack([np.repeat(snapshot.faces(), 2), heights])
    shade = PolyCollection([outline], linewidth=0, facecolor=style.KINETIC, alpha=0.22,
                           transform=axes.get_xaxis_transform(), label="kinetic zone (h)")
    axes.add_collection(shade, autolim=False)


def draw_row(row: Sequence[Any], runs: Sequence[Run], fields: Sequence[str], frame: Frame) -> None:
    found = list(frame.snapshots.values())
    hybrids = [snapshot for snapshot in found if snapshot.options["model"] == "hybrid"]
    for axes, field in zip(row, fields):
        for index in range(len(runs)):
            # A run that this frame lacks stays in the legend, which serves other frames too.
            snapshot = frame.snapshots.get(index)
            x, values = (snapshot["x"], snapshot[field]) if snapshot else ([], [])
            axes.plot(x, values, label=frame.label(runs, index), **style.line(index))
            if snapshot and f"{field}_error" in snapshot.fields:
                middle, error = snapshot[field], snapshot[f"{field}_error"]
                axes.fill_between(x, middle - error, middle + error, linewidth=0, alpha=0.3,
                                  color=style.line(index)["color"])
        if hybrids:
            shade_zones(axes, hybrids[0])
        axes.set_ylabel(found[0].axis_label(field))
        axes.set_xlabel("x [m]")
        axes.set_title(frame.caption(runs), loc="right", fontsize="medium")
        axes.ticklabel_format(axis="y", scilimits=(-2, 5), useMathText=True)
        axes.margins(x=0)


def profiles(runs: Sequence[Run], fields: Sequence[str], frames: Sequence[Frame]) -> Figure:
    figure, grid = style.new_figure(len(frames), len(fields), 4.2, 2.4, sharey="col")
    for row, frame in zip(grid, frames):
        draw_row(row, runs, fields, frame)
        if frame is frames[0] or frame.time is None:  # the last states' legend has their times
            row[0].legend(fontsize="small")
    for axes in grid[:-1].flat:
        axes.set_xlabel("")
    return figure


def value_range(runs: Sequence[Run], field: str) -> tuple[float, float]:
    """The limits of an axis that holds the field at all times, even if it is constant or zero."""
    ends = [float(end) for run in runs for snapshot in run.snapshots
            for end in np.percentile(snapshot[field], [0, 100])]
    low, high = min(ends), max(ends)
    margin = 0.05 * (high - low) or 0.05 * abs(high) or 1
    return low - margin, high + margin


def save_animation(runs: Sequence[Run], fields: Sequence[str], frames: Sequence[Frame],
                   path: Path) -> None:
    name = MOVIE_WRITERS[path.suffix.lower()]
    if not animation.writers.is_available(name):
        raise PlotError(f"{path.suffix} needs {name}, which is not installed; try .gif")
    figure, grid = style.new_figure(1, len(fields), 4.2, 2.8)
    ranges = [value_range(runs, field) for field in fields]
    writer = animation.writers[name](fps=min(20, max(2, len(frames) // 4)))
    with writer.saving(figure, str(path), dpi=100):
        for frame in frames:
            for axes in grid[0]:
                axes.clear()
            draw_row(grid[0], runs, fields, frame)
            for axes, limits in zip(grid[0], ranges):
                axes.set_ylim(limits)
            grid[0][0].legend(fontsize="small", loc="upper right")
            writer.grab_frame()
