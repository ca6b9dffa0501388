"""Which snapshots of several runs are shown together. No run is left out without a warning."""
from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Sequence

from . import style
from .run import PlotError, Run, Snapshot

MOST_ROWS, MOST_FRAMES = 4, 200  # of a picture and an animation, unless the user names times
MOST_TIMES_IN_A_MESSAGE = 12


@dataclass
class Frame:
    """One row of a picture, or one frame of an animation."""
    time: float | None  # None for each run's last state
    snapshots: dict[int, Snapshot]  # by the index of the run, for those that have the time

    @property
    def title(self) -> str:
        if all(snapshot.is_timeless for snapshot in self.snapshots.values()):
            return "steady state"
        return "last states" if self.time is None else f"t = {self.time:.4g} s"

    def label(self, runs: Sequence[Run], index: int) -> str:
        """The name of a run in the legend."""
        name = style.plain(runs[index].label)
        return f"{name}, {self.snapshots[index].moment}" if self.time is None else name

    def caption(self, runs: Sequence[Run]) -> str:
        """The title, and the runs that the frame lacks."""
        absent = [style.plain(run.label) for k, run in enumerate(runs) if k not in self.snapshots]
        return self.title + (f", without {', '.join(absent)}" if absent else "")


def warn(message: str) -> None:
    print(f"mmpar-plot: warning: {message}", file=sys.stderr)


def listed(times: Sequence[float]) -> str:
    words = [f"{time:g}" for time in times]
    if len(words) > MOST_TIMES_IN_A_MESSAGE:
        words[MOST_TIMES_IN_A_MESSAGE - 2:-1] = ["..."]
    return ", ".join(words)


def evenly_picked(times: Sequence[float], most: int) -> list[float]:
    """Up to `most` of the times, ending with the last."""
    count = min(most, len(times))
    return [times[(k + 1) * len(times) // count - 1] for k in range(count)]


def last_states(runs: Sequence[Run]) -> Frame:
    return Frame(None, {index: run.snapshots[-1] for index, run in enumerate(runs)})


def frame_at(runs: Sequence[Run], time: float) -> Frame:
    found = {index: snapshot for index, run in enumerate(runs) if (snapshot := run.at(time))}
    if not found:
        known = "; ".join(f"{run.path} has {listed(run.times)}" for run in runs)
        raise PlotError(f"no snapshot at t = {time:g} s; {known}")
    return Frame(time, found)


def frames_at(runs: Sequence[Run], times: Sequence[float | None]) -> list[Frame]:
    """A time of None stands for the last states."""
    frames = [last_states(runs) if time is None else frame_at(runs, time) for time in times]
    for index, run in enumerate(runs):
        lacking = [frame.time for frame in frames
                   if frame.time is not None and index not in frame.snapshots]
        if lacking:
            warn(f"{run.path} is left out at t = {listed(lacking)} s, where it has no snapshot; "
                 f"it has {listed(run.times)}, and --times last compares the last states")
    return frames


def times_to_compare(runs: Sequence[Run], most: int) -> list[float]:
    """Up to `most` of the first run's times after its start, such that every run has one of them.
    There are none if the runs can only be compared by their last states."""
    if len(runs) > 1 and any(run.is_steady for run in runs):
        return []
    later = runs[0].times[1:] or runs[0].times
    times = evenly_picked(later, most)
    if all(any(run.at(time) for time in times) for run in runs):
        return times
    shared = [time for time in later if all(run.at(time) for run in runs)]
    if not shared:
        warn("the runs share no time after their start, so their last states are compared")
    return evenly_picked(shared, most)


def picture_frames(runs: Sequence[Run], most: int = MOST_ROWS) -> list[Frame]:
    times = times_to_compare(runs, most)
    return frames_at(runs, times) if times else [last_states(runs)]


def animation_frames(runs: Sequence[Run]) -> list[Frame]:
    times = evenly_picked(runs[0].times, MOST_FRAMES)
    if times_to_compare(runs, MOST_FRAMES):
        return frames_at(runs, times)
    return frames_at(runs, [*times[:-1], None])


def every_snapshot(runs: Sequence[Run]) -> list[Frame]:
    """A frame for each snapshot of each run, in order of time."""
    alone = [(snapshot.time, index, snapshot)
             for index, run in enumerate(runs) for snapshot in run.snapshots]
    alone.sort(key=lambda entry: entry[:2])
    return [Frame(time, {index: snapshot}) for time, index, snapshot in alone]
