"""The pictures of mmpar-plot. Each takes results or output directories, and overlays several.

Matplotlib and h5py are imported with the first picture."""
from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, Sequence, Union

from .options import FilePath
from .result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Source = Union[Result, FilePath]
Times = Sequence[Union[float, str]]  # in s, or "last" for each run's last state

USUAL_FIELDS = ("density", "velocity", "temperature")


def profiles(*runs: Source, fields: Sequence[str] = USUAL_FIELDS, times: Times | None = None,
             labels: Sequence[str] | None = None) -> Figure:
    """Fields along x, with a row for each time and the kinetic zones shaded."""
    from mmpar_plot.frames import picture_frames
    from mmpar_plot.profiles import profiles as draw
    from .plot_sources import chosen_frames, drawing
    with drawing(runs, labels) as opened:
        frames = chosen_frames(opened, times) or picture_frames(opened)
        return draw(opened, names_of(fields), frames)


def animation(*runs: Source, path: FilePath, fields: Sequence[str] = USUAL_FIELDS,
              times: Times | None = None, labels: Sequence[str] | None = None) -> None:
    """Writes the profiles as a .gif or an .mp4."""
    from mmpar_plot.frames import animation_frames
    from mmpar_plot.profiles import MOVIE_WRITERS, save_animation
    from .plot_sources import chosen_frames, drawing
    if Path(path).suffix.lower() not in MOVIE_WRITERS:
        raise ValueError(f"path must end in one of {', '.join(MOVIE_WRITERS)}")
    with drawing(runs, labels) as opened:
        frames = chosen_frames(opened, times) or animation_frames(opened)
        save_animation(opened, names_of(fields), frames, Path(path))


def spacetime(*runs: Source, labels: Sequence[str] | None = None) -> Figure:
    """The map of h over x and time. Without files, it has the times of the snapshots alone."""
    from mmpar_plot.spacetime import spacetime as draw
    from .plot_sources import drawing
    with drawing(runs, labels) as opened:
        return draw(opened)


def distribution(*runs: Source, x: float, times: Times | None = None,
                 labels: Sequence[str] | None = None) -> Figure:
    """F at a point, beside its Maxwellian. The runs need output_distribution."""
    from mmpar_plot.distribution import distribution as draw
    from mmpar_plot.frames import picture_frames
    from .plot_sources import chosen_frames, drawing
    with drawing(runs, labels) as opened:
        return draw(opened, x, chosen_frames(opened, times) or picture_frames(opened, 1))


def names_of(fields: Any) -> list[str]:
    return [fields] if isinstance(fields, str) else list(fields)
