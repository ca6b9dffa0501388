"""The command line of mmpar-plot."""
from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Sequence

from .distribution import distribution
from .export import save_csv
from .frames import Frame, animation_frames, every_snapshot, frames_at, picture_frames, warn
from .profiles import MOVIE_WRITERS, profiles, save_animation
from .run import PlotError, Run, open_runs
from .spacetime import spacetime

STILLS, MOVIES = (".png", ".svg", ".pdf"), tuple(MOVIE_WRITERS)


def words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


def times(text: str) -> list[float | None]:
    return [None if word == "last" else float(word) for word in words(text)]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="mmpar-plot", description="Draws mmpar's runs.")
    parser.add_argument("runs", nargs="+", type=Path, metavar="RUN",
                        help="an output directory or one snapshot; several are overlaid")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE",
                        help=".png, .svg or .pdf; .gif or .mp4 for an animation; .csv for a table")
    parser.add_argument("--kind", choices=["profiles", "map", "distribution"], default="profiles",
                        help="profiles along x (default), h over space and time, or f at --x")
    parser.add_argument("--fields", type=words, metavar="A,B",
                        help="datasets to show (default: density,velocity,temperature, and "
                             "tangential_velocity with a force along the walls)")
    parser.add_argument("--times", type=times, metavar="T,T",
                        help="times of snapshots in s, or 'last' for each run's last state "
                             "(default: up to four for profiles, and 'last' between steady runs)")
    parser.add_argument("--x", type=float, help="the point of --kind distribution, in m")
    parser.add_argument("--labels", type=words, metavar="A,B",
                        help="names of the runs (default: their directories)")
    arguments = parser.parse_args()
    suffix = arguments.output.suffix.lower()
    allowed = STILLS + (MOVIES + (".csv",) if arguments.kind == "profiles" else ())
    if suffix not in allowed:
        parser.error(f"-o must end in one of {', '.join(allowed)}")
    if (arguments.kind == "distribution") != (arguments.x is not None):
        parser.error("--kind distribution and --x go together")
    if arguments.labels and len(arguments.labels) != len(arguments.runs):
        parser.error("--labels needs one name for each run")
    return arguments


def warn_of_unused_options(arguments: argparse.Namespace) -> None:
    if arguments.fields and arguments.kind != "profiles":
        warn(f"--fields has no effect with --kind {arguments.kind}")
    if arguments.times and arguments.kind == "map":
        warn("--times has no effect with --kind map")


def choose_frames(runs: Sequence[Run], arguments: argparse.Namespace) -> list[Frame]:
    suffix = arguments.output.suffix.lower()
    if arguments.times:
        return frames_at(runs, arguments.times)
    if suffix == ".csv":
        return every_snapshot(runs)
    if suffix in MOVIES:
        return animation_frames(runs)
    if arguments.kind == "distribution":
        return picture_frames(runs, 1)
    return picture_frames(runs)


def default_fields(runs: Sequence[Run]) -> list[str]:
    firsts = [run.snapshots[0] for run in runs]
    is_channel = (any(first.has_force for first in firsts)
                  and all("tangential_velocity" in first.fields for first in firsts))
    return ["density", "velocity", "temperature"] + (["tangential_velocity"] if is_channel else [])


def draw(arguments: argparse.Namespace) -> None:
    runs, output = open_runs(arguments.runs, arguments.labels), arguments.output
    if arguments.kind == "map":
        spacetime(runs).savefig(output, dpi=130)
        return
    frames = choose_frames(runs, arguments)
    fields = arguments.fields or default_fields(runs)
    if output.suffix.lower() == ".csv":
        save_csv(runs, arguments.fields or runs[0].snapshots[0].fields, frames, output)
    elif output.suffix.lower() in MOVIES:
        save_animation(runs, fields, frames, output)
    elif arguments.kind == "distribution":
        distribution(runs, arguments.x, frames).savefig(output, dpi=130)
    else:
        profiles(runs, fields, frames).savefig(output, dpi=110)


def main() -> int:
    arguments = parse_arguments()
    warn_of_unused_options(arguments)
    try:
        draw(arguments)
    except (PlotError, OSError) as error:
        print(f"mmpar-plot: error: {error}", file=sys.stderr)
        return 2
    return 0
